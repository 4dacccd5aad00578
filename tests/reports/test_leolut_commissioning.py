"""T.005 Annex C, from files typed to Annex E and from SIT text."""

from dataclasses import replace

import pytest

from mcc.beacon import Identity, Protocol, decode, encode
from mcc.reports import parts_of
from mcc.reports.report_parts import Attachment, NotAvailable, ReportError, Request
from tests.support.archived import ArchivedMcc
from tests.support.desk import FRANCE, ITALY, LUT, at, doppler, east, epirb, north, plain

ID = "9C6000000000001"
BEACON = f"01,TOULOUSE,{ID},+46.500,+002.000,TEST,FRA, , , , , "
MESSAGE = encode(Protocol.ORBITOGRAPHY, 227, Identity(station="TLSE"))
REFERENCE = decode(MESSAGE).hex_id
SETTINGS = f"""
[qms.beacons.{REFERENCE}]
name = "Toulouse"
latitude = 46.5
longitude = 2.0
systems = ["leo"]
outages = [{{since = 2025-03-11T00:00:00}}]
"""


def line(km=1.0, *, side="A", points=8, cta=10, span=(-200, 200), sources="S", **more):
    """The correct side lies `km` north of the beacon, in an ellipse of 4 by 2 km."""
    its = {"hex_id": ID, "tca": "1205", "los": "1212", "sent": "1215", "heading": 0} | more
    near, far = (
        f"{place[0]:+07.3f},{place[1]:+08.3f},{cta:+05.1f},{its['heading']:03},004.0,002.0"
        for place in (north(FRANCE, km), ITALY)
    )
    a, b = (near, far) if side == "A" else (far, near)
    return (
        f"2271,TOULOUSE,{its['hex_id']}, ,012,25069{its['tca']}, ,250691200,25069{its['los']},0, ,"
        f"00001,25069{its['sent']},{span[0]:+05},{span[1]:+05},{a},+12000.0,{b},90,{points:04},4,"
        f"{sources}, , , "
    )


@pytest.fixture(scope="module")
def empty(tmp_path_factory):
    with ArchivedMcc(tmp_path_factory.mktemp("empty")) as mcc:
        yield mcc


@pytest.fixture
def report(empty, tmp_path):
    def run(lines, beacons=(BEACON,), encoding="ascii", **options):
        paths = [tmp_path / "solutions.csv", tmp_path / "beacons.csv"]
        for path, rows in zip(paths, (lines, beacons), strict=True):
            path.write_text("\n".join(rows), encoding)
        return empty.report("leolut-commissioning", inputs=paths, **options)

    return run


def result(tables, test, solutions=None, channel="SARP"):
    wanted = channel, test, solutions
    (row,) = (r for r in tables["results"] if (r["Channel"], r["Test"], r["Solutions"]) == wanted)
    verdict = "absent" if isinstance(row["Result"], NotAvailable) else row["Result"]
    return row["M"], row["N"], verdict


@pytest.mark.parametrize(
    ("quality", "points", "km", "least"),
    [
        ("nominal", 8, 5, 95),
        ("nominal", 8, 10, 98),
        ("marginal", 3, 5, 60),
        ("marginal", 3, 20, 80),
        ("minimum point", 2, 5, 60),
        ("minimum point", 2, 20, 80),
    ],
)
def test_location_accuracy(report, quality, points, km, least):
    inside, outside = (line(km + off, points=points, sources="SGC") for off in (-0.1, 0.1))
    for good, verdict in (least, "pass"), (least - 1, "fail"):
        tables = report([inside] * good + [outside] * (100 - good))
        assert result(tables, f"Within {km} km", quality, "SARP/GEOSAR") == (good, 100, verdict)


@pytest.mark.parametrize(
    ("solution", "quality"),
    [
        ({"points": 4}, "nominal"),
        ({"points": 3}, "marginal"),
        ({"points": 2}, "marginal"),
        ({"cta": 1}, "nominal"),
        ({"cta": 0.9}, "marginal"),
        ({"cta": -20}, "nominal"),
        ({"cta": -20.1}, "marginal"),
        ({"span": (-1, 200)}, "nominal"),
        ({"span": (1, 200)}, "marginal"),
        ({"span": (-200, -1)}, "marginal"),
    ],
)
def test_nominal_or_marginal(report, solution, quality):
    assert result(report([line(**solution)]), "Within 5 km", quality) == (1, 1, "pass")


