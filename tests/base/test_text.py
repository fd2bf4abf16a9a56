import dataclasses
import re

import numpy as np
import pytest

import dflpb
from dflpb._base.text import amount, gap_percent, percent
from dflpb._cli.main import main
from dflpb._solve.run import Run


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (2**60 + 1, "1,152,921,504,606,846,977"),
        (np.int64(-1200), "-1,200"),
        (1234.5, "1,234.50"),
        (3.0, "3"),
        (0.000123456, "0.0001235"),
        (1e200, "1e+200"),
    ],
)
def test_numbers_keep_their_meaning(value, text):
    assert amount(value) == text


def test_a_small_share_is_not_shown_as_none():
    shares = [percent(share) for share in (0, 1e-5, 0.0042, 0.123)]
    assert shares == ["0%", "under 0.01%", "0.42%", "12.3%"]


def test_a_gap_is_rounded_up():
    gaps = [gap_percent(gap) for gap in (0, 1e-15, 0.00421, 0.012, 0.01249, 0.07)]
    assert gaps == ["0%", "0.01%", "0.43%", "1.2%", "1.3%", "7%"]


@pytest.mark.parametrize(
    "command", [["solve"], ["frontier", "--points", "2"], ["uncertainty", "--flow-spread", "10%"]]
)
def test_every_command_and_its_page_round_a_gap_up(command, tmp_path, monkeypatch, capsys):
    exact = Run.result
    monkeypatch.setattr(
        Run, "result", lambda run: dataclasses.replace(exact(run), status="feasible")
    )
    monkeypatch.setattr(dflpb.Result, "gap", 0.01249)
    dflpb.write(dflpb.generate_plant(4, 2, budget_share=0.2), tmp_path / "plant.json")
    page = tmp_path / "page.html"
    assert main([*command, str(tmp_path / "plant.json"), "--report", str(page)]) == 0
    for shown in (
        capsys.readouterr().out,
        re.sub("<style.*?</style>", "", page.read_text("utf-8"), flags=re.S),
    ):
        assert "1.3%" in shown and not re.search(r"\b1\.2\d*%", shown)
