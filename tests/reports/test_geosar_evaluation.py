"""R.006 measures O-1 to O-7, from SIT text. The satellite stands over 0° east."""

import pytest

from mcc.beacon import decode
from mcc.reports.report_parts import NotAvailable
from tests.support.archived import ArchivedMcc
from tests.support.desk import (
    CANADA,
    FRANCE,
    GERMANY,
    ITALY,
    SPAIN,
    USA,
    at,
    doppler,
    epirb,
    flipped,
    meosar,
    plain,
)

PLACED = "[satellites.216]\nlongitude = 0"
ITMCC = "2470"


@pytest.fixture
def report(tmp_path):
    def run(*texts, settings=PLACED):
        with ArchivedMcc(tmp_path, settings=settings) as mcc:
            mcc.take(*sorted(texts, key=lambda text: text[18:29]))
            return mcc.report("geosar-evaluation")

    return run


def beacon(serial, **options):
    return epirb(serial=serial, **options)


def two_passes(message, truth, images=(ITALY, GERMANY), minutes=10):
    return (
        doppler(message, images[0], truth, minutes=minutes),
        doppler(message, truth, images[1], minutes=minutes + 40, spacecraft=13),
    )


def total(table):
    """The last row, without its zeros."""
    return {name: cell for name, cell in table[-1].items() if cell not in (0, "all")}


def values(table):
    return {row["Measure"]: row["Value"] for row in table}


def test_time_advantage(report):
    texts = [doppler(beacon(9), FRANCE, ITALY), plain(beacon(9), minutes=5)]
    texts += [plain(beacon(8, country=247)), doppler(beacon(8, country=247), FRANCE, ITALY)]
    for serial, minutes in enumerate((10, 11, 180, 181)):
        texts += [plain(beacon(serial), minutes=each) for each in range(0, minutes, 50)]
        texts.append(doppler(beacon(serial), FRANCE, ITALY, minutes=minutes))
    tables = report(*texts)
    assert total(tables["o1-histogram"]) == {"10": 1, "20": 1, "180": 1, ">180": 1, "Total": 4}
    assert [row["Month"] for row in tables["o1-histogram"]] == ["2025-03", "all"] * 2
    # The deviations from 95.5 are 85.5 and 84.5, twice each: the root of 28901 / 3 is 98.15.
    assert list(tables["o1-statistics"][-1].values()) == ["all", 4, 1, 95.5, 95.5, 98.2]


def test_complementarity(report):
    tables = report(
        *(plain(beacon(serial)) for serial in (1, 2, 3, 4)),
        *two_passes(beacon(3), FRANCE),
        doppler(beacon(4), FRANCE, ITALY, minutes=10),
        # The horizon of a geostationary satellite lies 81.3° from the point beneath it.
        *two_passes(beacon(5), (0, 81.2), ((0, 70), (5, 90))),
        *two_passes(beacon(6), (0, 81.4), ((0, 70), (5, 90))),
        doppler(beacon(7), FRANCE, ITALY),
        *two_passes(beacon(8, country=247), FRANCE),
    )
    assert list(tables["o2-summary"][-1].values())[2:] == [4, 2, 1, 1, 1, 60, 40, 20]
    assert tables["o2-missed"] == [{"Latitude": "0 to 15", "Longitude": "75 to 90", "Alerts": 2}]
    alerts = {row.pop("HEX ID"): list(row.values()) for row in tables["o2-alerts"]}
    assert len(alerts) == 7
    assert alerts[decode(beacon(3)).hex_id] == ["25 069 1200 00", "+46.50", "+002.00", *"YYY"]
    assert alerts[decode(beacon(7)).hex_id] == ["25 069 1200 00", None, None, *"NYN"]


def test_an_encoded_or_doa_position_confirms_a_side(report):
    tables = report(
        doppler(epirb(FRANCE), ITALY, FRANCE),
        doppler(beacon(2), ITALY, SPAIN),
        meosar(beacon(2), SPAIN, minutes=5),
    )
    assert [row["LATITUDE"] for row in tables["o2-alerts"]] == ["+46.50", "+40.00"]


def test_without_a_longitude_there_is_no_footprint(report):
    tables = report(plain(beacon(1)), doppler(beacon(1), FRANCE, ITALY, minutes=5), settings="")
    assert isinstance(tables["o2-summary"][-1]["GEOSAR effectiveness (%)"], NotAvailable)
    assert isinstance(values(tables["o7-ambiguity"])["NLLAR"], NotAvailable)


