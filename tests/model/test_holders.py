"""What Python users hold is taken, or refused clearly, at any depth."""

import array
import decimal
import enum
import sys

import numpy as np
import pytest
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st

import dflpb
from dflpb import InputError, InputWarning
from dflpb._base.arrays import widened
from tests.io.files import DISTANCE, FLOW, NAMES

pytestmark = pytest.mark.filterwarnings("error")

PLACES = tuple("PQRS")
ORDER = [2, 0, 3, 1]
TURNED = [NAMES[k] for k in ORDER]


class Tensor:
    """As PyTorch's: `__array__` takes no `copy`, and refuses while a gradient is wanted."""

    def __init__(self, values, wants_gradient=True):
        self.values, self.wants_gradient = np.array(values, np.float32), wants_gradient
        self.shape = self.values.shape

    def detach(self):
        return Tensor(self.values, False)

    def __array__(self, dtype=None):
        if self.wants_gradient:
            raise RuntimeError("use detach()")
        return self.values


def objects(rows):
    holder = np.empty(len(rows), object)
    for k, row in enumerate(rows):
        holder[k] = np.array(row)
    return holder


def on_locations(flow, **keywords):
    return dflpb.Problem(flow, DISTANCE, **keywords)


def on_a_floor(flow, **keywords):
    return dflpb.AreaProblem(flow, **{"areas": [1, 2, 3, 4], "floor": (4, 4)} | keywords)


both_kinds = pytest.mark.parametrize("make", [on_locations, on_a_floor])
HOLDERS = [sp.csr_array, sp.coo_matrix, sp.lil_array, sp.dok_array, sp.dok_matrix, np.ma.array]
HOLDERS += [Tensor, objects, lambda rows: [array.array("f", row) for row in rows]]
HOLDERS += [lambda rows: [[Tensor(one) for one in row] for row in rows]]


@both_kinds
@pytest.mark.parametrize("hold", HOLDERS)
def test_a_table_alone_in_a_list_or_in_a_mapping(make, hold):
    assert make(hold(FLOW)) == make(FLOW)
    assert make([FLOW, hold(2 * FLOW)]) == make({1: hold(FLOW), 2: hold(2 * FLOW)})
    assert make([hold(FLOW), 2 * FLOW]) == make([FLOW, 2 * FLOW])
    assert make(FLOW, shift_cost=hold([[1, 0, 2, 3]])) == make(FLOW, shift_cost=[1, 0, 2, 3])
    assert on_a_floor(FLOW, areas=hold([[1, 2, 3, 4]])) == on_a_floor(FLOW)


MASKED = np.ma.masked_equal(FLOW, 40)


@both_kinds
@pytest.mark.parametrize(
    "flow", [MASKED, [FLOW, MASKED], {1: MASKED}, list(MASKED), [list(row) for row in MASKED]]
)
def test_a_masked_entry_is_refused_at_any_depth(make, flow):
    with pytest.raises(InputError, match=r"flow.* has masked entries"):
        make(flow)


def test_masks_in_other_arguments():
    row = np.ma.masked_equal([0, 1, 2, 3], 3)
    problem = on_locations(FLOW)
    for call in (
        lambda: on_locations(FLOW, initial_layout=row),
        lambda: on_locations(FLOW, budget={1: np.ma.masked}),
        lambda: on_a_floor(FLOW, areas=row),
        lambda: on_a_floor(FLOW, pins={"D1": row}),
        lambda: dflpb.evaluate(problem, [row]),
        lambda: dflpb.evaluate(problem, [[[0, 1, 2, 3]], [row]]),
        lambda: dflpb.solve(problem, start=[row]),
        lambda: dflpb.quadratic_assignment(list(MASKED), DISTANCE, "search"),
    ):
        with pytest.raises(InputError, match="masked entries"):
            call()


@pytest.mark.parametrize("kind", ["datetime64[ns]", "timedelta64[ns]", "complex64", "U3"])
def test_what_only_looks_like_numbers(kind):
    with pytest.raises(InputError, match=r"flow\[1, 0, 0\] is .* not a real number"):
        on_locations([FLOW, FLOW.astype(kind)])


