"""A.001 4.2.11."""

import pytest

from tests.support.desk import (
    FRANCE,
    ITALY,
    Desk,
    alerts,
    at,
    elt_dt,
    flipped,
    meosar,
    plain,
    sgb,
    text_to,
    title,
)

CANCELLED = "USER CANCELLATION ALERT"
GENERATIONS = pytest.mark.parametrize("beacon", [sgb, elt_dt])


def distress(beacon, seconds, position=FRANCE):
    return plain(beacon(position), minutes=seconds / 60)


def cancel(beacon, *seconds):
    return [plain(beacon(cancellation=True), minutes=each / 60) for each in seconds]


def is_cancellation(decision):
    return any(CANCELLED in each.text for each in decision.sent)


@GENERATIONS
@pytest.mark.parametrize(
    ("seconds", "confirmed"),
    [
        ((10, 20, 30), True),
        ((30, 10, 20), True),
        ((30, 20, 10), True),
        ((10, 12.5, 120), True),
        ((10, 20, 120.5), False),
        ((10, 12, 30), False),
        ((10, 20, 20), False),
        ((10, 100, 130, 200), True),
    ],
)
def test_three_bursts_within_110_seconds_confirm(beacon, seconds, confirmed):
    desk = Desk()
    decisions = [desk.take(text) for text in (distress(beacon, 0), *cancel(beacon, *seconds))]
    assert [is_cancellation(each) for each in decisions] == [False] * len(seconds) + [confirmed]


@GENERATIONS
@pytest.mark.parametrize("distress_at", [15, 35])
def test_a_distress_burst_among_or_after_them_bars_it(beacon, distress_at):
    assert not is_cancellation(
        Desk().take(distress(beacon, distress_at), *cancel(beacon, 10, 20, 30))
    )


def test_an_incomplete_one_neither_counts_nor_bars():
    desk = Desk()
    incomplete = plain(flipped(elt_dt(cancellation=True), 144), minutes=0.5)
    assert not is_cancellation(desk.take(*cancel(elt_dt, 10, 20), incomplete))
    assert is_cancellation(desk.take(*cancel(elt_dt, 40)))


def test_mccs_hear_each_burst_once_and_authorities_only_the_confirmation():
    desk = Desk()
    desk.take(meosar(sgb(FRANCE), ITALY))
    decisions = [desk.take(text) for text in cancel(sgb, 10, 10, 20, 30, 40)]
    to_itmcc = {("ITMCC", 322)}
    expected = [to_itmcc, set(), to_itmcc, {*to_itmcc, ("SPOC-FR", 185)}, set()]
    assert [alerts(each) for each in decisions] == expected
    assert "CANCELLATION CONFIRMED" in text_to(decisions[3], "SPOC-FR")


@pytest.mark.parametrize(
    "setting", ["rules.continue_after_confirmation", "destinations.SPOC-FR.after_confirmation"]
)
def test_it_reaches_an_authority_that_wanted_no_updates(setting):
    desk = Desk("FMCC", f"{setting}=false")
    assert title(desk.take(meosar(sgb(FRANCE), FRANCE), *cancel(sgb, 10, 20, 30))) == CANCELLED


@GENERATIONS
def test_only_a_later_distress_burst_opens_a_new_site(beacon):
    desk = Desk()
    cancelled = desk.take(distress(beacon, 0), *cancel(beacon, 10, 20, 30))
    assert desk.take(distress(beacon, 10, ITALY)).sent == ()
    reopened = desk.take(distress(beacon, 60))
    assert (reopened.status, reopened.site) == ("Sw0", cancelled.site + 1)
    assert title(reopened) == "INITIAL LOCATED ALERT"
    assert desk.take(distress(beacon, 5, ITALY)).sent == ()
    assert not any(
        is_cancellation(desk.take(late)) for late in cancel(beacon, 10, 20, 30, 40, 50, 55)
    )


def test_a_distress_burst_as_early_as_the_first_bars_it_though_an_older_one_follows():
    history = distress(sgb, 10), distress(sgb, 0), *cancel(sgb, 10, 20, 30)
    assert not is_cancellation(Desk().take(*history))


def damaged(beacon, seconds):
    return meosar(beacon, FRANCE, minutes=seconds / 60, lasting=0).replace("\n/0/", "\n/N/")


def test_an_invalid_message_neither_counts_nor_bars():
    desk = Desk()
    desk.take(distress(sgb, 0), *cancel(sgb, 10, 20), damaged(sgb(), 15))
    assert not is_cancellation(desk.take(damaged(sgb(cancellation=True), 25)))
    assert is_cancellation(desk.take(*cancel(sgb, 30)))


def test_nothing_from_before_the_cancellation_enters_the_new_site():
    desk = Desk()
    desk.take(distress(sgb, 0, ITALY), *cancel(sgb, 10, 20, 30), distress(sgb, 60, ITALY))
    assert desk.take(distress(sgb, 10)).sent == ()
    assert desk.take(*cancel(sgb, 20)).sent == ()
    assert ("SPOC-FR", 185) in alerts(desk.take(distress(sgb, 11)))


def test_the_confirming_burst_is_processed_as_an_alert_too():
    last = meosar(sgb(cancellation=True), FRANCE, minutes=0.5, lasting=0)
    decision = Desk().take(distress(sgb, 0), *cancel(sgb, 10, 20), last)
    assert (decision.action, title(decision)) == ("Aw7", CANCELLED)


@GENERATIONS
def test_a_cancellation_dated_in_the_future_silences_no_later_distress(beacon):
    desk = Desk()
    from_a_fast_clock = cancel(beacon, 3610, 3620, 3630)
    assert is_cancellation(desk.take(distress(beacon, 0), *from_a_fast_clock, now=at(1)))
    assert desk.take(distress(beacon, 5), now=at(2)).sent == ()
    assert title(desk.take(distress(beacon, 180), now=at(3))) == "INITIAL LOCATED ALERT"
    assert not is_cancellation(desk.take(*cancel(beacon, 240), now=at(4)))
