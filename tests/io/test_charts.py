"""Each way that people lay a from-to chart out gives the clean chart, or names the cause."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dflpb import InputError
from dflpb._io.cells.reading import Reading
from dflpb._io.cells.sheet import Sheet
from dflpb._io.tables.survey import flow_tables, tables_in
from dflpb.inputs import inspect
from tests.io.files import DISTANCE, FLOW, NAMES, chart, flows_in, warnings_of, write_xlsx

CLEAN = chart()
BARE = FLOW.tolist()


def mapped(rows, change):
    return [[change(cell) for cell in row] for row in rows]


def with_diagonal(rows, value):
    skip = len(rows) - 4
    return [
        [value if r == c >= skip else x for c, x in enumerate(row)] for r, row in enumerate(rows)
    ]


def with_totals(rows, name="Total"):
    rows = [[*rows[0], name], *([*row, sum(row[1:])] for row in rows[1:])]
    return [*rows, [name, *(sum(column) for column in list(zip(*rows[1:], strict=True))[1:])]]


def beside(left, right, gap=1):
    width = max(map(len, left)) + gap
    left, right = (rows + [[]] * max(len(left), len(right)) for rows in (left, right))
    return [[*a, *[None] * (width - len(a)), *b] for a, b in zip(left, right, strict=False)]


def spaced(rows):
    return [line for row in rows for line in (row, [])]


def blanks(rows, mark=None):
    return mapped(rows, lambda cell: mark if cell == 0 else cell)


NOTES = [["Notes"], ["counted in May"], [], ["checked by QA", 2]]
LABELLED = {
    "clean": CLEAN,
    "corner": chart(corner="From/To"),
    "corner from": chart(corner="From"),
    "title": [["Trips a week"], *CLEAN],
    "titles and metadata": [["Plant:", "Leeds"], ["Year:", 2027], [], ["Flows"], [], *CLEAN],
    "indented": [[], [], *([None, None, *row] for row in CLEAN)],
    "to above": [[None, "To"], *CLEAN],
    "from beside": [["From", *CLEAN[0]], *([None, *row] for row in CLEAN[1:])],
    "from and to": [["From", "To"], *CLEAN],
    "from in its own row": [["To", *NAMES], ["From"], *CLEAN[1:]],
    "group labels": [[None, "Metal", None, "Finish"], *CLEAN],
    "units row": [CLEAN[0], [None, *["(trips)"] * 4], *CLEAN[1:]],
    "notes beside": beside(CLEAN, NOTES),
    "notes touching": beside(CLEAN, [["Comment"], ["busy"], [], ["new in May"]], gap=0),
    "one note touching": beside(CLEAN, [[], ["busy"]], gap=0),
    "notes on the left": beside(NOTES[:2], CLEAN),
    "footnote": [*CLEAN, ["Source: the ERP system"]],
    "footer with a number": [*CLEAN, [], ["Cost per metre", 2]],
    "empty rows": spaced(CLEAN),
    "empty column after labels": [[row[0], None, *row[1:]] for row in CLEAN],
    "empty column within": [[*row[:3], None, *row[3:]] for row in CLEAN],
    "section headings": [CLEAN[0], ["Metal shop"], *CLEAN[1:3], ["Finishing"], *CLEAN[3:]],
    "totals": with_totals(CLEAN),
    "totals in German": with_totals(CLEAN, "Summe"),
    "totals under any name": with_totals(CLEAN, "Yhteensä"),
    "totals without a name": with_totals(CLEAN, None),
    "total row": [*CLEAN, ["TOTAL:", *FLOW.sum(axis=0).tolist()]],
    "totals after a gap": [*CLEAN, [], ["Total in", *FLOW.sum(axis=0).tolist()]],
    "total column": with_totals(CLEAN, "Row total")[:-1],
    "subtotal": [*CLEAN[:3], ["Subtotal", 5, 12, 40, 3], *CLEAN[3:]],
    "rows in another order": [CLEAN[0], *CLEAN[:0:-1]],
    "other case": [[None, *map(str.upper, NAMES)], *CLEAN[1:]],
    "stray spaces": [[None, *(f" {name}\xa0" for name in NAMES)], *CLEAN[1:]],
    "blanks": blanks(CLEAN),
    "dashes": blanks(CLEAN, "-"),
    "long dashes": blanks(CLEAN, "—"),
    "x on the diagonal": with_diagonal(CLEAN, "X"),
    "inf on the diagonal": with_diagonal(CLEAN, "inf"),
    "n/a on the diagonal": with_diagonal(blanks(CLEAN), "n/a"),
    "numbers as text": mapped(CLEAN, lambda cell: cell if cell is None else str(cell)),
    "numbered rows": [["No.", *CLEAN[0]], *([k, *row] for k, row in enumerate(CLEAN[1:], 1))],
    "described rows": [
        ["Code", "Name", *NAMES],
        *([r[0], f"The {r[0]}", *r[1:]] for r in CLEAN[1:]),
    ],
    "numbered columns": [[None, 1, 2, 3, 4], *CLEAN[1:]],
    "abbreviated columns": [[None, "S", "M", "W", "P"], *CLEAN[1:]],
    "names on the right": [row[::-1] for row in CLEAN],
    "column labels only": [list(NAMES), *BARE],
    "row labels only": CLEAN[1:],
    "header without a corner": [list(NAMES), *CLEAN[1:]],
    "distances below": [["Flow"], *CLEAN, [], ["Distance"], *chart(DISTANCE)],
    "distances right below": [*chart(corner="Flow"), *chart(DISTANCE, corner="Distance")],
    "distances above": [["Distances (m)"], *chart(DISTANCE), ["Trips"], *CLEAN],
    "distances beside": beside([["Flow"], *CLEAN], [["Distance"], *chart(DISTANCE)]),
    "costs below": [["From-to chart"], *CLEAN, [], ["Yearly cost"], *chart(2 * FLOW)],
    "another list below": [*CLEAN, [], ["Department", "Area"], *([name, 30] for name in NAMES)],
}
UNLABELLED = {
    "clean": BARE,
    "title": [["Flows"], *BARE],
    "metadata": [["Year:", 2027], *BARE],
    "size line": [[4], *BARE],
    "blanks": blanks(BARE),
    "dashes": blanks(BARE, "-"),
    "text on the diagonal": with_diagonal(BARE, "x"),
    "blanks under a title": [["Flows"], [], *blanks(BARE)],
    "empty rows": spaced(BARE),
    "empty column": [[*row[:2], None, *row[2:]] for row in BARE],
    "notes beside": beside(BARE, NOTES),
    "indented": [[], *([None, *row] for row in BARE)],
    "a list beside": beside(BARE, [["Dock", "Gate", "Cars"], ["North", "West", 8]]),
    "totals": [row[1:] for row in with_totals(CLEAN)[1:]],
    "total row": [*BARE, FLOW.sum(axis=0).tolist()],
    "distances below": [["Flow"], *BARE, ["Distance"], *DISTANCE.tolist()],
    "distances beside": beside([["Flow"], *BARE], [["Distance"], *DISTANCE.tolist()]),
}


@pytest.mark.parametrize("form", LABELLED)
def test_a_labelled_chart(csv, form):
    assert flows_in(csv(LABELLED[form])).tolist() == [BARE]


@pytest.mark.parametrize("form", UNLABELLED)
def test_a_chart_without_labels(csv, form):
    assert flows_in(csv(UNLABELLED[form]), None).tolist() == [BARE]


def test_all_forms_as_sheets_of_a_workbook(tmp_path):
    forms = {k: v for k, v in LABELLED.items() if k != "header without a corner"}
    path = write_xlsx(
        tmp_path / "all.xlsx", {f"S{k}": rows for k, rows in enumerate(forms.values())}
    )
    found = inspect(flow=[f"{path}:S{k}" for k in range(len(forms))])
    order = [found.departments.index(name) for name in NAMES]
    assert found.flow[:, order][:, :, order].tolist() == [BARE] * len(forms)


@pytest.mark.parametrize(
    "names",
    [
        ("007", "7", "07", "70"),
        ("1", "2", "3", "4"),
        ("0", "1", "2", "3"),
        ("110", "120", "135", "210"),
        ("1.1", "1.10", "1.2", "2"),
        ("A", "E", "I", "O"),
        ("From", "To", "Volume", "Year"),
        ("a", "A", "b", "B"),
        ("NA", "null", "inf", "TRUE"),
        ("O_MC", "O-MC", "SA W", "SAW"),
        ("Säge", "Łódź", "焊接", "Đ/CHẤT"),
        ("Total assembly", "Sum line", "=1+1", "a,b"),
    ],
)
@pytest.mark.parametrize("zero", [0, None])
def test_names_stay_as_typed(csv, names, zero):
    assert flows_in(csv(blanks(chart(names=names), zero)), names).tolist() == [BARE]


def test_a_spreadsheet_dropped_the_zeros_of_one_007(tmp_path):
    names = ("007", "010", "A", "B")
    rows = chart(names=names)
    rows[0][1], rows[2][0] = 7, 10
    assert flows_in(write_xlsx(tmp_path / "a.xlsx", rows), names).tolist() == [BARE]


def test_merged_cells(tmp_path):
    wide = [[row[0], *(x for cell in row[1:] for x in (cell, None))] for row in CLEAN]
    merged = [f"{a}{r}:{b}{r}" for r in range(2, 7) for a, b in ("BC", "DE", "FG", "HI")]
    path = write_xlsx(tmp_path / "a.xlsx", [["Trips"], *wide], ["A1:I1", *merged])
    assert flows_in(path).tolist() == [BARE]
    with pytest.raises(InputError, match="cell C2 is merged over several pairs"):
        flows_in(write_xlsx(tmp_path / "b.xlsx", CLEAN, ["C2:D2"]))


def test_a_department_that_only_sends_or_only_receives(csv):
    path = csv(",Saw,Mill,Out\nIn,4,1,\nSaw,,3,1\nMill,,,4\n")
    flow = flows_in(path, ("In", "Saw", "Mill", "Out"))
    assert flow.tolist() == [[[0, 4, 1, 0], [0, 0, 3, 1], [0, 0, 0, 4], [0, 0, 0, 0]]]


def test_a_department_without_any_flow_is_kept(csv):
    rows = [[*CLEAN[0], "Store"], *CLEAN[1:], ["Store"]]
    assert flows_in(csv(rows), (*NAMES, "Store"))[0, :4, :4].tolist() == BARE


@pytest.mark.parametrize("half", [np.triu, np.tril])
@pytest.mark.parametrize("zero", [0, None, "-"])
@pytest.mark.parametrize("labels", [True, False])
def test_one_triangle(csv, half, zero, labels):
    def file(values):
        return csv(blanks(chart(values) if labels else values.tolist(), zero))

    assert inspect(distance=file(half(DISTANCE))).distance.tolist() == DISTANCE.tolist()
    assert inspect(flow=file(half(FLOW))).flow.tolist() == [half(FLOW).tolist()]


@pytest.mark.parametrize(
    "text",
    [
        "0\n1,0\n2,1,0\n3,2,1,0\n",
        "1\n2,1\n3,2,1\n",
        "Distances\n,1,2,3\n,,1,2\n,,,1\n",
        ",B,C,D\nA,1,2,3\nB,,1,2\nC,,,1\n",
        ",A,B,C\nB,1\nC,2,1\nD,3,2,1\n",
        ",1,2,3\n,,1,2\n,,,1\n",
        "A,B,C,D\n,1,2,3\n,,1,2\n,,,1\n",
        "A,,1,2,3\nB,,,1,2\nC,,,,1\nD,,,,\n",
        "A\nB,1\nC,2,1\nD,3,2,1\n",
        "x,1,2,3\n,x,1,2\n,,x,1\n,,,x\n",
    ],
)
def test_a_triangle_cut_to_its_shape(csv, text):
    assert inspect(distance=csv(text)).distance.tolist() == DISTANCE.tolist()


def test_a_blank_distance_is_zero_and_reported(csv):
    rows = chart(DISTANCE)
    rows[1][3] = None
    assert inspect(distance=csv(rows)).distance[0].tolist() == [0, 1, 0, 3]
    assert "from 'Saw' to 'Weld' is not given" in warnings_of(distance=csv(rows))


def test_a_first_row_that_equals_the_first_column(csv):
    assert inspect(distance=csv(DISTANCE.tolist())).distance.tolist() == DISTANCE.tolist()
    path = csv(blanks(DISTANCE.tolist()))
    with pytest.raises(InputError, match=r"cell A1.*--labels both or --labels none"):
        inspect(distance=path)
    assert inspect(distance=path, labels="none").distance.tolist() == DISTANCE.tolist()
    assert inspect(distance=path, labels="both").locations == ("1", "2", "3")


def changed(rows, r, c, value):
    rows = [row[:] for row in rows]
    rows[r][c] = value
    return rows


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (changed(CLEAN, 1, 2, "1O"), "cell C2 holds '1O', which is not a number"),
        (changed(BARE, 1, 2, "many"), "cell C2 holds 'many'"),
        (changed(CLEAN, 1, 2, "NaN"), "cell C2 holds 'NaN'"),
        (changed(CLEAN, 1, 2, "#REF!"), "cell C2 holds '#REF!'"),
        (changed(CLEAN, 4, 0, "Saw"), "cell A5 is a duplicate of the row name 'Saw'"),
        (changed(CLEAN, 0, 4, "Saw"), "cell E1 is a duplicate of the column name 'Saw'"),
        (changed(CLEAN, 4, 0, "Paintt"), "A5: the row 'Paintt' has no column.*--labels position"),
        (changed(CLEAN, 2, 0, None), "cell A3 is empty, but its row has values"),
        (changed(CLEAN, 0, 2, None), "cell C. holds a number, but its column has no name"),
        ([*CLEAN[:2], [*CLEAN[2], 8], *CLEAN[3:]], "cell F3 holds a number"),
        (BARE[:3], "3 rows and 4 columns"),
        ([BARE[0], BARE[1][:3], *BARE[2:]], "row 2 has fewer values"),
        (",A,B,C\nA,0,1,2\nB,1,0,1\nC,2,", "cut off in line 4"),
        ([CLEAN[0]], "has no flow table"),
        ([["Forklift"], *CLEAN, [], ["Crane"], *CLEAN], r"several tables.*table.csv:A2:E6"),
    ],
)
def test_a_doubt_names_the_cell(csv, rows, message):
    with pytest.raises(InputError, match=message):
        inspect(flow=csv(rows))


def test_options_settle_a_misspelt_label(csv):
    path = csv(changed(CLEAN, 4, 0, "Paintt"))
    assert inspect(flow=path, labels="position").flow.tolist() == [BARE]
    assert len(inspect(flow=path, labels="distinct").departments) == 5


def test_a_range_picks_one_table(csv):
    path = csv([["Forklift"], *chart(2 * FLOW), [], ["Crane"], *CLEAN])
    assert flows_in(f"{path}:A9:E13").tolist() == [BARE]


def test_tables_titled_by_period(csv):
    path = csv([["Flows in 2027"], *CLEAN, [], ["Flows in 2028"], *chart(2 * FLOW)])
    assert inspect(flow=path).periods == ("2027", "2028")
    assert flows_in(path).tolist() == [BARE, (2 * FLOW).tolist()]


def test_warnings(csv):
    assert warnings_of(flow=csv(with_totals(CLEAN))) == ""
    assert "C2 (1200000)" in warnings_of(flow=csv(changed(CLEAN, 1, 2, 1200000)))
    assert "total in F2" in warnings_of(flow=csv(changed(with_totals(CLEAN), 1, 5, 99)))
    assert "'SA W' and 'SAW'" in warnings_of(flow=csv(chart(names=("SA W", "SAW", "A", "B"))))
    assert "'Weld', 'Paint'" in warnings_of(flow=csv(CLEAN[:3]))


@settings(max_examples=300)
@given(st.data())
def test_quirks_together_give_the_clean_chart(data):
    def maybe():
        return data.draw(st.booleans())

    n = data.draw(st.integers(3, 7))
    rng = np.random.default_rng(data.draw(st.integers(0, 10**6)))
    flow = rng.integers(1, 90, (n, n)) * (rng.random((n, n)) < 0.6) * (1 - np.eye(n, dtype=int))
    flow[0, 1] = flow[2, 0] = 91
    names = [data.draw(st.sampled_from(["Shop {}", "M{}", "00{}"])).format(k) for k in range(n)]
    rows = chart(flow, names, data.draw(st.sampled_from([None, "From/To", "Dept"])))
    rows = with_totals(rows) if maybe() else rows
    rows[1 : n + 1] = [rows[k + 1] for k in rng.permutation(n)] if maybe() else rows[1 : n + 1]
    rows = blanks(rows, data.draw(st.sampled_from([0, None, "-"])))
    rows = spaced(rows) if maybe() else rows
    rows = beside(rows, NOTES) if maybe() else rows
    rows = [["Weekly trips"], *[[]] * maybe(), *rows] if maybe() else rows
    rows = [*rows, [], ["Distances"], *chart(DISTANCE)] if maybe() else rows
    rows = [[None, *row] for row in rows] if maybe() else rows
    (table,) = flow_tables(tables_in(Sheet("file", None, rows, Reading())))
    square = table.read("flows")
    order = [square.names.index(name) for name in names]
    assert len(square.names) == n
    assert square.values[order][:, order].tolist() == flow.tolist()
