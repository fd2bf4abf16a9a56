"""The page's editor in a real browser, held to `dflpb.check`."""

import json
import random
import shutil
import subprocess
from collections import Counter
from urllib.parse import unquote

import numpy as np
import pytest

import dflpb
from dflpb._base.text import amount
from dflpb._report import provenance
from tests import reference
from tests.area_maker import generated_with
from tests.cli.running import call
from tests.report import plants

SHOWN = """() => ({
  cost: document.getElementById("edited-cost").textContent,
  spend: [...document.querySelectorAll("#edited-periods td:nth-child(4)")].map((e) => e.innerText),
  faults: [...document.querySelectorAll("#faults li")].map((e) => ({ ...e.dataset })),
  file: document.getElementById("edited-plan").href,
})"""


@pytest.fixture
def edit(tmp_path, open_page):
    def opened(result):
        dflpb.report(result, tmp_path / "plan.html")
        page = open_page(tmp_path / "plan.html")
        page.click("#try")
        page.evaluate("document.getElementById('floor').scrollIntoView()")
        return page

    return opened


def centre(page, selector):
    box = page.locator(selector).bounding_box()
    return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])


def piece(i):
    return f'[data-piece="{i}"]'


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end)
    page.mouse.up()


def edited_plan(page):
    return np.array(json.loads(unquote(page.evaluate(SHOWN)["file"].partition(",")[2]))["plan"])


def assert_agrees_with_check(page, problem, path):
    shown = page.evaluate(SHOWN)
    path.write_text(unquote(shown["file"].partition(",")[2]), "utf-8")
    found = dflpb.check(problem, path)
    figures = [float(text.replace(",", "")) for text in (shown["cost"], *shown["spend"])]
    wanted = [found.cost, *found.breakdown.spend][: len(figures)]
    assert figures == pytest.approx(wanted, rel=1e-12, abs=0.0051)
    rules = [(one.rule, problem.periods.index(one.period)) for one in found.violations]
    assert Counter((one["rule"], int(one["period"])) for one in shown["faults"]) == Counter(rules)
    return found


def random_edit(page, rng, problem):
    """One thing that a user might do, in a period of their choice."""
    t = rng.randrange(problem.n_periods)
    if problem.n_periods > 1:
        span = rng.choice(["onward", "once"])
        tab = t + (problem.initial_layout is not None)
        page.evaluate(f"tabs[{tab}].click(); document.getElementById('{span}').click()")
    present = np.flatnonzero(edited_plan(page)[t].any(axis=-1)) if hasattr(problem, "floor") else ()
    i, k = (rng.choice(list(present) or range(problem.n_departments)) for _ in range(2))
    here, action = centre(page, piece(i)), rng.choice(["drag", "drag", "swap", "keys", "handle"])
    if action == "drag":
        drag(page, here, np.add(here, [rng.uniform(-250, 250), rng.uniform(-150, 150)]))
    elif action == "swap":
        drag(page, here, centre(page, piece(k)))
    else:
        page.focus(piece(i))
        if action == "handle" and page.locator("[data-handle]").count():
            grip = centre(page, f'[data-handle="{rng.randrange(4)}"]')
            drag(page, grip, np.add(grip, [rng.uniform(-60, 60), rng.uniform(-60, 60)]))
        else:
            for key in rng.sample(["ArrowLeft", "ArrowUp", "Shift+ArrowRight", "t", "w"], 2):
                page.keyboard.press(key)


def location_result(seed):
    problem = reference.random_problem(seed, departments=5)
    return dflpb.solve(problem, "search", iterations=1, threads=1)


RESULTS = {
    "workshop": plants.workshop,
    **{f"areas-{seed}": lambda seed=seed: plants.area_result(seed) for seed in (5, 11)},
    "compiled rules": lambda: dflpb.solve(
        generated_with(["apart", "walls"], 10, 0), iterations=50_000
    ),
    **{f"locations-{seed}": lambda seed=seed: location_result(seed) for seed in (1, 4)},
}


@pytest.mark.parametrize("name", RESULTS)
def test_seeded_edits_cost_what_check_says(tmp_path, edit, name):
    result, rng = RESULTS[name](), random.Random(name)
    page, costs = edit(result), set()
    assert assert_agrees_with_check(page, result.problem, tmp_path / "edited.json").feasible
    for _ in range(6):
        random_edit(page, rng, result.problem)
        costs.add(assert_agrees_with_check(page, result.problem, tmp_path / "edited.json").cost)
    assert len(costs) > 2
    page.click("#reset")
    assert np.array_equal(edited_plan(page), result.plan)


def test_a_change_holds_from_its_period_on_or_in_it_alone(edit):
    result = plants.with_swaps(plants.grid_problem(2, 3, spare=1))
    page = edit(result)
    page.click("#next")
    page.check("#once")
    drag(page, centre(page, piece(4)), centre(page, '#editor [data-location="5"]'))
    assert edited_plan(page)[:, 4].tolist() == [4, 5, result.plan[2, 4]]
    page.keyboard.press("Control+z")
    page.check("#onward")
    page.select_option("#partner", "2")
    page.click("#swap")
    assert edited_plan(page)[:, [4, 2]].tolist() == [[4, 2], [2, 4], [2, 4]]
    page.click("#undo")
    assert np.array_equal(edited_plan(page), result.plan)


