"""A.001 4.2.2 and 4.2.5.4.1: distances and beacon events, on both sides of each limit."""

import pytest

from tests.support.desk import (
    FRANCE,
    GERMANY,
    ITALY,
    SPAIN,
    Desk,
    alerts,
    doppler,
    east,
    epirb,
    meosar,
    north,
    plain,
    text_to,
    title,
)

SECOND = 1 / 60
KINDS = {
    "doppler": lambda at, n: doppler(epirb(), at, (ITALY, SPAIN)[n], minutes=100 * n),
    "doa": lambda at, n: meosar(epirb(), at, minutes=100 * n),
    "encoded": lambda at, n: plain(epirb(at), minutes=100 * n),
}
CRITERIA = [
    ("doppler", "doppler", "doppler_doppler"),
    ("doppler", "encoded", "doppler_encoded"),
    ("encoded", "doppler", "doppler_encoded"),
    ("doa", "doa", "doa_doa"),
    ("doa", "encoded", "doa_encoded"),
    ("encoded", "doa", "doa_encoded"),
    ("doa", "doppler", "doa_doppler"),
    ("doppler", "doa", "doa_doppler"),
]


def confirms(decision):
    return decision.action in ("Aw5", "Aw6", "Aw7")


@pytest.mark.parametrize(("first", "second", "setting"), CRITERIA)
def test_independent_positions_confirm_within_20_km_or_their_own_setting(first, second, setting):
    def at_distance(km, *settings):
        history = KINDS[first](FRANCE, 0), KINDS[second](north(FRANCE, km), 1)
        return confirms(Desk("FMCC", *settings).take(*history))

    assert at_distance(19.8)
    assert not at_distance(20.2)
    assert at_distance(49, f"rules.{setting}_match_km=50")


def test_positions_match_across_the_antimeridian():
    history = meosar(epirb(), (-17.0, 179.95)), meosar(epirb(), (-17.0, -179.95), minutes=100)
    assert confirms(Desk().take(*history))


def test_encoded_positions_never_confirm_each_other():
    assert Desk().take(plain(epirb(FRANCE)), meosar(epirb(FRANCE), minutes=100)).action == "Aw0"


@pytest.mark.parametrize(
    ("spacecraft", "minutes", "same"),
    [(12, 20, True), (12, -20, True), (12, 20 + SECOND, False), (13, 0, False)],
)
def test_same_beacon_event(spacecraft, minutes, same):
    second = doppler(epirb(), FRANCE, SPAIN, minutes=minutes, spacecraft=spacecraft)
    decision = Desk().take(doppler(epirb(), FRANCE, ITALY), second)
    assert decision.flags["SBE"] == same
    # In one event, one side that moved is a conflict and never a confirmation.
    assert decision.action == ("Aw2" if same else "Aw5")


def test_a_repeat_with_the_sides_swapped_is_redundant():
    history = doppler(epirb(), FRANCE, ITALY), doppler(epirb(), ITALY, FRANCE)
    assert Desk().take(*history).action == "Aw0"


@pytest.mark.parametrize(
    ("satellites", "minutes", "lasting", "dependent"),
    [
        ((401, 402, 403), 30, 1, True),
        ((401, 402, 403), 30 + SECOND, 1, False),
        ((401, 402), 30, 1, True),
        ((401, 402, 403, 404), -30, 1, True),
        ((401, 402, 404), 0, 1, True),
        ((401, 402, 404), 2 * SECOND, 1 + 4 * SECOND, True),
        ((401, 402, 404), 3 * SECOND, 1, False),
        ((401, 402, 404), 0, 1 + 3 * SECOND, False),
    ],
)
def test_dependent_beacon_event(satellites, minutes, lasting, dependent):
    second = meosar(epirb(), FRANCE, satellites=satellites, minutes=minutes, lasting=lasting)
    decision = Desk().take(meosar(epirb(), FRANCE), second)
    assert decision.flags["DBE"] == dependent
    assert confirms(decision) != dependent


@pytest.mark.parametrize("sides", [(FRANCE, ITALY), (ITALY, FRANCE)])
def test_an_unresolved_doppler_match_confirms_nothing_until_a_third_pass(sides):
    desk = Desk()
    second = desk.take(doppler(epirb(), FRANCE, ITALY), doppler(epirb(), *sides, minutes=100))
    assert (second.action, alerts(second)) == ("Aw2", {("SPOC-FR", 185), ("ITMCC", 125)})
    assert title(second) == "UNRESOLVED DOPPLER POSITION MATCH ALERT"
    assert desk.take(doppler(epirb(), ITALY, GERMANY, minutes=200)).action == "Aw5"


def test_another_pair_may_resolve_an_unresolved_match():
    decision = Desk().take(
        doppler(epirb(), FRANCE, ITALY),
        meosar(epirb(), east(ITALY, 30), minutes=50),
        doppler(epirb(), FRANCE, east(ITALY, 15), minutes=100),
    )
    assert decision.action == "Aw5"
    assert text_to(decision, "ITMCC").splitlines()[6].startswith("/+247")


def test_the_best_match_confirms():
    desk = Desk()
    decision = desk.take(
        meosar(epirb(), FRANCE), doppler(epirb(), east(FRANCE, 15), east(FRANCE, -4), minutes=5)
    )
    assert desk.site(decision).confirmed == pytest.approx(east(FRANCE, -4), abs=0.001)


def test_redundant_data_is_not_used_to_judge_later_data():
    steps = [plain(epirb(north(FRANCE, km)), minutes=km) for km in (0, 2, 4)]
    desk = Desk()
    assert [desk.take(text).action for text in steps] == ["Aw3", "Aw0", "Aw3"]


def test_the_confirmed_position_follows_a_drifting_beacon():
    desk = Desk()
    desk.take(meosar(epirb(FRANCE), FRANCE))
    drift = [meosar(epirb(), east(FRANCE, 15 * hour), minutes=60 * hour) for hour in (1, 2, 3)]
    assert [desk.take(text).action for text in drift] == ["Ct5"] * 3


def test_a_match_with_any_earlier_pass_may_be_unresolved():
    decision = Desk().take(
        doppler(epirb(), FRANCE, ITALY),
        doppler(epirb(), SPAIN, GERMANY, minutes=100),
        doppler(epirb(), FRANCE, ITALY, minutes=200),
    )
    assert title(decision) == "UNRESOLVED DOPPLER POSITION MATCH ALERT"


def test_a_distance_equal_to_the_criterion_matches():
    history = doppler(epirb(), FRANCE, ITALY), doppler(epirb(), FRANCE, ITALY, minutes=100)
    decision = Desk("FMCC", "rules.doppler_doppler_match_km=0").take(*history)
    assert title(decision) == "UNRESOLVED DOPPLER POSITION MATCH ALERT"


def test_combined_processing_counts_as_leosar_or_meosar():
    """3.2.9. Spacecraft 216 is geostationary, and 12 is in a low orbit."""
    with_geosar = Desk().take(doppler(epirb(), FRANCE, ITALY, spacecraft=216))
    assert ("ITMCC", 125) in alerts(with_geosar)
    assert "BY GEOSAR" not in text_to(with_geosar, "SPOC-FR")
    with_both = Desk().take(meosar(epirb(), ITALY, satellites=(12, 216, 401)))
    assert alerts(with_both) == {("ITMCC", 145)}
