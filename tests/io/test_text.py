"""Encodings, separators and the ways of writing a number."""

import pytest

from dflpb import InputError
from dflpb._base.names import in_time_order
from dflpb._io.cells.values import parse_number
from dflpb.inputs import inspect
from tests.io.files import FLOW, as_text, chart, flows_in, warnings_of, write_text, write_xlsx

WESTERN = ("Säge", "Fräse", "Lackierung", "Prüfung")
POLISH = ("Cięcie", "Łączenie", "Spawalnia główna", "Wysyłka części")


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        *((name, WESTERN) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        ("utf-32", WESTERN),
        ("cp1252", WESTERN),
        ("cp1250", POLISH),
        ("cp1251", ("Склад сырья", "Сварка", "Покраска", "Сборочный цех")),
        ("cp932", ("受け入れ", "プレス加工", "塗装ライン", "組み立て")),
    ],
)
def test_encodings(tmp_path, encoding, names):
    path = write_text(tmp_path / "a.csv", chart(names=names), encoding)
    assert flows_in(path, names).tolist() == [FLOW.tolist()]
    assert ("--encoding" in warnings_of(flow=path)) == encoding.startswith("cp")


def test_a_stated_encoding(tmp_path):
    path = write_text(tmp_path / "a.csv", chart(names=WESTERN), "cp850")
    assert inspect(flow=path, encoding="cp850").departments == WESTERN
    with pytest.raises(InputError, match="line 1 is not utf-8 text"):
        inspect(flow=path, encoding="utf-8")
    with pytest.raises(InputError, match="not a known text encoding"):
        inspect(flow=path, encoding="klingon")


@pytest.mark.parametrize("separator", [",", ";", "\t", "|", ", ", " ", "   "])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_separators_and_line_ends(csv, separator, end):
    text = as_text(chart(), separator).replace("\n", end)
    assert flows_in(csv(text)).tolist() == [FLOW.tolist()]
    assert flows_in(csv(as_text(FLOW.tolist(), separator)), None).tolist() == [FLOW.tolist()]


@pytest.mark.parametrize(
    "text",
    [
        ",A,B\nA,0,1234.5\nB,2,0\n",
        ',A,B\nA,0,"1,234.5"\nB,2,0\n',
        ',A,B\nA,0,"1234,5"\nB,2,0\n',
        ";A;B\nA;0;1.234,5\nB;2,0;0\n",
        ";A;B\nA;0;1 234,50\nB;2;0\n",
        ";A;B\nA;0;1\u202f234,5\nB;2;0\n",
        ";A;B\nA;0;1'234.5\nB;2;0\n",
        "Flows, 2027\n;A;B\nA;0;1234,5\nB;2,000;0\n",
        "sep=:\n:A:B\nA:0:1234.5\nB:2:0\n",
        "0,0 1234,5\n2,0 0,0\n",
        "0,0;1234,5\n2,0;0,0\n",
        ",A,B\nA,0,1.2345E3\nB,+2,0\n",
        ",A,B\nA,0,1234.5 kg\nB,2kg,0\n",
        ',"A" ,"B" \nA,$0,"$1,234.50"\nB,２,0\n',
        "|   | A | B |\n|---|---|---|\n| A | 0 | 1234.5 |\n| B | 2 | 0 |\n",
    ],
)
def test_numbers_as_people_write_them(csv, text):
    assert inspect(flow=csv(text)).flow.tolist() == [[[0, 1234.5], [2, 0]]]


@pytest.mark.parametrize(
    ("text", "point", "comma"), [("1.234", 1.234, 1234), ("1,234", 1234, 1.234)]
)
def test_decimals_or_thousands(csv, tmp_path, text, point, comma):
    rows = chart([[0, 0], [2, 0]], "AB")
    rows[1][2] = text
    for path in (csv(as_text(rows, ";")), write_xlsx(tmp_path / "a.xlsx", rows)):
        with pytest.raises(InputError, match=r"cell C2 holds.*--decimal comma or --decimal point"):
            inspect(flow=path)
        assert inspect(flow=path, decimal="point").flow[0, 0, 1] == point
        assert inspect(flow=path, decimal="comma").flow[0, 0, 1] == comma


def test_thousands_that_the_table_shows_are_read_and_reported(csv):
    for text in (',A,B\nA,0,"1,200"\nB,2,0\n', ";A;B\nA;0;1.200\nB;2;0\n"):
        assert inspect(flow=csv(text)).flow[0, 0, 1] == 1200
        assert "--decimal" in warnings_of(flow=csv(text))


@pytest.mark.parametrize(
    ("text", "value"),
    [("−5", -5), ("(5)", -5), ("5-", -5), ("12,34,567", 1234567), ("9007199254740993", 2**53 + 1)],
)
def test_signs_and_large_numbers(text, value):
    assert parse_number(text).point == value


@pytest.mark.parametrize(
    "text", ["1,2,3", "1 2", "10²", "1e999", "--5", "5k", "30M", "1.2.3", "1/2"]
)
def test_what_is_no_number(text):
    assert parse_number(text) is None


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",A,B\nA,0,5 m\nB,2 ft,0\n", "use one unit"),
        (",A,B\nA,0,5%\nB,2,0\n", "percentage"),
        (',A,B\nA,0,"5\nB,2,0\n', "row 2 opens a quotation mark"),
        ("", "the file is empty"),
        (" \n\n", "the file is empty"),
        ("%PDF-1.7", "is a PDF"),
        ("<html><table>", "web page"),
        ("a\x01\x02b", "neither text nor a workbook"),
    ],
)
def test_refusals(csv, text, message):
    with pytest.raises(InputError, match=f"table.csv.*{message}"):
        inspect(flow=csv(text))


@pytest.mark.parametrize(
    "periods",
    [
        ["2", "9", "10"],
        ["Year 2", "Year 10"],
        ["Q4 2027", "Q1 2028", "Q2 2028"],
        ["2027-12-01", "2028-01-15"],
        ["Nov 2027", "February 2028", "May 2028"],
    ],
)
def test_periods_are_put_in_the_order_of_time(periods):
    assert in_time_order(periods[::-1]) == periods


@pytest.mark.parametrize(
    "periods", [["Now", "Later"], ["Dec", "Jan"], ["02/01/2027", "01/02/2027"]]
)
def test_periods_in_doubt_keep_their_order(periods):
    assert in_time_order(periods) == periods
    assert in_time_order(periods[::-1]) == periods[::-1]
