import base64
import html
import re
import subprocess
import sys

import numpy as np
import pytest

import dflpb
from dflpb._base import text
from dflpb._model.fingerprint import fingerprint
from dflpb._report.answer import answer
from dflpb._report.page import render_page, write_report
from dflpb._report.quality import gap_in_words
from tests import reference
from tests.report import plants

LINE = [[0, 1, 2], [1, 0, 1], [2, 1, 0]]


def line_problem(**keywords):
    """D1 sends 10 a period to D3, which today stands two steps away."""
    flow = np.zeros((3, 3, 3), int)
    flow[:, 0, 2] = 10
    return dflpb.Problem(flow, LINE, 8, initial_layout=[0, 1, 2], **keywords)


def figures(result):
    return {card.label: card.figure for card in answer(result).cards}


def test_the_answer_gives_the_saving_and_the_payback():
    result = plants.result_for(line_problem(budget=[20, 0, 0]), [[0, 2, 1]] * 3)
    assert figures(result) == {
        "Total cost": "46",
        "Saving over today's layout": "14",
        "Pays back in": "Period 2",
        "Saving over never moving": "0",
        "Spend on moves": "16",
    }
    assert answer(result).lead.startswith("Make 2 moves for 16, all in Period 1.")


def test_a_plan_that_loses_is_not_sold_as_a_saving():
    result = plants.result_for(line_problem(), [[0, 1, 2], [0, 1, 2], [0, 2, 1]])
    assert figures(result)["Extra cost over today's layout"] == "6"
    assert figures(result)["Payback"] == "None"
    assert "does not beat" in answer(result).lead


@pytest.mark.parametrize(
    ("status", "bound", "gap", "words"),
    [
        ("optimal", 100, 0, "proven optimal"),
        ("feasible", 9499, 0.0501, "less than 9,499, so a better plan could save at most 5.1%"),
        ("feasible", 10, 1e-9, "at most 0.01%"),
        ("feasible", -np.inf, np.inf, "No lower bound"),
        ("feasible", -5, np.inf, "less than -5. "),
    ],
)
def test_the_gap_is_never_understated(status, bound, gap, words):
    assert words in gap_in_words(status, bound, gap)


@pytest.mark.parametrize(
    ("value", "shown"),
    [(2**60 + 1, "1,152,921,504,606,846,977"), (1234.5, "1,234.50"), (-0.0, "0"), (3e-4, "0.0003")],
)
def test_amounts(value, shown):
    assert text.amount(value) == shown


@pytest.mark.parametrize("seed", range(60))
def test_every_kind_of_problem_makes_a_page(seed):
    problem = reference.random_problem(seed)
    problem = problem.replace(budget=[10**4] * problem.n_periods if seed % 2 else None)
    plan = [reference.layouts(problem)[-(t % 2)] for t in range(problem.n_periods)]
    result = plants.result_for(problem, plan)
    page = render_page(result, None, {})
    assert f'id="total">{text.amount(result.cost)}<' in page
    assert "Schematic" in page
    assert not re.search(r"\b(nan|inf)\b", re.sub('href="[^"]*"', "", page))
    assert f"Total cost {text.amount(result.cost)}" in result._repr_html_()


@pytest.mark.parametrize("scale", [0, 1e-200, 1e250])
def test_extreme_sizes_make_a_page(scale):
    problem = plants.grid_problem(2, 3)
    result = plants.with_swaps(problem.replace(flow=problem.flow * float(scale)))
    assert f'id="total">{text.amount(result.cost)}<' in render_page(result, None, {})


def test_unprintable_names_are_shown_harmlessly(tmp_path):
    problem = plants.grid_problem(1, 3, departments=["a\uffff", "b\x00\nc", "\u202ed"], name="\x1b")
    dflpb.report(plants.with_swaps(problem), tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text("utf-8")
    assert "b\ufffd c" in page
    assert "\u202e" not in page


@pytest.mark.parametrize("start", [None, [range(8)] * 3])
def test_the_page_alone_makes_the_result_again(tmp_path, monkeypatch, start):
    problem = plants.grid_problem(2, 4, budget=[0, 900, 900], discount_rate=0.1)
    result = dflpb.solve(problem, "search", seed=41, iterations=3, threads=1, start=start)
    write_report(result, tmp_path / "plan.html", command="dflpb solve <plant>.xlsx")
    page = (tmp_path / "plan.html").read_text("utf-8")
    assert "dflpb solve &lt;plant&gt;.xlsx" in page
    assert f"dflpb {dflpb.__version__}" in page
    monkeypatch.chdir(tmp_path)
    for name, data in re.findall(r'download="(\w+.json)" href="[^,]*,([^"]*)"', page):
        (tmp_path / name).write_bytes(base64.b64decode(data))
    names = {}
    exec(html.unescape(re.search(r'<pre id="call">(.*?)</pre>', page, re.DOTALL)[1]), names)
    assert names["problem"] == problem
    assert names["result"].settings | {"threads": 1} == result.settings
    assert np.array_equal(names["result"].plan, result.plan)
    assert fingerprint(names["problem"])[:16] in page
    assert fingerprint(problem.replace(carry_over=False))[:16] not in page


def test_a_page_needs_no_matplotlib(tmp_path):
    script = (
        "import sys; sys.modules['matplotlib'] = None; import dflpb\n"
        "result = dflpb.solve(dflpb.Problem([[0, 1], [1, 0]], [[0, 2], [2, 0]]), 'search')\n"
        "dflpb.report(result, sys.argv[1]); result._repr_html_(); dflpb.plot"
    )
    command = [sys.executable, "-c", script, tmp_path / "plan.html"]
    run = subprocess.run(command, capture_output=True, text=True)
    assert run.stderr.endswith("ImportError: plots need matplotlib: pip install matplotlib\n")
    assert 'id="total">4<' in (tmp_path / "plan.html").read_text("utf-8")


def test_wrong_arguments_leave_an_earlier_file(tmp_path):
    path = tmp_path / "plan.html"
    path.write_text("earlier")
    result = plants.hostile_result()
    with pytest.raises(dflpb.InputError, match="needs a Result, not Problem"):
        dflpb.report(result.problem, path)
    with pytest.raises(dflpb.InputError, match="frontier must be a Frontier, not Result"):
        dflpb.report(result, path, frontier=result)
    assert path.read_text() == "earlier"