@pytest.mark.parametrize(("quality", "points", "least"), [("nominal", 8, 90), ("marginal", 3, 60)])
def test_ambiguity_resolution(report, quality, points, least):
    right, wrong = (line(side=side, points=points, tca="1100") for side in "AB")
    for good, verdict in (least, "pass"), (least - 1, "fail"):
        tables = report([right] * good + [wrong] * (100 - good) + [line(points=points)] * 2)
        found = result(tables, "Ambiguity resolution", f"{quality}, global mode")
        assert found == (good, 100, verdict)
        assert result(tables, "Ambiguity resolution", quality)[:2] == (good + 2, 102)


def test_minimum_point_solutions_are_marginal_except_for_ambiguity(report):
    tables = report([line(points=2, sources="GC")])
    assert result(tables, "Within 5 km", "marginal", "SARR/GEOSAR") == (1, 1, "pass")
    assert result(tables, "Ambiguity resolution", "marginal", "SARR/GEOSAR")[2] == "absent"
    assert result(tables, "Inside the error ellipse", "marginal", "SARR/GEOSAR")[2] == "reported"


@pytest.mark.parametrize(
    ("inside", "verdict"), [(40, "fail"), (41, "pass"), (59, "pass"), (60, "fail")]
)
def test_error_ellipse(report, inside, verdict):
    within = [line(3.9)] * (inside - 1) + [line(1.9, heading=90)]
    beyond = [line(4.1)] * (99 - inside) + [line(2.1, heading=90)]
    tables = report(within + beyond)
    assert result(tables, "Inside the error ellipse", "nominal") == (inside, 100, verdict)


@pytest.mark.parametrize(
    ("sources", "channel", "points", "quality", "least"),
    [
        ("S", "SARP", 8, "nominal", 1000),
        ("G", "SARR", 8, "nominal", 50),
        ("SG", "SARP/SARR", 8, "nominal", 100),
        ("SC", "SARP/GEOSAR", 8, "nominal", 100),
        ("GC", "SARR/GEOSAR", 8, "nominal", 100),
        ("GC", "SARR/GEOSAR", 2, "minimum point", 100),
    ],
)
def test_sample_size(report, sources, channel, points, quality, least):
    for count, verdict in (least, "pass"), (least - 1, "fail"):
        tables = report([line(sources=sources, points=points)] * count)
        assert result(tables, "Sample size", quality, channel) == (None, count, verdict)


@pytest.mark.parametrize(("points", "verdict"), [(5, "pass"), (4, "fail")])
def test_throughput(report, points, verdict):
    # 450 s hold ten bursts, and the mean of 10/10 and 5/10 is 0.75.
    lines = [line(sources="G", span=(-200, 250), points=count) for count in (10, points)]
    assert result(report(lines), "Beacon message throughput", None, "SARR") == (None, 2, verdict)


@pytest.mark.parametrize(("late", "verdict"), [(1, "pass"), (2, "fail")])
def test_processing_time_is_of_each_pass_s_last_message(report, late, verdict):
    def of_pass(number, minutes):
        return line(los=f"{at(number):%H%M}", sent=f"{at(number + minutes):%H%M}")

    lines = [of_pass(number, 15 if number < late else 14) for number in range(100)]
    tables = report([*lines, of_pass(0, 1)])
    assert result(tables, "Processing time under 15 min", None, "all") == (100 - late, 100, verdict)
    assert list(tables["processing-time"][0].values()) == ["2271", 14, 14, 15]


def test_histograms_and_large_errors(report):
    nominal = [line(km) for km in (0, 1.9, 2.1, 19.9, 20.1)]
    tables = report(nominal + [line(km, points=3, side="B") for km in (5.1, 49.9, 50.1)])
    assert list(tables["histogram-nominal"][0].values())[2:] == [2, 1, *[0] * 7, 1, 1]
    assert list(tables["histogram-marginal"][0].values())[2:] == [0, 1, *[0] * 7, 1, 1]
    assert [(row["Error (km)"], row["Correct side"]) for row in tables["large-errors"]] == [
        (pytest.approx(20.1, abs=0.11), "A"),
        (pytest.approx(50.1, abs=0.11), "B"),
    ]


def test_what_is_left_out_is_counted(report):
    lines = [line(hex_id="0000000000000001"), line(hex_id="A" * 15), line(sources="G")]
    tables = report(lines, [BEACON.replace("TEST", "ORBI")])
    assert [row["Solutions"] for row in tables["left-out"]] == [1, 1, 1]
    assert tables["beacons"] == []


def test_a_moved_beacon_is_judged_by_where_it_was(report):
    earlier = f"01,PARIS,{ID},+48.800,+002.300,TEST,FRA,250680000,250682359, , , "
    later = f"02,TOULOUSE,{ID},+46.500,+002.000,TEST,FRA,250690000,250692359, , , "
    assert [row["Location"] for row in report([line()], [earlier, later])["beacons"]] == [
        "TOULOUSE"
    ]


