"""Names mean names, and every function takes the same plans."""

import pickle

import numpy as np
import pytest

import dflpb
from dflpb import InputError, InputWarning, blocks
from tests.io.files import DISTANCE, FLOW, NAMES

pytestmark = pytest.mark.filterwarnings("error")
pd = pytest.importorskip("pandas")

FLOWS = np.array([FLOW, FLOW.T * [1, 2, 3, 9]])
ORDER = [2, 0, 3, 1]
SHARED = {"shift_cost": [1, 2, 3, 4], "departments": NAMES, "periods": ["May", "June"]}
LINE = abs(np.subtract.outer(range(5), range(5))) ** 2
BAYS = dflpb.Problem(FLOWS, LINE, locations=[1, 2, 3, 4, 5], **SHARED)
HALL = dflpb.AreaProblem(FLOWS, [1, 1, 1, 1], (5, 1), **SHARED)
PLAN = np.array([[1, 2, 4, 3], [4, 1, 2, 3]], np.int32)  # indices, though all are names too
RECTANGLES = np.array([[(x, 0, 1, 1) for x in layout] for layout in PLAN], float)


def result_of(problem):
    plan = PLAN if isinstance(problem, dflpb.Problem) else RECTANGLES
    costs = dflpb.breakdown(problem, plan)
    figures = {"cost": costs.cost, "spend": costs.spend, "lower_bound": 0, "runtime": 0}
    return dflpb.Result(problem=problem, plan=plan, status="feasible", method="search", **figures)


def costs_by_every_function(problem, plan):
    started = dflpb.solve(problem, "search", iterations=0, start=plan).settings["start"]
    return {
        dflpb.check(problem, plan).cost,
        dflpb.evaluate(problem, plan),
        *dflpb.evaluate(problem, [plan, plan]),
        dflpb.breakdown(problem, plan).cost,
        problem._model.cost(problem._model.as_plan(started)),
    }


def forms(result, folder):
    layouts = result.layouts
    dflpb.write(result, folder / "plan.json")
    yield from (result, layouts, result.plan, folder / "plan.json", str(folder / "plan.json"))
    yield dflpb.check(result.problem, result)
    yield [dict(reversed(layout.items())) for layout in layouts.values()]
    yield {f"period {name.upper()}": layouts[name] for name in reversed(layouts)}
    yield [pd.Series(layout).iloc[ORDER] for layout in layouts.values()]
    if result.plan.ndim == 2:
        dflpb.write(result, folder / "plan.csv")
        yield folder / "plan.csv"
        yield from (frame := pd.DataFrame(layouts).iloc[ORDER, ::-1], frame.T, frame.astype(int))
        yield {t: {i: int(j) for i, j in layout.items()} for t, layout in layouts.items()}
    else:
        sides = ["x", "y", "width", "height"]
        frames = {
            t: pd.DataFrame(layout, sides).T.iloc[ORDER, ::-1] for t, layout in layouts.items()
        }
        yield from (frames, list(frames.values()), pd.concat(frames))


@pytest.mark.parametrize("problem", [BAYS, HALL])
def test_every_function_takes_every_form(problem, tmp_path):
    result = result_of(problem)
    for plan in forms(result, tmp_path):
        assert costs_by_every_function(problem, plan) == {result.cost}, plan


@pytest.mark.parametrize("problem", [BAYS, HALL])
def test_a_layout_alone_is_a_plan_of_one_period(problem):
    layout = result_of(problem).layouts["May"]
    once = {"areas": 1, "min_side": None, "max_aspect": None} if problem is HALL else {}
    problem = problem.replace(flow=FLOW, periods=["May"], shift_cost=0, **once)
    cost = dflpb.evaluate(problem, [layout])
    for plan in (layout, list(layout.values()), pd.Series(layout)):
        assert dflpb.check(problem, plan).cost == dflpb.evaluate(problem, plan) == cost
        assert dflpb.breakdown(problem, plan).cost == cost


@pytest.mark.parametrize("problem", [BAYS, HALL])
def test_a_result_goes_by_name_along_every_axis(problem, tmp_path):
    result, places = result_of(problem), [4, 2, 0, 1, 3]
    turned = problem.replace(
        flow=FLOWS[::-1][:, ORDER][:, :, ORDER],
        shift_cost=np.array(SHARED["shift_cost"])[ORDER],
        departments=[NAMES[i] for i in ORDER],
        periods=["June", "May"],
    )
    if problem is BAYS:
        turned = turned.replace(distance=LINE[places][:, places], locations=np.add(places, 1))
        assert blocks.spend(turned, result).tolist() == [0, 6]
    dflpb.write(result, tmp_path / "plan.json")
    for plan in (result, tmp_path / "plan.json"):
        assert costs_by_every_function(turned, plan) == {result.cost}
    assert dflpb.solve_scenarios(turned, [1], start=result, iterations=0).expected <= result.cost


