"""A.001 4.2.9."""

from datetime import timedelta

import pytest

from mcc.distribution.alert import Doa, Doppler
from mcc.distribution.geometry import Position
from mcc.distribution.matching.interference import Interferers, match_interferer
from mcc.settings import Rules
from tests.support.desk import FRANCE, GREECE, ITALY, SPAIN, START, Desk, doppler, meosar, north

HOUR = 60


def leosar(a, b, **options):
    return doppler("", a, b, sit=121, **options).replace("/0000/12\n/\n", "/0000/01/0000 00\n")


def doa(position, **options):
    return meosar("", position, sit=141, sync="", **options).replace("/02/\n", "/02\n")


def messages(decision):
    return [(each.to, each.sit) for each in decision.sent]


@pytest.mark.parametrize(("km", "confirmed"), [(99, True), (101, False)])
def test_two_passes_within_100_km_send_two_messages_to_the_areas_mcc(km, confirmed):
    desk = Desk()
    assert desk.take(leosar(ITALY, GREECE)).sent == ()
    decision = desk.take(leosar(SPAIN, north(ITALY, km), minutes=100))
    assert messages(decision) == [("ITMCC", 121)] * 2 * confirmed


def test_the_next_mcc_can_confirm_from_them_and_tells_its_operator():
    decision = Desk().take(leosar(ITALY, GREECE), leosar(SPAIN, ITALY, minutes=100))
    itmcc = Desk("ITMCC")
    outcomes = [itmcc.process(each.text) for each in decision.sent]
    assert [[alarm.kind for alarm in each.alarms] for each in outcomes] == [[], ["interferer"]]
    assert outcomes[1].decisions[0].sent == ()


@pytest.mark.parametrize(
    "second",
    [leosar(ITALY, SPAIN, minutes=5), leosar(ITALY, GREECE, minutes=100), doa(ITALY, minutes=100)],
)
def test_the_same_pass_both_sides_or_the_other_system_confirm_nothing(second):
    assert Desk().take(leosar(ITALY, GREECE), second).sent == ()


@pytest.mark.parametrize(("silence", "again"), [(72 * HOUR, False), (72 * HOUR + 1, True)])
def test_a_site_closes_after_72_hours(silence, again):
    desk = Desk()
    assert messages(desk.take(doa(ITALY), doa(ITALY, minutes=HOUR))) == [("ITMCC", 141)] * 2
    later = [doa(ITALY, minutes=silence + hours * HOUR) for hours in (1, 2)]
    assert bool(desk.take(*later).sent) == again


@pytest.mark.parametrize(("missed", "closed"), [(19, False), (20, True)])
def test_a_site_closes_after_20_missed_passes(missed, closed):
    known = Interferers()
    for days, image in enumerate((GREECE, SPAIN)):
        tca = START + timedelta(days=days)
        solution = Doppler(Position(*FRANCE), Position(*image), tca, 12, 5, 0, 1)
        found = match_interferer(known, solution, tca, lambda *_: missed + 1, Rules())
        known = found.interferers
    assert (found.is_new, found.newly_confirmed) == (closed, not closed)


def test_dependent_doa_positions_confirm_nothing():
    desk = Desk()
    assert desk.take(doa(ITALY), doa(ITALY, minutes=30)).sent == ()
    assert messages(desk.take(doa(ITALY, minutes=31))) == [("ITMCC", 141)] * 2


def test_each_interferer_keeps_its_own_first_solution():
    decision = Desk().take(doa(ITALY), doa(SPAIN), doa(GREECE), doa(SPAIN, minutes=HOUR))
    assert messages(decision) == [("SPMCC", 141)] * 2
    assert all("/+40.000/-004.000/" in each.text for each in decision.sent)


def test_hearing_one_interferer_leaves_the_others_open():
    history = doa(ITALY), doa(SPAIN), doa(SPAIN, minutes=HOUR), doa(ITALY, minutes=HOUR)
    assert messages(Desk().take(*history)) == [("ITMCC", 141)] * 2


def test_a_confirmed_interferers_image_is_free_for_another():
    desk = Desk()
    desk.take(leosar(ITALY, GREECE), leosar(ITALY, SPAIN, minutes=100))
    others = leosar(GREECE, FRANCE, minutes=200), leosar(GREECE, SPAIN, minutes=300)
    assert messages(desk.take(*others)) == [("GRMCC", 121)] * 2


def test_a_solution_near_a_confirmed_interferer_confirms_no_second_one():
    desk = Desk()
    first = desk.take(doa(ITALY))
    confirming = desk.take(doa(ITALY, minutes=HOUR))
    near = desk.take(doa(north(ITALY, 150), minutes=HOUR), doa(north(ITALY, 80), minutes=2 * HOUR))
    assert near.sent == ()
    for decision, why in ((first, "new"), (confirming, "confirmed: 0.0 km"), (near, "known")):
        assert why in decision.reason


def test_missed_passes_are_counted_over_the_site_and_close_no_meosar_site():
    asked, later = [], START + timedelta(days=1)

    def count_passes(*question):
        asked.append(question)
        return 100

    known = Interferers()
    for heard in (START, later):
        solution = Doa(Position(*FRANCE), heard, heard, frozenset((401, 402, 403)), None)
        found = match_interferer(known, solution, heard, count_passes, Rules())
        known = found.interferers
    assert found.newly_confirmed
    assert asked == [(FRANCE, START, later)]
