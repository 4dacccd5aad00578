"""ELT(DT)s: A.001 3.2.1, 3.2.3.2.2 and 3.12, under both editions."""

from dataclasses import replace

import pytest

from mcc.beacon import Kind
from mcc.core.state import SITES
from tests.support.desk import (
    FRANCE,
    GERMANY,
    ITALY,
    LUT,
    USA,
    Desk,
    alerts,
    at,
    doppler,
    east,
    elt_dt,
    flipped,
    meosar,
    plain,
    sent,
    sgb,
    text_to,
    title,
    words,
)

SECOND = 1 / 60
EDITION_2024 = "rules.edition=2024"
RCC = {("SPOC-FR", 185)}


def burst(minutes, encoded=FRANCE, doa=None, **options):
    return meosar(elt_dt(encoded), doa, minutes=minutes, lasting=0, **options)


@pytest.mark.parametrize(
    ("encoded", "doa", "action", "sit", "heading"),
    [
        (None, None, "Aw1", 142, "INITIAL ALERT (UNLOCATED)"),
        (None, FRANCE, "Aw2", 145, "INITIAL LOCATED ALERT"),
        (FRANCE, None, "Aw3", 142, "INITIAL LOCATED ALERT"),
        (FRANCE, FRANCE, "Aw2", 145, "DOA POSITION MATCH ALERT"),
        (FRANCE, east(FRANCE, 30), "Aw4", 146, "POSITION CONFLICT ALERT"),
    ],
)
def test_action_words(encoded, doa, action, sit, heading):
    desk, text = Desk(), burst(0, encoded, doa)
    decision = desk.take(text)
    assert (decision.action, title(decision)) == (action, heading)
    assert "1.  DISTRESS TRACKING" in text_to(decision, "SPOC-FR")
    assert desk.take(text).status == "Sw1"
    assert alerts(Desk("USMCC").take(text)) == {("FMCC", sit)}


@pytest.mark.parametrize(
    ("settings", "seconds", "due"),
    [
        ((), 2.99, False),
        ((), 3, True),
        ((), -3, True),
        ((EDITION_2024,), 30, True),
        ((EDITION_2024,), 31, False),
        (("rules.tracking_every_burst_seconds=60",), 61, False),
    ],
)
def test_every_early_burst_is_sent(settings, seconds, due):
    assert bool(alerts(Desk("FMCC", *settings).take(burst(0), burst(seconds * SECOND)))) == due


def test_one_burst_is_sent_again_for_each_kind_of_position():
    desk = Desk()
    desk.take(burst(0, FRANCE, FRANCE))
    copies = [burst(1, None), burst(1), burst(1), burst(1, None, FRANCE), burst(1, FRANCE, FRANCE)]
    decisions = [desk.take(text) for text in copies]
    assert [bool(alerts(each)) for each in decisions] == [True, True, False, True, False]
    assert title(decisions[0]) == "UNLOCATED UPDATE ALERT"


def test_after_15_minutes_a_position_is_sent_every_10():
    desk = Desk()
    times = [0, 15, 15 + 5 * SECOND, 25 - SECOND, 25, 30, 35]
    assert [time for time in times if alerts(desk.take(burst(time)))] == [0, 15, 25, 35]
    assert alerts(desk.take(burst(50, None))) == set()
    assert alerts(desk.take(burst(36, FRANCE, FRANCE))) == RCC  # The first DOA position.


def test_a_new_area_is_told_at_once_and_the_old_one_too():
    desk = Desk()
    decision = desk.take(burst(0), burst(20), burst(21, GERMANY))
    assert alerts(decision) == {("SPOC-DE", 185), *RCC}
    assert title(decision) == "POSITION UPDATE ALERT"
    assert alerts(desk.take(burst(22, GERMANY))) == set()


def test_doppler_positions_are_never_used():
    decision = Desk().take(doppler(elt_dt(ITALY), FRANCE, GERMANY))
    assert (words(decision), alerts(decision)) == ("Sw0 I3 Aw3", {("ITMCC", 122)})


@pytest.mark.parametrize("beacon", [elt_dt(), sgb(kind=Kind.ELT_DT, rotating_field=1)])
def test_doa_is_used_only_from_a_capable_meolut(beacon):
    assert Desk().take(meosar(beacon, ITALY)).input == "I2"
    decision = Desk("FMCC", f"luts.{LUT}.fast_moving_doa=false").take(meosar(beacon, ITALY))
    assert (decision.input, alerts(decision)) == ("I1", RCC)


