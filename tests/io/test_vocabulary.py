"""A header that one reader knows is known to every reader with that column."""

import numpy as np
import pytest

import dflpb
from dflpb._analysis.sheets import read_ranges, read_scenarios
from dflpb.inputs import read_flows

PLANT = dflpb.Problem(
    [[[0, 5], [2, 0]]] * 2,
    1 - np.eye(3),
    departments=["Saw", "Drill"],
    locations=["P", "Q", "R"],
    periods=["2027", "2028"],
)


@pytest.fixture
def table(tmp_path):
    def write(text):
        (path := tmp_path / "table.csv").write_text(text, encoding="utf-8")
        return path

    return write


@pytest.mark.parametrize(
    "header", ["From,To,Pallets,Year", "Von,Nach,Menge,Jahr", "Origen,Destino,Cantidad,Periodo"]
)
def test_flows_scenarios_and_ranges(table, header):
    expected = [[[0, 7], [0, 0]], [[0, 0], [9, 0]]]
    flows = table(f"{header}\nSaw,Drill,7,2027\nDrill,Saw,9,2028\n")
    assert read_flows(flows, like=PLANT).tolist() == expected
    scenarios, _ = read_scenarios(table(f"Scenario,{header}\nUp,Saw,Drill,7,2028\n"), PLANT)
    assert scenarios["Up"][:, 0, 1].tolist() == [5, 7]
    origin, destination, amount, period = header.split(",")
    text = f"{origin},{destination},{period},Max {amount}\nSaw,Drill,2028,8\n"
    assert read_ranges(table(text), PLANT)[0][2][:, 0, 1].tolist() == [5, 8]


@pytest.mark.parametrize(
    ("period", "who", "where"),
    [("Period", "Department", "Bay"), ("Jahr", "Abteilung", "Standort"), ("Yr", "Station", "Slot")],
)
def test_todays_layout_and_plans(table, tmp_path, period, who, where):
    dflpb.write(PLANT, path := tmp_path / "plant.json")
    today = table(f"{where},{who}\nR,Saw\nP,Drill\n")
    assert dflpb.read(path, initial_layout=today).initial_layout.tolist() == [2, 0]
    text = f"{period},{who},{where}\n2027,Saw,R\n2027,Drill,P\n2028,Saw,Q\n2028,Drill,P\n"
    assert dflpb.check(PLANT, table(text)).plan.tolist() == [[2, 0], [1, 0]]


@pytest.mark.parametrize(
    "text",
    [
        "Date,Period,Bay,Department,Location\n"
        "May,2027,P,Saw,R\nMay,2027,Q,Drill,P\nMay,2028,P,Saw,Q\nMay,2028,Q,Drill,P\n",
        "Station,Department,2027,2028\nS1,Saw,R,Q\nS2,Drill,P,P\n",
    ],
)
def test_a_plan_with_two_columns_for_one_role(table, text):
    assert dflpb.check(PLANT, table(text)).plan.tolist() == [[2, 0], [1, 0]]


def test_words_for_flows_in_other_parts_of_a_scenario(table):
    text = "Scenario,Forecast year,Factor,Note\nBase case,,,demand as planned\nUp,2028,2,\n"
    scenarios, _ = read_scenarios(table(text), PLANT)
    assert {name: flow[:, 0, 1].tolist() for name, flow in scenarios.items()} == {
        "Base case": [5, 5],
        "Up": [5, 10],
    }
    with pytest.warns(dflpb.InputWarning, match="'Units' is not used"):
        text = "Scenario,From,To,Flow,Units\nUp,Saw,Drill,7,pallets\n"
        assert read_scenarios(table(text), PLANT)[0]["Up"][0, 0, 1] == 7


@pytest.mark.parametrize("extra", ["Load size", "Date", "Pallets"])
def test_a_column_beside_the_one_with_the_plain_name_is_not_used(table, extra):
    text = f"Scenario,{extra},Period,From,To,Flow\nUp,3,2028,Saw,Drill,7\n"
    with pytest.warns(dflpb.InputWarning, match=f"'{extra}' is not used"):
        assert read_scenarios(table(text), PLANT)[0]["Up"][:, 0, 1].tolist() == [5, 7]


def test_text_among_a_scenarios_flows_is_refused(table):
    with pytest.raises(dflpb.InputError, match="cell D2 holds 'many'"):
        read_scenarios(table("Scenario,From,To,Trips,Factor\nUp,Saw,Drill,many,\n"), PLANT)


@pytest.mark.parametrize(
    ("text", "unused", "expected"),
    [
        ("Scenario,From,To,Trips,Pallets\nUp,Saw,Drill,7,3\n", "Pallets", [7, 7]),
        ("Scenario,Pallets,From,To,Trips\nUp,3,Saw,Drill,7\n", "Pallets", [7, 7]),
        ("Scenario,Date,Factor\nUp,2026-11-03,2\n", "Date", [10, 10]),
        ("Scenario,Demand,Factor\nUp,900,2\n", "Demand", [10, 10]),
        ("Scenario,Target,Factor\nUp,growth,2\n", "Target", [10, 10]),
        ("Scenario,Phase,Year,Factor\nUp,2,2028,2\n", "Phase", [5, 10]),
    ],
)
def test_a_loose_word_needs_cells_that_bear_it_out(table, text, unused, expected):
    with pytest.warns(dflpb.InputWarning, match=f"'{unused}' is not used"):
        assert read_scenarios(table(text), PLANT)[0]["Up"][:, 0, 1].tolist() == expected
