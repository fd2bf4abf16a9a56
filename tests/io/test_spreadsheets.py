"""xlsx, xls and ods: the same cells from each, and no value made up."""

import io
import zipfile

import pytest

from dflpb import InputError
from dflpb.inputs import inspect
from tests.io.files import FLOW, chart, flows_in, warnings_of, write_text, write_xlsx


def write_xls(path, rows):
    xlwt = pytest.importorskip("xlwt")
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet1")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if cell == "#DIV/0!":
                sheet.row(r).set_cell_error(c, 0x07)
            elif cell is not None:
                sheet.write(r, c, xlwt.Formula(cell[1:]) if str(cell)[0] == "=" else cell)
    book.save(path)
    return path


def write_ods(path, rows, repeats=1):
    def cell(value):
        if value is None:
            return "<table:table-cell/>"
        if value == "#DIV/0!":
            form = 'office:value-type="string" office:string-value="" calcext:value-type="error"'
        elif str(value)[0] == "=":
            return f'<table:table-cell table:formula="of:{value}"/>'
        elif isinstance(value, str):
            form = 'office:value-type="string"'
        else:
            form = f'office:value-type="float" office:value="{value}"'
        form += f' table:number-columns-repeated="{min(repeats, 16384)}"'
        return f"<table:table-cell {form}><text:p>{value}</text:p></table:table-cell>"

    start = f'<table:table-row table:number-rows-repeated="{repeats}">'
    body = "".join(f"{start}{''.join(map(cell, row))}</table:table-row>" for row in rows)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            "<office:document-content><office:body><office:spreadsheet>"
            f'<table:table table:name="Sheet1">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return path


def patched(path, old, new):
    """The workbook with a piece of its first sheet's XML replaced."""
    with (
        zipfile.ZipFile(io.BytesIO(path.read_bytes())) as source,
        zipfile.ZipFile(path, "w") as target,
    ):
        for name in source.namelist():
            content = source.read(name)
            assert old in content or not name.endswith("sheet1.xml")
            target.writestr(name, content.replace(old, new) if "sheet1" in name else content)
    return path


WRITERS = {"xlsx": write_xlsx, "xls": write_xls, "ods": write_ods}


def with_cell(value):
    rows = [["Trips"], *chart()]
    rows[2][2] = value
    return rows


@pytest.mark.parametrize("kind", WRITERS)
def test_each_format_whatever_its_suffix(tmp_path, kind):
    path = WRITERS[kind](tmp_path / "mislabelled.csv", with_cell("12,0"))
    assert flows_in(path).tolist() == [FLOW.tolist()]
    path.write_bytes(path.read_bytes()[:600])
    with pytest.raises(InputError, match=r"mislabelled.csv: the workbook is .*damaged"):
        inspect(flow=path)


def test_text_under_a_workbook_suffix(tmp_path):
    assert flows_in(write_text(tmp_path / "a.xlsx", chart())).tolist() == [FLOW.tolist()]


@pytest.mark.parametrize("kind", WRITERS)
@pytest.mark.parametrize(
    ("value", "message"),
    [("=6*2", "a formula with no stored value"), ("#DIV/0!", "the spreadsheet error #DIV/0!")],
)
def test_an_unknown_value_is_no_zero(tmp_path, kind, value, message):
    path = WRITERS[kind](tmp_path / f"a.{kind}", with_cell(value))
    with pytest.raises(InputError, match=f"a.{kind}, sheet 'Sheet1', cell C3 holds {message}"):
        inspect(flow=path)


def test_stored_values_of_formulas(tmp_path):
    def stored(value):
        path = write_xlsx(tmp_path / "a.xlsx", with_cell("=6*2"))
        content = zipfile.ZipFile(path).read("xl/worksheets/sheet1.xml")
        empty = next(form for form in (b"<v/>", b"<v />", b"<v></v>") if form in content)
        return patched(path, empty, b"<v>%d</v>" % value)

    assert flows_in(stored(12)).tolist() == [FLOW.tolist()]
    with pytest.raises(InputError, match="no stored value"):  # what some libraries put there
        inspect(flow=stored(0))