@pytest.mark.parametrize(("settings", "due"), [((), False), ((EDITION_2024,), True)])
def test_the_first_refined_position_goes_at_once_in_2024(settings, due):
    coarse = [plain(elt_dt(FRANCE, coarse_only=True), minutes=time) for time in (0, 20)]
    assert bool(alerts(Desk("FMCC", *settings).take(*coarse, burst(21)))) == due


def hold_three(desk, now=None):
    return desk.take(
        burst(0, FRANCE, FRANCE),
        burst(2, None, east(FRANCE, 20)),
        burst(3, east(FRANCE, 30), east(FRANCE, 30)),
        burst(6, east(FRANCE, 60)),
        now=now,
    )


def test_in_2024_the_best_position_goes_when_10_minutes_have_passed():
    desk = Desk("FMCC", EDITION_2024)
    assert alerts(hold_three(desk)) == set()
    assert desk.wait_until(at(10)) == []
    (update,) = desk.wait_until(at(11))
    assert "DETECTED AT 10 MAR 25 120300 UTC" in text_to(update, "SPOC-FR")
    # With nothing held, the next position to arrive is the update.
    assert desk.wait_until(at(30)) == []
    assert alerts(desk.take(burst(9))) == RCC


def test_in_2024_a_backlog_is_paced_by_the_beacons_time():
    desk = Desk("FMCC", EDITION_2024)
    hold_three(desk, now=at(60))
    update = desk.take(burst(10), now=at(60))
    assert "DETECTED AT 10 MAR 25 120300 UTC" in text_to(update, "SPOC-FR")


def test_a_member_sends_every_burst_from_its_own_luts_to_its_nodal_mcc():
    desk = Desk("ITMCC")
    texts = [burst(0, ITALY), burst(20, ITALY), burst(21, ITALY), burst(21, ITALY)]
    texts += [burst(21, east(ITALY, 1)), burst(22, ITALY, sender="2400")]
    feed = [sent(desk.take(text), "repository") for text in texts]
    assert feed == [{("FMCC", 142)}] * 3 + [set(), {("FMCC", 142)}, set()]


def test_a_message_that_is_an_alert_too_goes_once():
    decision = Desk("ITMCC").take(burst(0))
    assert [(each.to, each.purpose) for each in decision.sent] == [("FMCC", "alert")]


def test_the_nodal_mcc_of_the_position_feeds_the_repository():
    assert sent(Desk().take(burst(0, ITALY, sender="3660")), "repository") == {("ADR", 142)}
    elsewhere = [burst(minutes, USA, sender="2470") for minutes in (0, 20, 21)]
    assert sent(Desk().take(*elsewhere)) == {("USMCC", 142)}


def test_first_generation_elt_dts_can_be_switched_off():
    desk = Desk("FMCC", "rules.distribute_elt_dt=false")
    assert desk.take(burst(0)).sent == ()
    assert alerts(desk.take(meosar(sgb(kind=Kind.ELT_DT, rotating_field=1), FRANCE))) == RCC


def told(desk, *texts, now=None):
    return [bool(alerts(desk.take(text, now=now))) for text in texts]


@pytest.mark.parametrize(("encoded", "action"), [(None, "I5 Aw2"), (ITALY, "I6 Aw4")])
def test_another_mccs_confirmation_confirms_no_elt_dt(encoded, action):
    text = burst(0, encoded, FRANCE, sit=147, mark="+", sender="3660")
    assert words(Desk().take(text)) == f"Sw0 {action}"


def test_a_meolut_that_is_set_as_capable_is_used():
    assert (
        Desk("FMCC", f"luts.{LUT}.fast_moving_doa=true").take(burst(0, None, ITALY)).input == "I2"
    )


def test_the_15_minutes_run_both_ways_from_the_earliest_burst_received():
    history = burst(0, None), burst(-15 - SECOND, None), burst(1, None), burst(-1, None)
    assert told(Desk(), *history) == [True, False, False, True]


def test_a_burst_with_no_position_is_sent_once():
    assert told(Desk(), burst(0, None), burst(0, None)) == [True, False]


def test_the_first_position_after_unlocated_alerts_is_the_initial_one():
    assert title(Desk().take(burst(0, None), burst(1))) == "INITIAL LOCATED ALERT"


