"""The `qms` report, against A.003 2.5 and the sample file of Annex J."""

from datetime import UTC, datetime, timedelta

import pytest
from defusedxml.ElementTree import fromstring

from mcc.reports import parts_of
from mcc.reports.report_parts import Attachment, NotAvailable, Plot, Request
from tests.support.archived import ArchivedMcc
from tests.support.assessed import (
    LAST_DAY,
    MASPALOMAS,
    SETTINGS,
    TOULOUSE,
    assess,
    leolut,
    meolut,
    three_days,
)
from tests.support.qms import FIRST_DAY, NodalMcc

SPACE = "{urn:packet-schema}"
DAY_BEFORE_ENDS = datetime(2021, 5, 25, tzinfo=UTC)


@pytest.fixture(scope="module")
def mcc(tmp_path_factory):
    with ArchivedMcc(tmp_path_factory.mktemp("qms"), settings=SETTINGS) as mcc:
        three_days(mcc)
        yield mcc


def parts(mcc, kind):
    return [each for each in parts_of("qms", Request(mcc.period(), mcc.now)) if type(each) is kind]


def files(mcc):
    return {each.name[:3]: fromstring("\n".join(each.lines)) for each in parts(mcc, Attachment)}


def children(element, name):
    return [(each.tag.removeprefix(SPACE), each.text) for each in element.find(SPACE + name)]


def test_the_status_tables(mcc):
    report = mcc.report("qms")
    silent, toulouse = report["leolut"]
    assert (toulouse["MCC name"], toulouse["LUT ID"]) == ("FMCC", "2271")
    # Under 60% within 5 km turns both columns Red (2.5.4.2).
    assert list(toulouse.values())[3:] == ["Red", "Red", "Green", "Green"]
    assert (silent["SARSAT 12: Accuracy"], silent["SARSAT 13: Accuracy"]) == ("n/a", "n/i")
    assert list(report["geolut"][0].values())[2:] == ["2273", "Green"]
    assert (
        " ".join(list(report["meolut"][0].values())[3:]) == "Green Yellow Green Yellow Green Green"
    )
    detail = {row["Reference beacon"]: list(row.values())[3:] for row in report["meolut-detail"]}
    assert list(detail) == [MASPALOMAS, TOULOUSE, "All"]
    assert " ".join(detail[TOULOUSE]) == "Green Green Yellow Green Green+ Green+ Green+ n/a n/a n/a"
    assert [(row["LUT ID"], row["Satellite"]) for row in report["suppressed"]] == [
        ("2271", "SARSAT 12")
    ]


def test_an_earlier_period_shows_how_it_stood_then(mcc):
    report = mcc.report("qms", DAY_BEFORE_ENDS - timedelta(1), DAY_BEFORE_ENDS, lut="2271")
    assert [row["SARSAT 12: Accuracy"] for row in report["leolut"]] == ["Green"]
    assert [
        (row["Day"], row["Good"], row["Total"], row["Ratio"])
        for row in report["daily"]
        if (row["Satellite"], row["Measure"]) == ("SARSAT 12", "Accuracy, 5 km")
    ] == [("2021-05-24", 39, 40, 0.975)]
    detail = mcc.report("qms", until=DAY_BEFORE_ENDS)["meolut-detail"]
    assert [row["Location EHE quality"] for row in detail] == ["n/a", "n/a", "Green"]
    (before,) = mcc.report("qms", until=DAY_BEFORE_ENDS - timedelta(9))["leolut"]
    assert "by the period's end" in before["Status"].reason


def test_a_trend_has_its_limits(mcc):
    (plot,) = (each for each in parts(mcc, Plot) if each.title == "LEOLUT 2271: Accuracy, 5 km")
    assert [series.y for series in plot.series] == [[1, 0.975, 0.5], [1, 1, 1]]
    assert [value for _, value in plot.limits] == [0.95, 0.6]


