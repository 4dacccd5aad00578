"""A.001 3.2.3.1 and 4.2.5.1: when a site opens and closes, and what it remembers."""

import pytest

from mcc.beacon import decode
from tests.support.desk import (
    FRANCE,
    ITALY,
    Desk,
    at,
    epirb,
    flipped,
    meosar,
    north,
    plain,
    sgb,
    text_to,
    words,
)

HOUR = 60
CANCELLED = [plain(sgb(cancellation=True), minutes=seconds / 60) for seconds in (10, 20, 30)]


@pytest.mark.parametrize(
    ("earlier", "minutes"), [([], 0), ([plain(sgb())], 19 * HOUR), (CANCELLED, 5)]
)
def test_a_new_site_knows_its_beacon_and_when_it_opened(earlier, minutes):
    desk = Desk()
    decision = desk.take(*earlier, plain(sgb(), minutes=minutes))
    site = desk.site(decision)
    assert (decision.status, site.hex_id) == ("Sw0", decode(sgb()).hex_id)
    assert site.opened == at(minutes + 1)


def test_a_late_alert_does_not_bring_the_reset_forward():
    history = (plain(epirb(), minutes=hours * HOUR) for hours in (0, 10, 1, 27))
    assert Desk().take(*history).status == "Sw1"


def test_a_detect_time_in_the_future_closes_no_site():
    history = plain(epirb()), plain(epirb(), minutes=1000 * HOUR)
    assert Desk().take(*history, now=at(1)).status == "Sw1"


@pytest.mark.parametrize(("seconds", "warned"), [(60, False), (61, True)])
def test_a_clock_that_has_no_seconds_is_allowed_a_minute(seconds, warned):
    assert bool(Desk().take(plain(epirb(), minutes=seconds / 60), now=at(0)).warnings) == warned


def test_the_valid_message_stands_in_for_every_later_invalid_one():
    damaged = (meosar(flipped(epirb(), 106), FRANCE, minutes=minutes) for minutes in (0, HOUR))
    assert "227/FRANCE" in text_to(Desk().take(plain(epirb()), *damaged), "SPOC-FR")


def test_the_status_word_is_fixed_at_confirmation():
    desk = Desk()
    desk.take(meosar(epirb(), FRANCE), meosar(epirb(), FRANCE, minutes=HOUR))
    assert words(desk.take(meosar(epirb(FRANCE), FRANCE, minutes=2 * HOUR))) == "Sw5 I7 Ct7"
    assert desk.take(plain(epirb(), minutes=2 * HOUR)).status == "Sw5"


def test_a_site_keeps_only_the_latest_of_a_long_history():
    desk, places = Desk("FMCC", "rules.history_length=8"), [north(ITALY, 4 * n) for n in range(9)]
    decision = desk.take(*(plain(epirb(place), minutes=n) for n, place in enumerate(places)))
    assert [each.time for each in desk.site(decision).encoded] == [at(n) for n in range(1, 9)]