def test_a_result_under_other_names():
    result = result_of(BAYS)
    wider = BAYS.replace(distance=np.pad(LINE, (1, 0)), locations=["dock", *BAYS.locations])
    assert dflpb.evaluate(wider, result) == result.cost
    assert dflpb.evaluate(BAYS.replace(departments=list("abcd")), result) == result.cost
    with pytest.warns(InputWarning, match="by position: its 'June' counts as 'July'"):
        dflpb.evaluate(BAYS.replace(periods=["June", "July"]), result)
    with pytest.raises(InputError, match="of type Problem, and this one of type AreaProblem"):
        dflpb.evaluate(HALL, result)


@pytest.mark.parametrize("locations", [[1, 2, 3, 4, 5], np.arange(1.0, 6), ["01", "02", 3, 4, "X"]])
@pytest.mark.parametrize("number", [int, float, np.int8, np.array])
def test_in_labelled_input_a_number_is_a_name(locations, number):
    today = dict(zip(NAMES, map(number, [2, 1, 4, 3]), strict=True))
    for given in (today, pd.Series(today)):
        problem = BAYS.replace(locations=locations, initial_layout=given)
        assert problem.initial_layout.tolist() == [1, 0, 3, 2]
        assert dflpb.breakdown(problem, [given] * 2).moves == ()


def test_one_reading_holds_for_all_numbers():
    def today(*numbers, locations=BAYS.locations):
        given = dict(zip(NAMES, numbers, strict=True))
        return BAYS.replace(locations=locations, initial_layout=given).initial_layout.tolist()

    assert today(3, 1, 2, 4, locations=[10, 20, 30, 40, 50]) == [3, 1, 2, 4]
    assert today(0, 1, 2, 3, locations=[4, 3, 2, 1, 0]) == [4, 3, 2, 1]
    with pytest.warns(InputWarning, match="has a 0, which is no location's name"):
        assert today(0, 1, 2, 3) == [0, 1, 2, 3]
    with pytest.raises(InputError, match="'Weld' at '3', which is no location"):
        today(1, 2, 3, 4, locations=[1, 2, 4, 5, 6])
    with pytest.raises(InputError, match="'Saw' stands at 0, which is no location's name"):
        dflpb.evaluate(BAYS, [dict(zip(NAMES, [0, 1, 2, 5], strict=True))] * 2)


@pytest.mark.parametrize("plain", [list, np.array])
def test_a_plain_sequence_holds_indices_and_a_doubt_is_said(plain):
    doubt, plan = "1 is the location '2'; to mean the one named 1", plain(PLAN.tolist())
    for call in (dflpb.evaluate, dflpb.check, dflpb.breakdown, blocks.is_feasible):
        with pytest.warns(InputWarning, match=doubt) as caught:
            call(BAYS, plan)
        assert [warning.filename for warning in caught] == [__file__]
    with pytest.warns(InputWarning, match=doubt):
        assert (BAYS.replace(initial_layout=plan[0]).initial_layout == PLAN[0]).all()
    dflpb.evaluate(BAYS, plain([[1, 2, 3, 4], [0, 1, 2, 3]]))
    dflpb.evaluate(BAYS.replace(locations=range(5)), plan)


def test_what_dflpb_stores_and_reads_leaves_no_doubt(tmp_path):
    problem = BAYS.replace(initial_layout=PLAN[0])
    assert pickle.loads(pickle.dumps(problem)) == problem.replace() == problem
    for name in ("plant.json", "plant.xlsx"):
        dflpb.write(problem, tmp_path / name)
        assert (dflpb.read(tmp_path / name).initial_layout == PLAN[0]).all()
    for today in ("Saw=2,Mill=3,Weld=5,Paint=4", dict(zip(NAMES, [2, 3, 5, 4], strict=True))):
        dflpb.write(BAYS, tmp_path / "plant.json")
        assert dflpb.read(tmp_path / "plant.json", initial_layout=today) == problem


def test_a_fault_is_named_as_check_names_it():
    plan = {"May": dict(zip(NAMES, "1234", strict=True)), "June": {"Sow": "1"}}
    with pytest.raises(InputError, match="start, period 'June': 'Sow' is no department; did you"):
        dflpb.solve(BAYS, start=plan)
    with pytest.raises(InputError, match="plan 1: the plan needs 2 layouts"):
        dflpb.evaluate(dflpb.Problem(FLOWS, DISTANCE), [[ORDER] * 2, [ORDER] * 3])