def test_the_meosar_file_is_the_sample_of_annex_j(mcc):
    root = files(mcc)["MEO"]
    both, toulouse, _ = root
    assert root.tag == f"{SPACE}MEO_QMS_Report_List"
    assert toulouse.get("QMS_Report_LastSequenceNumber") == both.get("QMS_Report_SequenceNumber")
    assert children(both, "QMS_Report_AncilData")[1:5] == [
        ("NodalMCC_ID", "2270"),
        ("LUT_ID", "2275"),
        ("Date_Window_Begin", "2021-05-25T00:00:00.000Z"),
        ("Date_Window_End", "2021-05-26T00:00:00.000Z"),
    ]
    assert [[its.text for its in each.iter(f"{SPACE}REFBE_ID")] for each in (both, toulouse)] == [
        ["9C62BE29630F1D0", "9C02BE29630F0A0"],
        ["9C62BE29630F1D0"],
    ]
    groups = ["ProbDetr", "SB_PLoc", "MB_PLoc", "SB_LocAcc", "MB_LocAcc", "LocAr", "TimeR", "EHE"]
    assert [each.tag.removeprefix(SPACE) for each in both][1:] == groups
    assert [each.tag.removeprefix(SPACE) for each in toulouse][1:] == groups[:5]
    assert children(both, "SB_LocAcc") == [
        ("SB_LocAcc_5_Status", "Green"),
        ("SB_LocAcc_20_Status", "Green_Plus"),
        ("SB_LocAcc_5_Value", "0.851064"),
        ("SB_LocAcc_20_Value", "1.000000"),
        ("SB_LocAcc_5_NbSB", "80"),
        ("SB_LocAcc_20_NbSB", "94"),
        ("SB_LocAcc_NbSB", "94"),
    ]
    assert children(both, "EHE") == [
        ("EHE_Status", "Yellow"),
        ("EHE_Value", "0.982659"),
        ("EHE_NbDOAOk", "510"),
        ("EHE_NbDOA", "519"),
    ]


def test_the_leosar_and_geosar_files(mcc):
    written = files(mcc)
    silent, poor, _ = written["LEO"]
    assert poor.findtext(f"{SPACE}Satellite_ID") == "12"
    assert children(poor, "LEO_Accuracy") == [
        ("Accuracy_Status", "Red"),
        ("Accuracy_Value", "0.500000"),
        ("Accuracy_NLocX", "20"),
        ("Accuracy_NLocTotal", "40"),
    ]
    # Table J.1: a ratio of nothing is 1.
    assert [text for _, text in children(silent, "LEO_Accuracy")] == ["n/i", "1.000000", "0", "0"]
    assert children(written["GEO"][0], "GEO_Availability")[2:] == [
        ("Availability_NAvailable", "70"),
        ("Availability_NExpected", "72"),
    ]


def test_from_sit_text_to_the_files(tmp_path):
    with NodalMcc(tmp_path) as mcc:
        mcc.live(FIRST_DAY, 1)
        written = files(mcc)
    assert sorted(written) == ["GEO", "LEO", "MEO"]
    assert written["MEO"].findtext(f".//{SPACE}REFBE_ID") in mcc.settings.qms.beacons
    # A position 1 km off in each half hour.
    assert written["MEO"].findtext(f".//{SPACE}SB_LocAcc_5_NbSB") == "48"


def test_a_lut_with_no_reference_beacon_is_left_out_of_the_file_and_named(tmp_path):
    with ArchivedMcc(tmp_path) as mcc:
        assess(mcc, LAST_DAY, leo=leolut("2271", 12, 40), meo=meolut())
        assert files(mcc) == {}
        assert [row["LUTs left out"] for row in mcc.report("qms")["annex-j"]] == ["2271", "2275"]


def test_a_member_has_no_assessment_but_knows_of_backups(tmp_path):
    with ArchivedMcc(tmp_path, "ITMCC") as mcc:
        began = mcc.now
        mcc.command("start-backup", mcc="GRMCC")
        mcc.now += timedelta(hours=2)
        mcc.command("end-backup", mcc="GRMCC")
        during, after = mcc.report("qms", until=began + timedelta(hours=1)), mcc.report("qms")
    assert after["meolut"] == [
        {"Status": NotAvailable("the nodal MCC, FMCC, assesses this region's LUTs")}
    ]
    assert [
        tuple(row.values())[1:]
        for report in (during, after)
        for row in report["mccs"]
        if row["MCC"] == "GRMCC"
    ] == [("Backed up", "Temporary backup by ITMCC", began), ("Operational", "", mcc.now)]