def test_turning_reshaping_and_typing(tmp_path, edit):
    result = plants.workshop(rotate=False, min_side=[0, 0, 0, 3.1, 0, 0])
    page = edit(result)
    page.select_option("#department", "2")
    assert page.get_by_label("Width").is_disabled()
    page.click("#turn")
    assert edited_plan(page)[:, 2].tolist() == [[15.5, 0, 3, 6]] * 2
    page.select_option("#department", "3")
    page.get_by_label("Width").fill("16")
    page.keyboard.press("Enter")
    assert edited_plan(page)[..., 3, 2:].prod(axis=1) == pytest.approx([48, 54])
    found = assert_agrees_with_check(page, result.problem, tmp_path / "edited.json")
    assert {violation.rule for violation in found.violations} == {"size", "aspect", "side"}
    assert page.inner_text("#edited-rules") == "5 broken"


def test_dragging_on_the_solvers_plan_opens_the_editor_and_snaps(edit):
    page = edit(plants.workshop())
    page.click("#try")
    saw, dock = (page.locator(f'.panel:visible .block[data-department="{i}"]') for i in (1, 0))
    gap = saw.bounding_box()["x"] - dock.bounding_box()["x"] - dock.bounding_box()["width"]
    start = centre(page, '.panel:visible .block[data-department="1"]')
    drag(page, start, start - [0.8 * gap, 0])
    assert edited_plan(page)[0, 1].tolist() == [4.5, 5, 6, 4]  # the clearance from the dock
    page.emulate_media(media="print")
    assert (page.locator(".panel:visible").count(), page.is_visible("#editor")) == (3, False)


def test_a_finger_drags_a_department(tmp_path, browser):
    dflpb.report(result := plants.workshop(), tmp_path / "plan.html")
    phone = {"viewport": {"width": 380, "height": 700}, "has_touch": True, "is_mobile": True}
    with browser.new_page(**phone) as page:
        page.goto((tmp_path / "plan.html").as_uri())
        page.tap("#try")
        page.evaluate("document.getElementById('editor').scrollIntoView()")
        (x, y), session = centre(page, piece(2)), page.context.new_cdp_session(page)
        for kind, rise in [("Start", 0), ("Move", 20), ("Move", 40), ("End", None)]:
            points = [] if rise is None else [{"x": x, "y": y - rise}]
            session.send(
                "Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points}
            )
        assert edited_plan(page)[0, 2, 1] > result.plan[0, 2, 1] + 3


NASTY = ["-x it's $(echo no)", 'a=b, "c" `d`\\', "two\nlines\u202e", "__proto__", "</script>", "*"]


def nasty_locations():
    problem = plants.grid_problem(2, 3, 2, departments=NASTY, locations=NASTY[::-1])
    return plants.result_for(
        problem.replace(initial_layout=range(6), budget=[0, 0]), [range(6)] * 2
    )


@pytest.mark.skipif(not shutil.which("bash"), reason="the command is written for a POSIX shell")
@pytest.mark.parametrize(
    ("make", "swaps", "flag"),
    [
        (nasty_locations, [(0, 1), (2, 3)], "--budget"),
        (lambda: plants.with_swaps(plants.grid_problem(2, 3)), [(0, 4)], "--start"),
        (lambda: plants.workshop(NASTY[-1:] + NASTY[:-1]), [(1, 2)], "--start"),
    ],
)
def test_the_shown_command_solves_with_the_edits_pinned(
    tmp_path, monkeypatch, edit, make, swaps, flag
):
    result = make()
    page = edit(result)
    for i, k in swaps:
        drag(page, centre(page, piece(i)), centre(page, piece(k)))
    for link in ("#edited-plan", "#edited-problem"):
        with page.expect_download() as saved:
            page.click(link)
        saved.value.save_as(tmp_path / saved.value.suggested_filename)
    monkeypatch.chdir(tmp_path)
    script = f"printf '%s\\0' {page.text_content('#again')}"
    words = subprocess.check_output(["bash", "-c", script]).decode().split("\0")[1:-1]
    assert flag in words
    run = call(*words, "--iterations", 50, "--threads", 1, "--json")
    assert run.code == 0, run.err
    pinned = np.ravel(swaps)
    assert np.allclose(
        np.array(json.loads(run.out)["plan"])[:, pinned], edited_plan(page)[:, pinned]
    )
    checked = call(*page.text_content("#check").split()[1:], "--json")
    assert amount(json.loads(checked.out)["cost"]) == page.inner_text("#edited-cost")


def test_a_page_without_the_problem_says_that_editing_is_off(tmp_path, open_page, monkeypatch):
    monkeypatch.setattr(provenance, "MOST_EMBEDDED_NUMBERS", 10)
    dflpb.report(plants.workshop(), tmp_path / "plan.html")
    page = open_page(tmp_path / "plan.html")
    assert "too large" in page.inner_text("#editing-off")
    assert page.locator("#try, #editor").count() == 0
