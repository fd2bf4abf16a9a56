"""The published instances, which are not part of the project: docs/researchers/performance.md."""

import json
import os
from pathlib import Path

import dflpb

DATA = Path(os.environ.get("DFLPB_DATA") or Path(__file__).resolve().parents[1] / "data")


def data_path(*parts):
    """A path in the data. If it is absent the test skips, or fails if DFLPB_REQUIRE_DATA is 1."""
    path = DATA.joinpath(*parts)
    if not path.exists():
        import pytest

        stop = pytest.fail if os.environ.get("DFLPB_REQUIRE_DATA") == "1" else pytest.skip
        stop(f"{path} is absent; set DFLPB_DATA to the folder of published instances")
    return path


def references():
    """The rows of reference.jsonl: instance, case, budget, cost, spend, plan, proven."""
    return [json.loads(line) for line in data_path("reference.jsonl").read_text().splitlines()]


def area_references():
    """The rows of areas/reference.jsonl by name: kind, cost, source, and for some a plan."""
    lines = data_path("areas", "reference.jsonl").read_text("utf-8").splitlines()
    return {row["name"]: row for row in map(json.loads, lines)}


def area_plant(name):
    """The arguments of an AreaProblem."""
    return json.loads(data_path("areas", f"{name}.json").read_text("utf-8"))


def instance(name, budget=None):
    raw = json.loads(data_path("dflp", f"{name}.json").read_text())
    return dflpb.Problem(raw["flow"], raw["distance"], raw["shift_cost"], budget=budget, name=name)


def unit_squares():
    """P17 as 15 rigid squares on its floor of 5 by 3. By case, the plant and the reference cost."""
    raw = json.loads(data_path("dflp", "P17.json").read_text("utf-8"))
    plant = {key: raw[key] for key in ("flow", "shift_cost")}
    plant |= {"sizes": [[1, 1]] * 15, "floor": [5, 3]}
    cases = (row for row in references() if row["instance"] == "P17")
    return {row["case"]: (plant | {"budget": row["budget"]}, row["cost"]) for row in cases}
