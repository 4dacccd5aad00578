"""`mcc report`, and the dBase structures of A.006 Annex C."""

import csv
import json

import pytest
from dbfread import DBF
from typer import Typer
from typer.testing import CliRunner

from mcc.cli.report import command
from mcc.reports.formats.dbase import write_dbase
from mcc.reports.report_parts import ReportError, Table
from tests.support.archived import ArchivedMcc
from tests.support.command import mcc
from tests.support.desk import FRANCE, doppler, epirb, plain

ALERT_STRUCTURE = """MCC_ID N 4 0, BEACON_LOC C 11 0, BEACON_ID C 15 0, SAT N 3 0, CALC_TCA N 9 0,
IN_MSG N 5 0, FROM N 4 0, RX_TIME N 9 0, MCC_TPC N 9 0, DISP C 2 0, OUT_MSG N 5 0, TX_TIME N 9 0,
SIT N 3 0, DEST C 4 0, A_MCC C 4 0, A_LAT N 7 3, A_LON N 8 3, B_MCC C 4 0, B_LAT N 7 3,
B_LON N 8 3, LOCAL L 1 0, E_MCC C 4 0, E_LAT N 7 3, E_LON N 8 3, A_TYPE C 1 0, COMMENTS C 8 0"""
LUT_STRUCTURE = """LUT_ID N 4 0, SAT N 3 0, ORBIT_NO N 5 0, LUT_AOS N 9 0, LUT_LOS N 9 0,
LUT_TPC N 9 0, NIL C 1 0, NUM_406 N 4 0, NUM_UNLOC N 4 0, COMMENTS C 8 0"""
ALERT_COLUMNS = [field.split()[0] for field in ALERT_STRUCTURE.split(",")]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    with ArchivedMcc(tmp_path_factory.mktemp("centre")) as centre:
        centre.take(plain(epirb()), "Hello")
        centre.take(doppler(epirb(), FRANCE, (-45.678, -123.456), minutes=1440))
    return centre.folder


@pytest.fixture(autouse=True)
def keep_the_test_runs_priority(monkeypatch):
    monkeypatch.setattr("os.nice", lambda _: 0)


def report(*words):
    app = Typer()
    app.command()(command)
    return CliRunner().invoke(app, list(map(str, words)))


def opened(name, folder, file):
    assert report(name, folder, "--format", "dbf", "--out", file).exit_code == 0
    return DBF(file)


def structure(table):
    return [[f.name, f.type, str(f.length), str(f.decimal_count)] for f in table.fields]


def test_csv_is_one_plain_table(folder):
    done = mcc("report", "alert-summary", folder, "--format", "csv")
    header, *rows = csv.reader(done.stdout.splitlines())
    assert (done.returncode, done.stderr, header) == (0, "", ALERT_COLUMNS)
    assert [row[9] for row in rows] == ["PV", "PP", "PP"]
    assert rows[1][18:20] == ["-45.678", "-123.456"]


def test_with_no_store_yet_there_is_only_the_header(tmp_path):
    (tmp_path / "mcc.toml").write_text('mcc = "FMCC"\n')
    done = report("alert-summary", tmp_path, "--format", "csv")
    assert (done.exit_code, done.stdout) == (0, ",".join(ALERT_COLUMNS) + "\n")
    assert [each.name for each in tmp_path.iterdir()] == ["mcc.toml"]


def test_a_damaged_store_is_an_error_and_leaves_no_file(tmp_path):
    with ArchivedMcc(tmp_path) as centre:
        store = centre.settings.store.path
    store.write_bytes(b"not a database" * 1000)
    done = report("alert-summary", tmp_path, "--format", "csv", "--out", tmp_path / "out.csv")
    assert (done.exit_code, type(done.exception)) == (1, SystemExit)
    assert not list(tmp_path.glob("out*"))


def test_the_list_of_reports_can_be_json():
    listed = [json.loads(line) for line in report("--json").stdout.splitlines()]
    assert "Annex C" in {each["name"]: each["title"] for each in listed}["alert-summary"]


def test_until_includes_its_day(folder):
    done = report("alert-summary", folder, "--until", "2025-03-10", "--json")
    assert [json.loads(line)["DISP"] for line in done.stdout.splitlines()] == ["PV"]


def test_json_html_and_text(folder):
    whole = json.loads(report("commissioning", folder, "--format", "json").stdout)
    assert [table["name"] for table in whole["tables"]] == ["results", "sits"]
    assert '<td class="pass">' in report("commissioning", folder, "--format", "html").stdout
    text = report("commissioning", folder, "--table", "sits").stdout
    assert ("Narrative" in text, "5.2.1.1" in text) == (True, False)


@pytest.mark.parametrize(
    ("name", "options", "status", "words"),
    [
        ("nonsense", [], 2, "alert-summary"),
        ("alert-summary", ["--since", "soon"], 2, "--since"),
        ("alert-summary", ["--until", "9999-12-31"], 2, "--until"),
        ("alert-summary", ["--since", "2025-03-11", "--until", "2025-03-01"], 2, "before"),
        ("alert-summary", ["--format", "dbf"], 2, "--out"),
        ("alert-summary", ["--table", "other"], 1, "alerts"),
        ("alert-summary", ["--out", "no/such/folder/file"], 1, "no/such"),
    ],
)
def test_bad_arguments(folder, name, options, status, words):
    done = report(name, folder, *options)
    assert (done.exit_code, words in done.stderr) == (status, True)


def test_a_folder_without_settings_is_an_error(tmp_path):
    done = report("alert-summary", tmp_path)
    assert (done.exit_code, "mcc.toml" in done.stderr) == (2, True)


def test_the_alert_summary_in_dbase(folder, tmp_path):
    table = opened("alert-summary", folder, tmp_path / "alerts")
    assert structure(table) == [field.split() for field in ALERT_STRUCTURE.split(",")]
    first, second, _ = table
    assert [first[name] for name in ("CALC_TCA", "A_LAT", "LOCAL")] == [250691200, None, None]
    assert [second[name] for name in ("B_LAT", "B_LON", "LOCAL")] == [-45.678, -123.456, True]


def test_the_other_summaries_in_dbase(folder, tmp_path):
    table = opened("lut-summary", folder, tmp_path / "luts.dbf")
    assert structure(table) == [field.split() for field in LUT_STRUCTURE.split(",")]
    assert [(row["SAT"], row["LUT_AOS"]) for row in table] == [(216, None), (12, None)]
    (row,) = opened("non-alert-summary", folder, tmp_path / "other.dbf")
    assert (row["SIT"], row["COMMENTS"]) == (None, "NON-SIT")


@pytest.mark.parametrize(
    ("kind", "value"), [("N(4,0)", 10_000), ("N(7,3)", -100.0), ("C(4)", "USMCC"), ("C(4)", "海")]
)
def test_a_value_that_does_not_fit_dbase_is_refused(tmp_path, kind, value):
    with pytest.raises(ReportError, match=r"row 1: .* does not fit"):
        write_dbase(tmp_path / "a.dbf", Table("t", "", ["WIDE"], [[value]], dbase=[kind]))
    assert not list(tmp_path.iterdir())
