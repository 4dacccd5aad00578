"""A.006 Annex C, sections C and D. 10 March 2025 is day 069."""

import pytest

from tests.support.archived import ArchivedMcc
from tests.support.desk import (
    FRANCE,
    GERMANY,
    ITALY,
    at,
    doppler,
    east,
    elt_dt,
    epirb,
    meosar,
    plain,
    sgb,
    ship_security,
)

# T.001: protocol flag 0, country 227, protocol 0010, MMSI 000001, beacon 0, the default position.
EPIRB_ID = "1C64000020FFBFF"


@pytest.fixture
def centre(tmp_path):
    with ArchivedMcc(tmp_path) as made:
        yield made


def rows(centre, *names):
    found = centre.report("alert-summary")["alerts"]
    return [tuple(row[name] for name in names) for row in found] if names else found


def test_each_output_has_a_row_with_every_field_coded(centre):
    centre.delivery_seconds = 120
    centre.take(doppler(epirb((51.0, 10.0)), FRANCE, ITALY, minutes=5))
    to = {row["DEST"]: row for row in rows(centre)}
    assert to.keys() == {"RCFR", "2470", "RCDE"}
    assert to["2470"] == {
        "MCC_ID": "2270",
        "BEACON_LOC": "DE",
        "BEACON_ID": EPIRB_ID,
        "SAT": "012",
        "CALC_TCA": "250691205",
        "IN_MSG": "00001",
        "FROM": "9991",
        "RX_TIME": "250691206",
        "MCC_TPC": "250691206",
        "DISP": "PP",
        "OUT_MSG": "00001",
        "TX_TIME": "250691208",
        "SIT": "126",
        "DEST": "2470",
        "A_MCC": "2270",
        "A_LAT": "+46.500",
        "A_LON": "+002.000",
        "B_MCC": "2470",
        "B_LAT": "+43.000",
        "B_LON": "+012.000",
        "LOCAL": True,
        "E_MCC": "2270",
        "E_LAT": "+51.000",
        "E_LON": "+010.000",
        "A_TYPE": "D",
        "COMMENTS": None,
    }


def test_redundant_solutions_leave_the_output_fields_empty(centre):
    located = doppler(epirb(), FRANCE, east(FRANCE, 200), minutes=2)
    centre.take(plain(epirb()), plain(epirb(), minutes=1), located, located)
    assert rows(centre, "DISP", "OUT_MSG", "TX_TIME", "SIT", "DEST") == [
        ("PV", "00001", "250691201", "185", "RCFR"),
        ("SV", None, None, None, None),
        ("PP", "00002", "250691203", "185", "RCFR"),
        ("SR", None, None, None, None),
    ]


def test_a_nocr_is_pr(centre):
    centre.take(plain(epirb(FRANCE, country=366)))
    assert sorted(rows(centre, "DISP", "SIT")) == [("PP", "185"), ("PR", "132")]


def test_a_ship_security_alert_is_type_s(centre):
    centre.take(plain(ship_security(GERMANY)))
    assert rows(centre, "A_TYPE", "DEST") == [("S", "SSFR")]


def test_global_mode(centre):
    centre.take(doppler(epirb(), FRANCE, FRANCE).replace("/+4/", "/-4/"))
    assert rows(centre, "LOCAL") == [(False,)]


def test_a_doa_position_is_a_and_its_time_is_the_first_burst(centre):
    centre.take(meosar(sgb(), FRANCE, minutes=9, lasting=4))
    (row,) = rows(centre, "CALC_TCA", "SAT", "A_LAT", "B_LAT", "LOCAL", "COMMENTS", "BEACON_ID")
    assert row[:-1] == ("250691205", "401", "+46.500", None, None, "DOA")
    assert (len(row[-1]), row[-1][12:]) == (15, "000")  # A.001 3.1.4


def test_a_corrupt_message_has_a_row(centre):
    centre.take(plain(epirb()).replace("/216/01", "/216/XX"))
    assert rows(centre, "DISP", "COMMENTS") == [("SO", "CORRUPT")]


def test_a_waiting_message_has_no_transmit_time(centre):
    centre.delivery_seconds = None
    centre.take(plain(epirb()))
    assert rows(centre, "DISP", "TX_TIME", "COMMENTS") == [("PV", None, "WAITING")]


def test_a_retransmission_has_a_row(centre):
    centre.take(doppler(epirb(), FRANCE, ITALY))
    centre.command("retransmit", to="ITMCC", number=1)
    centre.command("retransmit", to="SPOC-FR", number=1)
    assert rows(centre, "BEACON_ID", "IN_MSG", "DISP", "OUT_MSG", "SIT", "COMMENTS")[2:] == [
        (EPIRB_ID, "00000", "PP", "00002", "125", "RESENT"),
        (EPIRB_ID, "00000", "PP", "00002", "185", "RESENT"),
    ]


@pytest.mark.parametrize("by_timer", [True, False])
def test_a_held_position_that_is_released_keeps_its_solution(tmp_path, by_timer):
    with ArchivedMcc(tmp_path, settings='rules.edition = "2024"') as centre:
        for n in (0, 3):
            centre.take(plain(elt_dt(east(FRANCE, 20 * n)), minutes=n), now=at(40))
        centre.take(plain(elt_dt(), minutes=30), now=at(80 if by_timer else 40))
        found = rows(centre, "COMMENTS", "CALC_TCA", "DISP", "DEST")
    assert [row for row in found if row[3] == "RCFR"][1] == ("RELEASED", "250691203", "PP", "RCFR")
    assert ("LADR", "250691230", "PV", "LADR") in found