def test_uncalculated_totals_and_notes_do_no_harm(tmp_path):
    rows = [[*row, None, "=1/0"] for row in chart()]
    path = write_xlsx(tmp_path / "a.xlsx", [*rows, ["Total", *["=SUM(B2:B5)"] * 4]])
    assert flows_in(path).tolist() == [FLOW.tolist()]
    assert warnings_of(flow=path) == ""


def test_a_tiny_file_cannot_take_the_process_down(tmp_path):
    far = patched(
        write_xlsx(tmp_path / "a.xlsx", chart()),
        b"</sheetData>",
        b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>',
    )
    for path in (far, write_ods(tmp_path / "a.ods", [[1]], repeats=10**6)):
        with pytest.raises(InputError, match=r"limit|damaged"):
            inspect(flow=path)


def test_an_archive_that_is_no_workbook(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w") as archive:
        archive.writestr("word/document.xml", "<a/>")
    with pytest.raises(InputError, match="an archive, but no workbook"):
        inspect(tmp_path / "a.xlsx")


def test_a_zero_among_stored_values_may_be_a_placeholder(tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", [["=1+1"], *with_cell("=6*2")[1:], [], ["=0"]])
    content = zipfile.ZipFile(path).read("xl/worksheets/sheet1.xml")
    empty = next(form for form in (b"<v/>", b"<v />", b"<v></v>") if form in content)
    patched(patched(path, b"1+1</f>" + empty, b"1+1</f><v>2</v>"), empty, b"<v>0</v>")
    assert "cell C3 is a formula stored as 0, which" in warnings_of(flow=path)
    ods = write_ods(tmp_path / "a.ods", with_cell(12))
    stored = b'office:value-type="float" office:value="12"'
    with zipfile.ZipFile(io.BytesIO(ods.read_bytes())) as old, zipfile.ZipFile(ods, "w") as new:
        for name in old.namelist():
            zero = b'table:formula="of:=6*2" office:value-type="float" office:value="0"'
            new.writestr(name, old.read(name).replace(stored, zero))
    assert "cell C3 is a formula stored as 0" in warnings_of(flow=ods)


def test_a_number_that_is_no_date_on_another_sheet(tmp_path):
    xlwt = pytest.importorskip("xlwt")
    book = xlwt.Workbook()
    sheet, notes = book.add_sheet("Flow"), book.add_sheet("Notes")
    for r, row in enumerate(chart()):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell)
    for r, value in enumerate((20270131, -5, 1e300)):
        notes.write(r, 0, value, xlwt.easyxf(num_format_str="dd/mm/yyyy"))
    book.save(path := tmp_path / "a.xls")
    assert flows_in(path).tolist() == [FLOW.tolist()]


@pytest.mark.parametrize(
    "cells",
    [
        b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>',
        b'<row r="9"><c r="A9" t="s"><v>999</v></c></row>',
        b'<row r="9"><c r="A9" t="e"><v>#SPILL!</v></c></row>',
        b'<row r="9"><c r="A9" t="n"><v>many</v></c></row>',
        b'<row r="9"><c r="A9" t="d"><v>0000-99-99</v></c></row>',
    ],
)
def test_a_strange_cell_on_another_sheet(tmp_path, cells):
    path = write_xlsx(tmp_path / "a.xlsx", {"Notes": [["none"]], "Flow": chart()})
    patched(path, b"</sheetData>", cells + b"</sheetData>")
    for source in (path, f"{path}:Flow"):
        assert flows_in(source).tolist() == [FLOW.tolist()]
    assert warnings_of(flow=f"{path}:Flow") == ""


def test_a_name_with_a_windows_line_break_is_one_department(tmp_path):
    """Excel stores the carriage return as an escape, which python-calamine reads from 0.5.4 on."""
    rows = [[None, "Paint_x000D_\nshop", "Saw"], ["Paint shop", 0, 3], ["Saw", 5, 0]]
    assert inspect(flow=write_xlsx(tmp_path / "a.xlsx", rows)).flow.tolist() == [[[0, 3], [5, 0]]]
