"""A.003 section 6, and Annexes A and F."""

import pytest

from mcc.beacon import Identity, Kind, Protocol, decode, encode
from mcc.beacon.fgb import frame
from mcc.reports.report_parts import NotAvailable
from tests.support.archived import ArchivedMcc
from tests.support.desk import (
    FRANCE,
    GERMANY,
    LUT,
    USA,
    at,
    doppler,
    east,
    elt_dt,
    epirb,
    flipped,
    meosar,
    plain,
    sgb,
    ship_security,
)

HOUR, DAY = 60, 24 * 60


@pytest.fixture
def mcc(tmp_path):
    with ArchivedMcc(tmp_path) as archived:
        yield archived


def table(mcc, name, **period):
    """By its first column, the rest of each row. What is not available reads `-`."""
    rows = [
        ["-" if isinstance(cell, NotAvailable) else cell for cell in row.values()]
        for row in mcc.report("annual", **period)[name]
    ]
    return {first: tuple(rest) for first, *rest in rows}


def activate(mcc, count, place=FRANCE, first=1, **options):
    beacons = [epirb(serial=first + n, **options) for n in range(count)]
    mcc.take(*(doppler(beacon, place, east(place, 90)) for beacon in beacons))
    return [decode(beacon).hex_id for beacon in beacons]


def register(mcc, ids):
    assert not mcc.command("register-beacons", entries={each: ["OWNER"] for each in ids}).refusal


def record(mcc, hex_id, outcome, **fields):
    return mcc.command("record-outcome", hex_id=hex_id, outcome=outcome, **fields)


def test_an_empty_archive_gives_no_rates(mcc):
    assert table(mcc, "availability")["FMCC"][2:4] == ("-", "-")
    assert table(mcc, "false-by-alerts") == {0: (0, "-")}
    assert table(mcc, "false-by-population")["Total"] == (0, "-", "-")
    assert table(mcc, "anomalies")["Total"] == (0, 0, 0, "-")


def test_availability_is_the_share_of_the_period_that_was_not_down(mcc):
    mcc.take(plain(epirb(), minutes=10 * HOUR - 1), plain(epirb(), minutes=70 * HOUR - 1))
    mcc.now = at(200 * HOUR)
    # Within the 100 hours: 1 at the start, 3 that overlap, and 1 at the end.
    for start, end in ((-5, 1), (20, 50), (20, 22), (21, 23), (99, 120), (150, 160)):
        mcc.command("record-downtime", start=at(start * HOUR), end=at(end * HOUR))
    mcc.command("record-downtime", lut="2271", start=at(0), end=at(0))
    rows = table(mcc, "availability", since=at(0), until=at(100 * HOUR))
    assert rows["FMCC"] == ("MCC", 100, 5, 95, 2, 60, at(10 * HOUR))
    assert rows["2271"][1:4] == (100, 0, 100)
    assert rows[LUT] == ("LUT", 100, "-", "-", 2, 60, at(10 * HOUR))


@pytest.mark.parametrize(
    ("registered", "row"),
    [(4, (700, 40, "calculated", 1750, 1050)), (3, (700, 70, "standard", 1000, 300))],
)
def test_a_registration_rate_under_40_percent_gives_way_to_70(mcc, registered, row):
    register(mcc, activate(mcc, 10)[:registered])
    activate(mcc, 1, country=366)
    assert table(mcc, "registered")["EPIRB"] == (10, registered, 10 * registered)
    assert table(mcc, "population")["EPIRB"][0] == registered
    mcc.command("record-population", year=2025, beacon_type="EPIRB", beacons=700)
    mcc.command("record-population", year=2024, beacon_type="EPIRB", beacons=1)
    assert table(mcc, "population")["EPIRB"] == row


def test_uncorroborated_alerts_are_counted_apart(mcc):
    lone = {"lasting": 0, "satellites": (401,)}
    mcc.take(*(meosar(epirb(serial=n), **lone) for n in (1, 2, 3)))
    mcc.take(meosar(epirb(serial=2), lasting=0, satellites=(402,)))
    mcc.take(meosar(epirb(serial=3), minutes=1, **lone))
    assert table(mcc, "registered-uncorroborated")["EPIRB"] == (1, "-", "-")
    assert table(mcc, "registered")["EPIRB"] == (2, "-", "-")


def test_no_false_alert_rate_is_given_until_an_outcome_is_recorded(mcc):
    mcc.take(plain(epirb()), plain(ship_security()), meosar(elt_dt(FRANCE)), meosar(sgb()))
    assert table(mcc, "false-by-alerts") == {"-": (4, "-")}
    assert table(mcc, "activations")["Distress alerts"] == ("-",) * 5
    assert table(mcc, "activations")["Total"] == (2, 1, 0, 1, 4)
    record(mcc, decode(sgb()).hex_id, "distress")
    assert table(mcc, "false-by-alerts") == {3: (4, 75)}