@given(st.integers(-(10**6) + 1, 10**6 - 1), st.integers(0, 14))
def test_single_precision_gives_back_what_was_typed(digits, places):
    typed = float(f"{digits}e-{places}")
    assert widened(np.array(typed, np.float32)) == typed


@given(st.floats(width=32, allow_nan=False))
def test_widening_never_gives_another_single(number):
    assert widened(np.array([number], np.float32)).astype(np.float32) == number


@both_kinds
def test_single_precision_in_every_holder(make):
    pd = pytest.importorskip("pandas")
    tenths = np.full(4, 0.1, np.float32)
    expected = make(FLOW, shift_cost=0.1, budget=[0.7], discount_rate=0.1)
    mixed = pd.DataFrame([tenths], columns=expected.departments).astype({"D2": "Float32"})
    for cost in (tenths, tenths[0], list(tenths), Tensor(0.1), pd.Series(tenths), mixed):
        single = {"budget": [np.float32(0.7)], "discount_rate": np.float16(0.1)}
        assert make(FLOW, shift_cost=cost, **single) == expected


@both_kinds
def test_settings_of_any_type(make):
    settings = {"time_limit": np.float32(0.1), "iterations": np.array(5), "seed": np.uint8(3)}
    result = dflpb.solve(make(FLOW), "search", target=Tensor(999.9), **settings)
    assert [result.settings[key] for key in (*settings, "target")] == [0.1, 5, 3, 999.9]
    assert make(FLOW, discount_rate=decimal.Decimal("0.1")).discount_rate == 0.1
    with pytest.raises(InputError, match="time_limit must be a number"):
        dflpb.solve(make(FLOW), time_limit=np.timedelta64(5, "ms"))


def test_tensors_as_plans_and_for_quadratic_assignment():
    problem = on_locations(FLOW, initial_layout=Tensor(ORDER))
    assert problem.initial_layout.tolist() == ORDER
    cost = dflpb.evaluate(problem, [ORDER])
    for plan in (Tensor([ORDER]), [Tensor(ORDER)], [list(map(Tensor, ORDER))]):
        assert dflpb.evaluate(problem, plan) == dflpb.check(problem, plan).cost == cost
    assert dflpb.evaluate(problem, [Tensor([ORDER])] * 2).tolist() == [cost] * 2
    one, other = (
        dflpb.quadratic_assignment(hold(FLOW), hold(DISTANCE), options={"rng": rng}).fun
        for hold in (Tensor, np.float32)
        for rng in [np.random.default_rng(0)]
    )
    assert one == other


@both_kinds
def test_dates_and_the_like_name_periods(make):
    pd = pytest.importorskip("pandas")
    days = pd.date_range("2027-01-01", periods=2)
    for periods in (
        np.array(["2027", "2028"], "datetime64[Y]"),
        pd.period_range("2027Q1", periods=2, freq="Q"),
        pd.interval_range(0, 2),
        enum.Enum("Season", "HIGH LOW"),
        days,
    ):
        flows = dict(zip(periods, [FLOW, 2 * FLOW], strict=True))
        assert make([FLOW, 2 * FLOW], periods=periods) == make(flows)
    assert make(pd.Series(flows)) == make(flows)
    budget = pd.Series([7, 5], days[::-1])
    for periods in (days.to_numpy(), days.date, days):
        assert make([FLOW] * 2, periods=periods, budget=budget).budget.tolist() == [5, 7]
    with pytest.raises(InputError, match="not a name"):
        make(FLOW, periods=[pd.NaT])


def columns(values, names, label="from"):
    labels = {label: list(names)} if label else {}
    return labels | dict(zip(names, values.T.tolist(), strict=True))


