"""A.001 3.2.4, 3.2.5 and 4.2.2 h: which position is confirmed, and what is compared with it."""

import pytest

from tests.support.desk import (
    FRANCE,
    GERMANY,
    ITALY,
    LUT,
    SPAIN,
    Desk,
    doppler,
    east,
    epirb,
    meosar,
    north,
    plain,
    title,
    words,
)

USMCC = "3660"
NEAR = north(FRANCE, 9)
BY_DOA = meosar(epirb(), FRANCE), meosar(epirb(), FRANCE, minutes=60)
BY_DOPPLER = doppler(epirb(), FRANCE, ITALY), doppler(epirb(), FRANCE, SPAIN, minutes=60)


def coarse(position):
    return epirb(position, coarse_only=True)


@pytest.mark.parametrize(
    ("history", "confirmed"),
    [
        pytest.param([meosar(epirb(FRANCE), NEAR)], FRANCE, id="refined, in one alert"),
        pytest.param([meosar(coarse(FRANCE), NEAR)], NEAR, id="coarse, in one alert"),
        pytest.param([meosar(epirb(), NEAR), plain(epirb(FRANCE))], FRANCE, id="refined, later"),
        pytest.param([meosar(epirb(), NEAR), plain(coarse(FRANCE))], NEAR, id="coarse, later"),
        pytest.param(
            [meosar(epirb(), FRANCE), meosar(coarse(ITALY), NEAR, minutes=60)],
            NEAR,
            id="two DOA positions, against the encoded one",
        ),
        pytest.param(
            [
                meosar(epirb(), east(ITALY, 15)),
                meosar(epirb(), NEAR, minutes=1),
                doppler(epirb(), ITALY, FRANCE, minutes=5),
            ],
            FRANCE,
            id="the closer of two matches",
        ),
        pytest.param(
            [*BY_DOA, meosar(epirb(ITALY), NEAR, minutes=120)], FRANCE, id="Ct4 does not move it"
        ),
    ],
)
def test_the_confirmed_position(history, confirmed):
    desk = Desk()
    assert desk.site(desk.take(*history)).confirmed == pytest.approx(confirmed, abs=0.001)


def test_a_position_that_matches_a_repeated_encoded_one_confirms_it():
    # The new DOA position is 19 km from the first encoded position, and 21 km from its own.
    moved = meosar(epirb(east(ITALY, -2)), east(ITALY, 19), minutes=1)
    assert words(Desk().take(meosar(epirb(ITALY), FRANCE), moved)) == "Sw4 I4 Aw7"


def test_a_poor_solution_confirms_if_it_matches_the_encoded_position():
    poor = doppler(epirb(), SPAIN, GERMANY, deviation=25)
    assert Desk().take(doppler(epirb(SPAIN), FRANCE, ITALY), poor).action == "Aw7"


@pytest.mark.parametrize(("marks", "action"), [("+-", "Aw7"), ("-+", "Aw6")])
def test_of_another_mccs_confirmation_only_the_marked_side_is_compared(marks, action):
    confirmation = doppler(epirb(), FRANCE, ITALY, sit=127, marks=marks, sender=USMCC)
    assert Desk().take(plain(epirb(FRANCE)), confirmation).action == action


def test_a_match_counts_before_a_closer_miss():
    desk = Desk("FMCC", "rules.doa_encoded_match_km=5")
    desk.take(meosar(epirb(), east(FRANCE, -8)), doppler(epirb(), east(FRANCE, 15), ITALY))
    assert desk.take(plain(epirb(FRANCE))).action == "Aw7"


@pytest.mark.parametrize(
    ("history", "setting", "new", "action"),
    [
        (BY_DOA, "doa_encoded", lambda place: plain(epirb(place), minutes=120), "Ct7"),
        (BY_DOPPLER, "doppler_encoded", lambda place: plain(epirb(place), minutes=120), "Ct7"),
        (BY_DOA, "doa_doa", lambda place: meosar(epirb(), place, minutes=120), "Ct5"),
    ],
)
def test_each_criterion_has_its_own_setting_after_confirmation_too(history, setting, new, action):
    setting = f"rules.{setting}_match_km=50"
    assert Desk("FMCC", setting).take(*history, new(north(FRANCE, 49))).action == action
    assert Desk("FMCC", setting).take(*history, new(north(FRANCE, 51))).action != action


def test_the_first_encoded_position_is_never_a_repeat():
    decision = Desk().take(*BY_DOA, meosar(epirb(FRANCE), FRANCE, minutes=61))
    assert decision.flags == {"DBE": 0, "DRM": 1, "PQF": 0, "EEM": 1, "SRF": 0}


def test_a_doa_position_elsewhere_is_a_conflict_though_the_encoded_one_is_the_same():
    decision = Desk().take(meosar(epirb(FRANCE), FRANCE), meosar(epirb(FRANCE), ITALY, minutes=1))
    assert (decision.action, title(decision)) == ("Ct4", "POSITION CONFLICT ALERT")


def test_an_alert_that_matches_one_of_two_positions_sent_is_no_conflict():
    decision = Desk().take(
        meosar(coarse(SPAIN), ITALY), meosar(epirb(), FRANCE), meosar(epirb(SPAIN), FRANCE)
    )
    assert (decision.action, title(decision)) == ("Aw4", "POSITION UPDATE ALERT")


def test_a_suppressed_position_confirms_nothing_though_another_mcc_marks_it():
    desk = Desk()
    desk.command("suppress-positions", lut=LUT)
    decision = desk.take(meosar(epirb(FRANCE), ITALY, sit=147, mark="+", sender=USMCC))
    assert (words(decision), title(decision)) == ("Sw0 I3 Aw3", "INITIAL LOCATED ALERT")
    assert desk.site(decision).confirmed is None
