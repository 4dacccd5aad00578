"""What a new destination is told of an open site (A.001 3.7.1), in the SITs of Tables 4-10, 4-11.

SPMCC takes over from FMCC. ITMCC then sends it SITs, and it tells the French SPOC in words.
"""

import pytest

from mcc.beacon import Identity, Protocol, encode
from tests.support.desk import (
    FRANCE,
    GERMANY,
    GREECE,
    ITALY,
    LUT,
    Desk,
    doppler,
    elt_dt,
    epirb,
    flipped,
    meosar,
    north,
    plain,
    sgb,
    ship_security,
    title,
)

UNLOCATED, LOCATED = "INITIAL ALERT (UNLOCATED)", "INITIAL LOCATED ALERT"
CONFLICT, CONFIRMED = "POSITION CONFLICT ALERT", "POSITION CONFIRMED ALERT"
CANCELLED = "USER CANCELLATION ALERT"
CONFIRMING = meosar(epirb(), FRANCE), meosar(epirb(), FRANCE, minutes=60)
LONE = meosar(epirb(FRANCE), lasting=0, satellites=(401,))
TEST_CODED_RLS = encode(Protocol.RLS, 227, Identity(tac=1, serial=1), test=True)


def south(km):
    return north(FRANCE, -km)


def restated(here, history, *settings):
    desk = Desk(here, *settings)
    desk.take(*history)
    _, *brought = desk.command("start-backup", mcc="FMCC", backup="SPMCC").decisions
    return [each for decision in brought for each in decision.sent if each.purpose == "alert"]


def heading(message):
    return " ".join(message.text.partition("COSPAS-SARSAT")[2].partition("\n2.")[0].split())


@pytest.mark.parametrize(
    ("history", "expected"),
    [
        ([plain(epirb())], [(122, UNLOCATED)]),
        ([plain(epirb()), *[meosar(epirb(), FRANCE)] * 2], [(145, LOCATED)]),
        ([meosar(flipped(epirb(), 106), FRANCE)], [(145, LOCATED)]),
        ([meosar(epirb(FRANCE), south(50))], [(146, CONFLICT)]),
        ([plain(sgb(FRANCE)), plain(sgb(rotating_field=3))], [(322, LOCATED)]),
        (
            [*CONFIRMING, plain(epirb(south(19)), minutes=61)],
            [(147, CONFIRMED), (124, CONFIRMED)],
        ),
        ([*CONFIRMING, plain(epirb(south(21)), minutes=61)], [(147, CONFIRMED), (123, CONFLICT)]),
        (
            [
                *CONFIRMING,
                meosar(epirb(), south(50), minutes=61),
                meosar(epirb(south(90)), south(90), minutes=80),
            ],
            [(147, CONFIRMED), (146, CONFLICT)],
        ),
        ([plain(elt_dt(FRANCE)), meosar(elt_dt(FRANCE), FRANCE, minutes=1)], [(145, LOCATED)]),
        ([plain(elt_dt()), meosar(elt_dt(), minutes=1)], [(142, UNLOCATED)]),
        ([doppler(elt_dt(FRANCE), south(50), south(300))], [(122, LOCATED)]),
    ],
)
def test_the_site_is_told_as_it_now_stands(history, expected):
    assert [each.sit for each in restated("ITMCC", history)] == [sit for sit, _ in expected]
    assert [heading(each) for each in restated("SPMCC", history)] == [text for _, text in expected]


def test_of_many_unconfirmed_positions_the_last_four_are_told():
    history = [meosar(epirb(), (44 + step, 2)) for step in range(5)]
    told = restated("SPMCC", history)
    assert [each.text.partition("DOA - ")[2][:2] for each in told] == ["45", "46", "47", "48"]


def test_a_wrong_positions_spoc_is_not_told():
    history = doppler(epirb(), FRANCE, ITALY), doppler(epirb(), GREECE, ITALY, minutes=100)
    assert [each.to for each in restated("SPMCC", history)] == ["ITMCC"]


def test_a_confirmed_ship_security_alert_still_goes_to_its_flag_state_alone():
    told = restated("SPMCC", [meosar(ship_security(GERMANY), GERMANY)])
    assert [each.to for each in told] == ["SSAS-FR"]


@pytest.mark.parametrize("text", [LONE, meosar(TEST_CODED_RLS, FRANCE)])
def test_what_is_kept_from_spocs_goes_to_the_backup_mcc_alone(text):
    assert [each.to for each in restated("ITMCC", [text])] == ["SPMCC"]
    assert restated("SPMCC", [text]) == []


def test_a_proven_meoluts_single_burst_is_told_with_its_warning():
    (told,) = restated("SPMCC", [LONE], f"luts.{LUT}.meets_anomaly_rate=true")
    assert "UNCORROBORATED" in told.text


def test_a_backup_that_lacks_the_capability_gets_words():
    (told,) = restated("ITMCC", CONFIRMING, 'destinations.SPMCC.lacks=["meosar"]')
    assert (told.sit, heading(told)) == (915, CONFIRMED)


def test_a_ship_security_alert_with_no_link_at_the_backup_raises_an_alarm():
    desk = Desk("SPMCC", "destinations.SSAS-FR.reachable=false")
    desk.take(meosar(ship_security(), FRANCE))
    alarms = desk.command("start-backup", mcc="FMCC", backup="SPMCC").alarms
    assert ["SSAS-FR" in each.text for each in alarms if each.kind == "undeliverable"] == [True]


@pytest.mark.parametrize(
    ("cancellations", "number", "expected"),
    [(2, 3, UNLOCATED), (3, 4, CANCELLED), (3, 1, LOCATED)],
)
def test_an_undelivered_alert_is_a_cancellation_only_if_confirmed(cancellations, number, expected):
    desk, beacon = Desk(), sgb(country=247, cancellation=True)
    cancels = [plain(beacon, minutes=step / 6) for step in range(1, cancellations + 1)]
    for text in (plain(sgb(ITALY, country=247)), *cancels):
        desk.archive(desk.take(text), delivered=False)
    (decision,) = desk.command("undelivered", to="ITMCC", numbers=[number]).decisions
    assert title(decision) == expected


def test_a_redundant_alert_corroborates_an_elt_dt_and_is_not_told():
    first = meosar(elt_dt(FRANCE), lasting=0, satellites=(401,))
    (told,) = restated("SPMCC", [first, meosar(elt_dt(south(90)), lasting=0, satellites=(402,))])
    assert "GNSS - 46 30" in told.text
    assert "UNCORROBORATED" not in told.text


def test_a_test_beacon_goes_to_no_backup_in_words():
    history = [meosar(TEST_CODED_RLS, FRANCE)]
    assert restated("ITMCC", history, 'destinations.SPMCC.lacks=["meosar"]') == []
