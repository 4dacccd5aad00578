"""A.001 Table 4-8, 3.2.3.2.3, and the timed DOA rules of 3.2.3.2.1 and 3.2.5."""

import pytest

from tests.support.desk import FRANCE, Desk, doppler, east, epirb, meosar, north, title

SECOND = 1 / 60
NOT_AVAILABLE = 999.9

# The reference, the new alert (bias deviation, window factor, minor axis), and what happens.
TABLE_4_8 = [
    ((NOT_AVAILABLE, 0, 1), (NOT_AVAILABLE, 0, 1), "sent"),
    ((5, 0, 1), (NOT_AVAILABLE, 9, 1), "sent"),
    ((NOT_AVAILABLE, 0, 1), (25, 9, 1), "sent"),
    ((20, 0, 1), (19.9, 9, 1), "reference"),
    ((19.9, 9, 1), (20, 0, 1), "not sent"),
    ((20, 0, 1), (20, 9, 1), "sent"),
    ((5, 1, 100), (5, 2, 1), "not sent"),
    ((5, 2, 1), (5, 1, 100), "reference"),
    ((5, 2, 1), (5, 2, 100), "sent"),
    ((5, 1, 99.8), (5, 1, 99.9), "not sent"),
    ((5, 1, 99.9), (5, 1, 99.8), "reference"),
    ((5, 1, 1), (5, 1, 99.8), "sent"),
    ((5, 1, 99.9), (5, 1, 150), "sent"),
]


def same_event(step, quality):
    a = north(FRANCE, -50 * step)
    deviation, window, minor = quality
    return doppler(epirb(), a, east(a, 200), deviation=deviation, window=window, minor=minor)


@pytest.mark.parametrize("confirmed", [False, True])
@pytest.mark.parametrize(("reference", "new", "result"), TABLE_4_8)
def test_table_4_8(reference, new, result, confirmed):
    desk = Desk()
    if confirmed:
        desk.take(meosar(epirb(FRANCE), FRANCE))
    decision = desk.take(same_event(1, reference), same_event(2, new))
    assert bool(decision.sent) == (result != "not sent")
    assert decision.flags["PQF"] == (result == "not sent")
    # The old reference's quality is now poorer only if the new alert has taken its place.
    assert bool(desk.take(same_event(3, reference)).sent) == (result != "reference")


@pytest.mark.parametrize("encoded", [None, FRANCE])
@pytest.mark.parametrize(
    ("earlier_km", "new_km", "better"),
    [
        (20, 10, True),
        (20, 10.01, False),
        (7, 3.29, True),
        (7, 3.30, False),
        (999.99, 277.79, True),
        (999.99, 277.8, False),
        (0, 1, False),
        (20, 0, False),
    ],
)
def test_better_quality_doa(earlier_km, new_km, better, encoded):
    history = (meosar(epirb(encoded), FRANCE, error=error) for error in (earlier_km, new_km))
    assert bool(Desk().take(*history).sent) == better


def test_a_better_doa_must_beat_the_best_ever_sent():
    history = [(4, 0), (40, 6), (10, 7)]
    texts = (meosar(epirb(), FRANCE, error=error, minutes=minutes) for error, minutes in history)
    assert Desk().take(*texts).action == "Aw0"


@pytest.mark.parametrize(("minutes", "action"), [(5, "Aw0"), (5 + SECOND, "Aw2"), (-10, "Aw0")])
def test_a_dependent_doa_is_sent_again_after_5_minutes(minutes, action):
    history = meosar(epirb(), FRANCE), meosar(epirb(), FRANCE, minutes=minutes)
    assert Desk().take(*history).action == action


def test_dependent_doa_conflicts_stop_at_four():
    desk = Desk()
    decisions = [desk.take(meosar(epirb(), north(FRANCE, -30 * step))) for step in range(6)]
    assert [decision.action for decision in decisions] == ["Aw2"] * 5 + ["Aw0"]
    assert title(decisions[4]) == "POSITION CONFLICT ALERT"
    independent = meosar(epirb(), north(FRANCE, 100), minutes=1, satellites=(404, 405, 406))
    assert desk.take(independent).action == "Aw2"


@pytest.mark.parametrize(("minutes", "action"), [(15, "Ct0"), (15 + SECOND, "Ct5")])
def test_after_confirmation_a_matching_doa_waits_15_minutes(minutes, action):
    history = meosar(epirb(FRANCE), FRANCE), meosar(epirb(), FRANCE, minutes=minutes)
    assert Desk().take(*history).action == action


@pytest.mark.parametrize(("minutes", "action"), [(11, "Ct0"), (11 + SECOND, "Ct2")])
def test_after_confirmation_a_conflicting_doa_waits_10_minutes(minutes, action):
    desk = Desk()
    desk.take(meosar(epirb(FRANCE), FRANCE))
    assert desk.take(meosar(epirb(), east(FRANCE, 100), minutes=1)).action == "Ct2"
    assert desk.take(meosar(epirb(), east(FRANCE, 200), minutes=minutes)).action == action


def test_the_first_doa_to_match_the_confirmed_position_is_sent():
    history = doppler(epirb(FRANCE), FRANCE, east(FRANCE, 300)), meosar(epirb(), FRANCE)
    assert Desk().take(*history).action == "Ct5"


def test_after_confirmation_a_conflict_is_sent_once_and_its_correction_too():
    desk = Desk()
    desk.take(meosar(epirb(FRANCE), FRANCE))
    wrong = same_event(2, (5, 0, 1))
    history = [wrong, wrong, same_event(0, (5, 0, 1))]
    assert [desk.take(text).action for text in history] == ["Ct2", "Ct0", "Ct5"]


def test_the_limit_on_conflicts_marks_only_a_dependent_conflict_as_poor():
    desk = Desk()
    desk.take(*(meosar(epirb(), north(FRANCE, -30 * step)) for step in range(5)))
    repeat = desk.take(meosar(epirb(), FRANCE))
    assert (repeat.action, repeat.flags["PQF"]) == ("Aw0", 0)
    independent = desk.take(meosar(epirb(), north(FRANCE, 100), minutes=31))
    assert (independent.action, independent.flags["PQF"]) == ("Aw2", 0)


def test_a_gain_equal_to_the_limit_is_enough():
    history = (meosar(epirb(), FRANCE, error=error) for error in (7, 3.3))
    assert Desk("FMCC", "rules.better_doa_gain_km=3.7").take(*history).action == "Aw2"