def test_durations(report):
    texts = [
        plain(beacon(serial, country=247), minutes=each)
        for serial, minutes in enumerate((0, 9, 10, 119, 120))
        for each in (*range(0, minutes, 50), minutes)
    ]
    tables = report(*texts)
    steps = {"0-10, single": 1, "0-10, several": 1, "10-20": 1, "110-120": 1}
    assert total(tables["o3-minutes"]) == steps
    hours = [(row["Hours"], row["Activations"]) for row in tables["o3-hours"][-3:]]
    assert hours == [("0-1", 3), ("1-2", 1), ("2-3", 1)]
    # The squares sum to 28742, less 5 * 51.6² is 15429.2, and the root of a quarter is 62.1.
    assert list(tables["o3-statistics"][-1].values()) == ["all", 5, 51.6, 10, 62.1]


def test_a_later_activation_counts_anew(report):
    tables = report(plain(beacon(1)), plain(beacon(1), minutes=60 * 24 * 30))
    assert total(tables["o3-minutes"]) == {"0-10, single": 2}


def test_registered_beacons(tmp_path):
    with ArchivedMcc(tmp_path) as mcc:
        entries = {decode(beacon(serial)).hex_id: ["OWNER: A SHIP"] for serial in (1, 3)}
        mcc.command("register-beacons", entries=entries)
        mcc.take(plain(beacon(1)), plain(beacon(2)), doppler(beacon(3), FRANCE, ITALY))
        found = values(mcc.report("geosar-evaluation")["o4-database"])
        assert mcc.report("geosar-evaluation", since=at(60))["o2-alerts"] == []
    assert found["NGC"] == 1
    assert isinstance(found["RADE"], NotAvailable)


def test_false_alerts_and_volume(report):
    tables = report(
        *(plain(beacon(serial), sender=ITMCC) for serial in (1, 2, 3)),
        plain(flipped(beacon(4), 50, 55, 60, 65, 70), sender=ITMCC),
        plain(beacon(5)),
        plain(beacon(6, country=247)),  # Sent on to Italy.
        doppler(beacon(7), FRANCE, (47, 0), sender=ITMCC),
        plain(beacon(8, country=247), spacecraft=12),  # Sent on to Italy.
    )
    row, everything = tables["o5-false-alerts"]
    assert list(row.values())[:6] == ["216", "9991", 4, 1, 25, 4]
    assert everything["NGMR"] == 4
    assert values(tables["o6-volume"]) == {"VGT": 5, "VNGT": 2, "GTR": 250}


def test_a_recorded_processing_anomaly_is_a_false_alert_and_no_detection(tmp_path):
    with ArchivedMcc(tmp_path) as mcc:
        mcc.take(*(plain(beacon(serial), sender=ITMCC) for serial in (1, 2, 3, 4)))
        before = mcc.report("geosar-evaluation")["o5-false-alerts"][-1]
        for serial, cause in (1, "processing-anomaly"), (2, "mishandling"):
            hex_id = decode(beacon(serial)).hex_id
            mcc.command("record-outcome", hex_id=hex_id, outcome="false-alert", cause=cause)
        tables = mcc.report("geosar-evaluation")
    assert isinstance(before["GIAT"], NotAvailable)
    assert list(tables["o5-false-alerts"][-1].values())[2:] == [4, 1, 25, 4, 1, 25]
    assert tables["o2-summary"][-1]["NGASA"] == len(tables["o2-alerts"]) == 3


def test_ambiguity_resolved_by_the_footprint(report):
    beyond = (60, -75)  # The cosine of its arc from 0°, 0° is 0.129, and the horizon's is 0.151.
    tables = report(
        doppler(beacon(1), FRANCE, beyond),
        plain(beacon(1), minutes=5),
        *two_passes(beacon(2), FRANCE, (beyond, ITALY)),
        plain(beacon(2), minutes=51),  # After the second pass.
        plain(beacon(3)),
        doppler(beacon(3), FRANCE, (60, -70), minutes=5),  # 0.171: both sides are seen.
        doppler(beacon(4), FRANCE, beyond),
        doppler(beacon(5), USA, CANADA),
    )
    assert values(tables["o7-ambiguity"]) == {"NLLAR": 1, "TNLAM": 4, "RELLAG": 25}


def test_an_empty_archive_gives_no_ratio(report):
    tables = report()
    ratios = (
        tables["o1-statistics"][0]["Mean (min)"],
        tables["o2-summary"][0]["GEOSAR effectiveness (%)"],
        tables["o3-statistics"][0]["Median (min)"],
        values(tables["o4-database"])["NGC"],
        tables["o5-false-alerts"][0]["SGFAM (%)"],
        values(tables["o6-volume"])["GTR"],
        values(tables["o7-ambiguity"])["RELLAG"],
    )
    assert all(isinstance(each, NotAvailable) for each in ratios)