def test_the_three_false_alert_rates(mcc):
    distress, dropped, corrected, doubtful, _ = activate(mcc, 5)
    (abroad,) = activate(mcc, 1, USA, first=6)
    (visitor,) = activate(mcc, 1, country=366)
    model = {"model": "ModelB", "method": "manual"}
    record(mcc, distress, "distress", **model)
    record(mcc, dropped, "false-alert", cause="mishandling", **model)
    record(mcc, corrected, "false-alert", cause="voluntary")
    record(mcc, corrected, "distress")
    record(mcc, doubtful, "undetermined")
    record(mcc, abroad, "false-alert")
    record(mcc, visitor, "false-alert")
    population = {"year": 2025, "beacon_type": "EPIRB"}
    mcc.command("record-population", **population, beacons=140)
    mcc.command("record-population", **population, beacons=20, tac=321, **model)

    assert {name: row[0] for name, row in table(mcc, "activations").items() if row[0]} == {
        "Distress alerts": 2,
        "False alerts": 2,
        "False: operational": 2,
        "Operational: beacon mishandling": 1,
        "Operational: unknown": 1,
        "Undetermined": 2,
        "Undetermined: no outcome recorded": 1,
        "Total": 6,
    }
    # The one abroad and not the visitor, of 140 / 70%.
    assert table(mcc, "false-by-population")["EPIRB"] == (4, 200, 2)
    assert table(mcc, "false-by-alerts") == {4: (6, 66.67)}
    # The last row of Table 6.1.
    assert table(mcc, "false-by-model") == {"MODELB": (321, "EPIRB", "manual", 20, 1, 5)}


def test_each_activation_of_a_beacon_has_its_own_outcome(mcc):
    hex_id = decode(epirb()).hex_id
    mcc.take(plain(epirb()), plain(epirb(), minutes=5), plain(epirb(), minutes=10 * DAY))
    record(mcc, hex_id, "distress")
    record(mcc, hex_id, "false-alert", site=1)
    assert table(mcc, "false-by-alerts") == {1: (2, 50)}
    assert table(mcc, "false-by-alerts", until=at(DAY)) == {1: (1, 100)}


@pytest.mark.parametrize(
    ("name", "fields", "why"),
    [
        ("outcome", {"outcome": "distress", "cause": "voluntary"}, "only a false alert"),
        ("outcome", {"outcome": "distress", "site": 2}, "no site 2"),
        ("outcome", {"outcome": "distress", "hex_id": "ADCD00800440401"}, "no open site"),
        ("downtime", {"start": at(0), "end": at(-1)}, "before the start"),
        ("downtime", {"start": at(0), "end": at(2)}, "in the future"),
        ("population", {"year": 2025, "beacon_type": "PLB", "beacons": 1, "tac": 1}, "a model"),
    ],
)
def test_what_cannot_be_so_is_refused(mcc, name, fields, why):
    (hex_id,) = activate(mcc, 1)
    beacon = {"hex_id": hex_id} if name == "outcome" else {}
    assert why in mcc.command(f"record-{name}", **beacon | fields).refusal


def test_processing_anomalies_are_counted_by_system_and_by_fate(mcc):
    broken = flipped(epirb(serial=9), 50, 60, 70, 80)
    (ghost,) = activate(mcc, 1)
    record(mcc, ghost, "false-alert", cause="processing-anomaly")
    mcc.take(
        plain(broken, spacecraft=12).replace("/03\n", "/01\n"),
        plain(epirb(country=100)),
        plain(epirb(serial=2)),
        meosar(broken, GERMANY),
    )
    assert table(mcc, "anomalies") == {
        "LEOSAR, single point": (1, 1, 1, 100),
        "LEOSAR, several points": (1, 1, 0, 100),
        "MEOSAR": (1, 1, 0, 100),
        "GEOSAR": (2, 1, 1, 50),
        "Total": (5, 4, 2, 80),
    }
    listed = mcc.report("annual")["anomaly-list"]
    assert [(row["Reason code"], row["Filtered"]) for row in listed] == [
        *((0, "N"), (8, "Y"), (1, "Y"), (8, "N"))
    ]


def test_each_fault_of_a_beacon_message_has_its_reason_code(mcc):
    """Table F.1 note 2. The report knows them by the decoder's words."""

    def coded(message, first, pattern):
        shift = 144 - (first + len(pattern) - 1)
        bits = int(message, 16) & ~(2 ** len(pattern) - 1 << shift) | int(pattern, 2) << shift
        return f"{frame.PDF_1.sealed(bits & ~frame.bits(86, 106).mask):030X}"

    radio = encode(Protocol.RADIO_CALL_SIGN_USER, 227, Identity(call_sign="FABC123"), short=True)
    rls = encode(Protocol.RLS, 227, Identity(tac=3001, serial=1), kind=Kind.PLB)
    messages = {
        1: epirb(country=100),
        2: coded(epirb(), 37, "0000"),
        3: coded(radio, 40, "000000"),
        4: coded(radio, 64, "1111"),
        5: coded(epirb(FRANCE), 66, "111000000"),
        7: coded(rls, 43, "0000000000"),
        8: flipped(epirb(), 50, 60, 70, 80),
        9: coded(radio, 82, "11"),
        10: flipped(epirb(), 107),
    }
    mcc.take(*map(plain, messages.values()))
    assert [row["Reason code"] for row in mcc.report("annual")["anomaly-list"]] == list(messages)