@both_kinds
def test_polars_and_xarray_are_aligned_by_label(make):
    pl, xr = pytest.importorskip("polars"), pytest.importorskip("xarray")
    turned = FLOW[np.ix_(ORDER, ORDER)]
    expected = make(FLOW, departments=NAMES, shift_cost=[0, 1, 2, 3])
    costs = pl.DataFrame({"name": TURNED, "cost": ORDER})
    labelled = xr.DataArray(turned, [("from", TURNED), ("to", TURNED)])
    for flow in (
        pl.DataFrame(columns(turned, TURNED)).reverse(),
        pl.DataFrame(columns(turned, TURNED, None)),
        pl.from_numpy(FLOW, orient="row"),
        labelled,
    ):
        for held in (flow, [flow], {1: flow}):
            assert make(held, departments=NAMES, shift_cost=costs) == expected
    years = make(labelled.expand_dims(year=[2027, 2028]), departments=NAMES)
    assert years == make({2027: FLOW, 2028: FLOW}, departments=NAMES)


def test_polars_for_floors_plans_and_read(monkeypatch):
    pl = pytest.importorskip("polars")
    flow = pl.DataFrame(columns(FLOW, NAMES))
    points = pl.DataFrame({"bay": [4, 3, 2, 1], "y": [0] * 4, "x": [3, 2, 1, 0]})
    today = pl.DataFrame({"name": TURNED, "bay": [1, 2, 3, 4]})
    problem = on_locations(flow, locations=[1, 2, 3, 4], coordinates=points, initial_layout=today)
    assert problem.coordinates[:, 0].tolist() == [0, 1, 2, 3]
    assert problem.initial_layout.tolist() == [1, 3, 0, 2]
    pins = pl.DataFrame({"name": ["Mill"], "h": [1], "w": [2], "x": [0], "y": [3]})
    assert on_a_floor(flow, pins=pins).pins == {"Mill": (0, 3, 2, 1)}
    assert (dflpb.read(flow=flow, grid="2x2").flow == FLOW).all()
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(InputError, match="aligning them needs pandas"):
        on_locations(flow)


@both_kinds
def test_labels_inside_lists_and_mappings(make):
    pd = pytest.importorskip("pandas")
    costs = np.arange(16).reshape(4, 4)
    names = {"departments": NAMES, "periods": list("abcd")}
    expected = make([FLOW] * 4, shift_cost=costs, **names)
    rows = [pd.Series(row, NAMES).iloc[ORDER] for row in costs]
    for held in (
        rows,
        [dict(row) for row in rows],
        dict(reversed(list(zip("abcd", rows, strict=True)))),
        {NAMES[i]: costs[:, i] for i in ORDER},
        {NAMES[i]: dict(zip("dcba", costs[::-1, i], strict=True)) for i in ORDER},
    ):
        assert make([FLOW] * 4, shift_cost=held, **names) == expected
    with pytest.warns(InputWarning, match=r"by position"):
        assert (make([FLOW] * 4, shift_cost=rows).shift_cost == costs[:, ORDER]).all()
    with pytest.warns(InputWarning, match=r"flow\[0\] is read by position") as caught:
        make([rows[0], *FLOW[1:]])
    assert caught[0].filename == __file__


def test_labels_in_tables_by_location_and_in_scenarios():
    pd = pytest.importorskip("pandas")
    names = {"departments": NAMES, "locations": PLACES}
    moving = pd.DataFrame(FLOW, PLACES, PLACES).iloc[ORDER, ::-1]
    problem = on_locations(
        FLOW,
        shift_cost=dict.fromkeys(TURNED, moving),
        allowed={name: [name != "Saw", 1, 1, name != "Saw"] for name in TURNED},
        **names,
    )
    assert (problem.rearrangement == FLOW).all()
    assert problem.allowed.tolist() == [[0, 1, 1, 0], *[[1] * 4] * 3]
    turned = pd.DataFrame(FLOW, NAMES, NAMES).iloc[ORDER, ORDER]
    weights = pd.Series({"b": 3, "a": 1})
    found = dflpb.solve_scenarios(problem, {"a": turned, "b": [2 * turned]}, weights)
    assert (found.result.problem.flow == 1.75 * FLOW).all()


def test_infinity_is_refused_with_a_way_on():
    with pytest.raises(InputError, match=r"distance\[0, 3\].*no route, write a huge distance"):
        dflpb.Problem(FLOW, np.where(DISTANCE == 3, np.inf, DISTANCE))
    with pytest.raises(InputError, match="budget=None"):
        on_locations(FLOW, budget=[np.inf])