def test_doa_positions_alone_are_paced_by_10_minutes_both_ways():
    history = [burst(minutes, None, FRANCE) for minutes in (0, 40, 20, 31, 49)]
    assert told(Desk(), *history) == [True, True, True, False, False]


def test_only_the_first_doa_position_goes_at_once():
    history = burst(0, None, FRANCE), burst(20), burst(21, None, FRANCE)
    assert told(Desk(), *history) == [True, True, False]


def test_in_2024_only_the_first_refined_position_goes_at_once():
    coarse = [plain(elt_dt(FRANCE, coarse_only=True), minutes=time) for time in (0, 1, 20)]
    history = *coarse[:2], burst(2, None), burst(3), coarse[2], burst(21)
    assert told(Desk("FMCC", EDITION_2024), *history) == [True, False, False, True, True, False]


@pytest.mark.parametrize(
    ("candidate", "due"),
    [
        pytest.param(burst(21, None, FRANCE), True, id="DOA alone"),
        pytest.param(burst(21, None), False, id="no position"),
        pytest.param(burst(19), False, id="older than the last one sent"),
        pytest.param(burst(20 + 2 * SECOND), False, id="of the burst that was sent"),
    ],
)
def test_in_2024_only_a_newer_position_is_held(candidate, due):
    desk = Desk("FMCC", EDITION_2024)
    history = burst(0, FRANCE, FRANCE), burst(20), candidate
    assert told(desk, *history, now=at(20)) == [True, True, False]
    assert bool(desk.wait_until(at(60))) == due


def test_in_2024_a_held_position_outlasts_an_older_one_that_is_sent():
    desk = Desk("FMCC", EDITION_2024)
    assert told(desk, burst(0), burst(5), burst(3, GERMANY)) == [True, False, True]
    (update,) = desk.wait_until(at(60))
    assert "DETECTED AT 10 MAR 25 120500 UTC" in text_to(update, "SPOC-FR")


def test_in_2024_a_backlog_counts_from_the_latest_burst_sent():
    history = [burst(minutes) for minutes in (0, 10, 19)]
    assert told(Desk("FMCC", EDITION_2024), *history, now=at(60)) == [True, True, False]


def test_the_encoded_position_chooses_the_nodal_mcc_that_feeds_the_repository():
    assert sent(Desk().take(burst(0, FRANCE, USA)), "repository") == {("ADR", 146)}


def test_another_regions_burst_is_not_fed_on_to_a_third():
    assert Desk().take(*(burst(time, USA, sender="2240") for time in (0, 20, 21))).sent == ()


def test_a_new_burst_with_no_position_goes_to_the_repository():
    assert sent(Desk().take(burst(0), burst(20, None))) == {("ADR", 142)}


def test_a_nodal_mcc_that_cannot_process_it_gets_no_feed():
    desk = Desk("ITMCC", 'destinations.FMCC.lacks=["elt_dt"]')
    assert sent(desk.take(burst(0, ITALY)), "repository") == set()


@pytest.mark.parametrize("minutes_fast", [50, 1000])
def test_in_2024_a_luts_fast_clock_holds_up_no_update(minutes_fast):
    desk = Desk("FMCC", EDITION_2024)
    desk.take(burst(0))
    assert told(desk, burst(2 + minutes_fast), now=at(2)) == [True]
    assert told(desk, burst(5), now=at(5)) == [False]
    (update,) = desk.wait_until(at(12))
    assert "DETECTED AT 10 MAR 25 120500 UTC" in text_to(update, "SPOC-FR")


def test_a_stored_site_with_a_confirmed_position_is_tracked_again():
    # An aircraft's position is never confirmed (3.2.3.2.2), yet an upgraded store may hold one.
    desk, damaged = Desk(), flipped(elt_dt(), 88, 92, 96, 100, 104)
    desk.take(meosar(damaged, FRANCE))
    site = desk.site(desk.take(meosar(damaged, FRANCE, minutes=25, satellites=(404, 405, 406))))
    assert site.confirmed
    desk.state.apply({(SITES, site.hex_id): replace(site, valid_message=elt_dt())})

    decision = desk.take(burst(60, GERMANY))
    assert ("SPOC-DE", 185) in alerts(decision)
    assert desk.site(decision).confirmed is None
