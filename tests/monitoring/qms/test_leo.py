"""A.003 2.4.1."""

from datetime import timedelta

from tests.support.desk import flipped
from tests.support.qms import (
    BEACON,
    DAY,
    FIRST_DAY,
    LEOLUT,
    LEOSAT,
    LUTS,
    MINUTE,
    OTHER_BEACON,
    SECOND,
    SETTINGS,
    NodalMcc,
    designated,
    doppler,
    midnight,
    sky_passes,
    unlocated,
)

START = midnight(FIRST_DAY) + DAY
END, LAST_DAY = START + 3 * DAY, FIRST_DAY + 3 * DAY
HOUR = timedelta(hours=1)
PASSES = [middle for middle, seconds in sky_passes(FIRST_DAY, START, END) if seconds >= 120]


def ratios(folder, *solutions, settings=SETTINGS, day=LAST_DAY, orbit=True):
    with NodalMcc(folder, settings, orbit=orbit) as mcc:
        mcc.receive(*solutions)
        return {
            (each.satellite, each.measure.removeprefix("leo_")): (each.good, each.total)
            for each in mcc.figures(day, "leo")
        }


def test_accuracy_on_each_side_of_5_10_and_20_km(tmp_path):
    errors = (4.9, 5.1, 9.9, 10.1, 19.9, 20.1)
    solutions = [doppler(START + n * HOUR, km, side="ab"[n % 2]) for n, km in enumerate(errors)]
    found = ratios(tmp_path, *solutions)
    assert [found[LEOSAT, f"accuracy_{km}"] for km in (5, 10, 20)] == [(1, 6), (3, 6), (5, 6)]


def test_only_nominal_solutions_are_judged(tmp_path):
    nominal = [{"points": 4}, {"cta": 1}, {"cta": 20}]
    marginal = [{"points": 3}, {"cta": 0.999}, {"cta": 20.001}, {"window": 1}]
    solutions = [
        doppler(START + n * HOUR, 1 if its in nominal else 50, **its)
        for n, its in enumerate(nominal + marginal)
    ]
    assert ratios(tmp_path, *solutions)[LEOSAT, "accuracy_5"] == (3, 3)


def test_an_event_counts_by_its_first_nominal_solution(tmp_path):
    tca = START + HOUR
    found = ratios(
        tmp_path,
        doppler(tca, 50, points=3, delay=HOUR),
        doppler(tca + SECOND, 1, delay=2 * HOUR),
        doppler(tca + SECOND + 20 * MINUTE, 50, delay=3 * HOUR),
        doppler(tca + 2 * SECOND + 20 * MINUTE, 7, delay=4 * HOUR),
    )
    assert (found[LEOSAT, "accuracy_5"], found[LEOSAT, "accuracy_10"]) == ((1, 2), (2, 2))


def test_three_days_by_tca_received_by_1400(tmp_path):
    found = ratios(
        tmp_path,
        doppler(START - SECOND, 50),
        doppler(START, 1, satellite=12),
        doppler(END - SECOND, 1, satellite=12, delay=14 * HOUR),
        doppler(END - HOUR, 50, satellite=12, delay=15 * HOUR + SECOND),
        doppler(END, 50),
    )
    assert (found[12, "accuracy_5"], found[LEOSAT, "accuracy_5"]) == ((2, 2), (0, 0))
    assert (12, "availability") not in found, "it has no orbit"


def test_availability_counts_passes_with_a_valid_doppler_location(tmp_path):
    found = ratios(
        tmp_path,
        doppler(PASSES[0]),
        doppler(PASSES[0] + SECOND),
        doppler(PASSES[1], 300, points=3),
        unlocated(PASSES[2], lut=LEOLUT, satellite=LEOSAT),
        doppler(PASSES[3], beacon=flipped(BEACON, 86, 90, 95, 100, 105)),
        doppler(PASSES[4], beacon=OTHER_BEACON),
        doppler(PASSES[5], lut="2479"),
        doppler(PASSES[6], satellite=12),
        doppler(PASSES[7] + 45 * MINUTE),
    )
    assert found[LEOSAT, "availability"] == (2, len(PASSES))


def test_a_pass_needs_120_seconds_and_a_silent_lut_is_assessed(tmp_path):
    seconds = [each for _, each in sky_passes(FIRST_DAY, START, END, above=55)]
    long = sum(each >= 120 for each in seconds)
    assert 0 < long < len(seconds)
    found = ratios(tmp_path, settings=f"qms.leo_elevation_degrees = 55\n{SETTINGS}")
    assert found[LEOSAT, "availability"] == (0, long)


def test_the_passes_over_all_beacons_are_added(tmp_path):
    longyearbyen = (78.229, 15.396)
    north = [at for at, s in sky_passes(FIRST_DAY, START, END, longyearbyen) if s >= 120]
    settings = SETTINGS + designated(OTHER_BEACON, "leo", name="NORTH", place=longyearbyen)
    solutions = [doppler(at, beacon=OTHER_BEACON, place=longyearbyen) for at in north]
    found = ratios(tmp_path, *solutions, settings=settings)
    assert found[LEOSAT, "availability"] == (len(north), len(north) + len(PASSES))
    assert found[LEOSAT, "accuracy_5"] == (len(north), len(north))


def test_passes_before_the_archive_began_are_not_expected(tmp_path):
    passes = sky_passes(FIRST_DAY, midnight(FIRST_DAY), START)
    found = ratios(tmp_path, day=FIRST_DAY)
    assert found[LEOSAT, "availability"] == (0, sum(seconds >= 120 for _, seconds in passes))


def test_no_figure_without_an_orbit_a_beacon_or_an_operational_satellite(tmp_path):
    assert not ratios(tmp_path / "none", orbit=False)
    assert not ratios(tmp_path / "stale", day=FIRST_DAY + 33 * DAY)
    assert not ratios(tmp_path / "no beacon", doppler(PASSES[0]), settings=LUTS)
    unused = f"qms.unused_satellites = [{LEOSAT}]\n{SETTINGS}"
    assert not ratios(tmp_path / "unused", doppler(PASSES[0]), settings=unused)
