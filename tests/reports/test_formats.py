import csv
import io
import json

from mcc.reports.formats import plain
from mcc.reports.formats.html_page import write_page
from mcc.reports.report_parts import NotAvailable, Plot, Series, Table, ratio
from tests.support.archived import ArchivedMcc
from tests.support.desk import FRANCE, ITALY, START, at, doppler, epirb
from tests.support.desk import plain as unlocated

HOSTILE = "=1+1<script>\x1b[2J"


def tables():
    rows = [(HOSTILE, -1.5, START), ("-12.5", ratio(0, 0, "no passes"), None)]
    return [
        Table("one", "One", ("A", "B", "C"), iter(rows)),
        Table("two", "Two", ("A", "D"), [("x", True)]),
    ]


def written(write, *arguments):
    out = io.StringIO()
    write(out, *arguments)
    return out.getvalue()


def test_csv_keeps_outside_text_as_text_and_names_each_rows_table():
    assert list(csv.reader(io.StringIO(written(plain.write_csv, tables())))) == [
        ["table", "A", "B", "C", "D"],
        ["one", "'=1+1<script> [2J", "-1.5", "2025-03-10T12:00:00Z", ""],
        ["one", "-12.5", "not available: no passes", "", ""],
        ["two", "x", "", "", "true"],
    ]
    assert written(plain.write_csv, tables()[1:]) == "A,D\nx,true\n"


def test_csv_has_no_formula_for_a_spreadsheet_that_splits_at_semicolons():
    table = Table("one", "One", ("A",), [("x;=1+1; and",)])
    assert written(plain.write_csv, [table]) == "A\nx;'=1+1; and\n"


def test_json():
    one, two = json.loads(written(plain.write_json, {"report": "r"}, tables()))["tables"]
    assert one["rows"][1] == {"A": "-12.5", "B": str(NotAvailable("no passes")), "C": None}
    assert two["rows"] == [{"A": "x", "D": True}]


def test_a_terminal_and_a_page_are_not_steered_by_outside_text():
    assert "\x1b" not in written(plain.write_text, "Heading", tables())
    plots = [
        Plot("Bars", "x", "y", [Series("$s", ["a", "$b"], [1, 2])]),
        Plot("None", "x", "y", []),
    ]
    page = written(write_page, "Title", "About", [*tables(), *plots])
    assert "<script>" not in page
    assert page.count("data:image/svg+xml") == 1
    assert "the period has no data" in page


def test_a_period_holds_its_start_and_not_its_end(tmp_path):
    with ArchivedMcc(tmp_path) as mcc:
        mcc.take(unlocated(epirb()), "no SIT", doppler(epirb(), FRANCE, ITALY, minutes=10))
        mcc.command("enter-message", text=unlocated(epirb(serial=2), minutes=10))
        actions = [each.verdict.action for each in mcc.period().observations()]
        assert actions == ["Aw1", "Aw2", "Aw1"]
        (first,) = mcc.period(at(1), at(2)).observations()
        assert [(each.to, each.delivered_at) for each in first.verdict.sent] == [
            ("SPOC-FR", at(1 + 1 / 60))
        ]
        assert list(mcc.period(at(-9), at(1)).records()) == []