def test_the_lut_and_the_period_select_from_files(report):
    lines = [line(), line(tca="1100"), line().replace("2271", "2272")]
    tables = report(lines, lut="2271", since=at(0))
    assert result(tables, "Within 5 km", "nominal") == (1, 1, "pass")


def test_tracking_file(report):
    passes = [f"2271,012,00001,250691200,250691212,{flags},N" for flags in ("Y,Y,Y", "Y,N,N")]
    assert list(report(passes)["tracking"][0].values()) == ["2271", 2, 2, 1, 1]


@pytest.mark.parametrize(
    ("bad", "problem"),
    [
        (line() + ",1", "expected 35 fields, not 36"),
        (line(tca="2505"), r"field 6 \(A Calculated TCA\): expected a time"),
        (line().replace("+43.000", "+93.000"), "field 23 .* from -90 to 90"),
        (line().replace("+43.000", "nan"), "field 23"),
        (line().replace("+43.000", " "), "the B position needs"),
        (line(hex_id="9.6E+14"), "field 3 .* hexadecimal"),
        (line(hex_id=" "), "field 3 .* a blank"),
        (line().replace("2271", "#N/A"), "field 1 "),
        (line(sources="X"), "field 32"),
        (line(span=(5, 4)), "the last data point lies before"),
    ],
)
def test_a_bad_line_is_named(report, bad, problem):
    with pytest.raises(ReportError, match=rf"solutions\.csv, line 3: {problem}"):
        report([line(), "", bad])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_from_a_spreadsheet(report, encoding):
    lines = ["LUT ID;Location", line().replace(",", ";").replace("TOULOUSE", "ÉVRY") + ";", ";;"]
    assert result(report(lines, encoding=encoding), "Within 5 km", "nominal") == (1, 1, "pass")


def test_an_empty_archive_passes_nothing(empty):
    assert empty.report("leolut-commissioning")["results"] == []
    rows = empty.report("leolut-commissioning", lut="2271")["results"]
    assert [row["Result"] for row in rows if isinstance(row["Result"], str)] == ["fail"]


def test_the_archive_and_its_annex_e_files(tmp_path):
    first = doppler(MESSAGE, east(FRANCE, 4.9), ITALY)
    with ArchivedMcc(tmp_path, settings=SETTINGS) as mcc:
        mcc.take(
            first,
            first.replace("/00001 ", "/00002 "),
            doppler(MESSAGE, ITALY, east(FRANCE, 5.1), minutes=100).replace("/+4/", "/-4/"),
            doppler(MESSAGE, FRANCE, ITALY, minutes=200, window=1),
            doppler(MESSAGE, FRANCE, ITALY, minutes=300).replace("/+4/", "/+6/"),
            plain(MESSAGE, minutes=400, spacecraft=12),
            plain(MESSAGE, minutes=410),
            doppler(epirb(), FRANCE, ITALY, minutes=420),
            doppler(MESSAGE, ITALY, ITALY, minutes=720),  # In the beacon's outage.
        )
        tables = mcc.report("leolut-commissioning")
        request = Request(mcc.period(), mcc.now)
        files = {
            tmp_path / part.name: list(part.lines)
            for part in parts_of("leolut-commissioning", request)
            if isinstance(part, Attachment)
        }
        for path, lines in files.items():
            path.write_text("\n".join(lines))
        again = mcc.report("leolut-commissioning", inputs=list(files))
        with pytest.raises(ReportError, match="--lut"):
            list(parts_of("leolut-commissioning", replace(request, lut="Toulouse")))

    assert result(tables, "Within 5 km", "nominal") == (1, 2, "fail")
    assert result(tables, "Within 5 km", "marginal") == (1, 1, "pass")
    assert result(tables, "Within 5 km", "nominal", "SARP/SARR") == (1, 1, "pass")
    assert result(tables, "Ambiguity resolution", "nominal, global mode") == (0, 1, "fail")
    assert result(tables, "Processing time under 15 min", None, "all")[2] == "absent"
    assert tables["left-out"] == [{"LUT": LUT, "Reason": "no Doppler position", "Solutions": 1}]
    assert again == tables
    solutions, beacons = files.values()
    assert len(solutions) == 5
    assert solutions[2] == (
        f"9991, ,{REFERENCE},{MESSAGE},012,250691520, , , ,1, ,00001,250691520, , ,"
        "+46.500,+002.000,+10.0,090,200.0,001.0,+12000.0,+43.000,+012.000, ,090,200.0,001.0,"
        "50,0012,4,S, , ,LOCAL"
    )
    assert beacons == [f"01,Toulouse,{REFERENCE},+46.500,+002.000,ORBI, , , , , , "]
