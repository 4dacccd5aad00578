"""Maps that differ, beacons near borders and adrift, gross errors and late data."""

from dataclasses import replace
from itertools import combinations, islice
from random import Random

import pytest
import shapely

from geosort import Region, RegionMap
from mcc.beacon import decode
from mcc.distribution.geometry import Position, distance_km, travel
from mcc.network import Network
from mcc.network.service_areas import ServiceAreas
from mcc.settings import Settings
from mcc.simulator.beacons.activations import activate
from mcc.simulator.luts.solving import DopplerFix, solutions
from mcc.simulator.luts.stations import luts_of
from mcc.simulator.trial.conditions import Conditions
from mcc.simulator.trial.plans import Population
from mcc.simulator.trial.shifted_maps import settings_with_shifted_maps, shifted
from mcc.simulator.trial.trial import START, Trial
from mcc.simulator.world import Links
from tests.simulator.script import FRANCE, GNSS_EPIRB, PARIS

NETWORK = Network(Settings().network)
AREAS = ServiceAreas(NETWORK, Settings().map)
HOUR = 3600


def plans(count, **conditions):
    population = Population(NETWORK, AREAS, 1, START.timestamp(), Conditions(**conditions))
    return list(islice(population, count))


def miss_km(solution):
    fix = solution.location
    fixes = (fix.a, fix.b) if isinstance(fix, DopplerFix) else (fix,)
    truth = solution.activation.position_at(solution.last)
    return min(distance_km(each.position, truth) for each in fixes)


def centre(regions):
    point = shapely.union_all([each.area for each in regions]).centroid
    return Position(point.y, point.x)


@pytest.mark.parametrize("latitude", [0, 45, -80])
@pytest.mark.parametrize("bearing", [0, 90, 215])
def test_a_region_moves_by_the_shift_at_any_latitude(latitude, bearing):
    square = [Region("FR", shapely.box(10, latitude, 10.1, latitude + 0.1))]
    moved = shifted(RegionMap(square), bearing, 12)
    assert distance_km(centre(moved), travel(centre(square), bearing, 12)) < 0.15


@pytest.mark.parametrize("bearing", [45, 250])
def test_a_shifted_map_covers_the_poles_and_the_antimeridian(bearing):
    moved = RegionMap(shifted(AREAS.map, bearing, 100))
    whole = shapely.union_all([polygon for _, polygon in moved.parts()])
    assert whole.bounds == (-180, -90, 180, 90)
    assert whole.area == pytest.approx(360 * 180, abs=0.1)
    for latitude in range(-73, 80, 11):
        for place in (Position(latitude + 0.3, 179.9), Position(latitude + 0.3, -179.9)):
            assert moved.regions_at(*travel(place, bearing, 100)) == AREAS.regions_at(*place)


def test_half_of_the_mccs_have_one_of_two_maps_and_all_three_are_the_shift_apart(tmp_path):
    own = settings_with_shifted_maps(Settings(), 12, 1, tmp_path)
    assert len(own) == 33 // 2
    maps = {each.map.file: ServiceAreas(NETWORK, each.map).map for each in own.values()}
    swiss = [
        centre(Region(*part) for part in each.parts() if part[0] == "CH")
        for each in (AREAS.map, *maps.values())
    ]
    assert [distance_km(*pair) for pair in combinations(swiss, 2)] == pytest.approx([12] * 3, 0.02)


def test_beacons_near_borders_are_within_15_km_of_another_mccs_area():
    wide = ServiceAreas(NETWORK, Settings(map={"buffer_km": 15.1}).map)

    def share_near(found):
        spocs = [wide.spocs_at(*plan.activation.position) for plan in found]
        return sum(len(set(map(NETWORK.mccs_serving, each))) > 1 for each in spocs) / len(found)

    assert share_near(plans(200, near_borders=1)) == 1
    assert share_near(plans(200)) < 0.1


def test_a_share_of_beacons_drifts_at_half_a_knot_to_three_and_some_go_past_the_match_distance():
    found = [plan.activation for plan in plans(600, drift=0.5)]
    afloat = [each for each in found if each.model.role == "distress" and not each.flies]
    adrift = [each for each in afloat if each.km_a_second]
    assert len(adrift) / len(afloat) == pytest.approx(0.5, abs=0.07)
    for each in adrift:
        assert 0.5 <= distance_km(each.position, each.position_at(each.start + HOUR)) / 1.852 <= 3
    assert sum(distance_km(each.position, each.position_at(each.end)) > 20 for each in adrift) > 20


def test_doppler_doa_and_gnss_positions_follow_the_drift():
    start, random = START.timestamp(), Random(1)
    beacon = activate(random, GNSS_EPIRB, FRANCE, PARIS, start, start + 20 * HOUR, drift_knots=3)
    assert distance_km(PARIS, beacon.position_at(beacon.end)) == pytest.approx(60 * 1.852)
    for lut in luts_of(NETWORK.mccs["FMCC"]).values():
        late = [each for each in solutions(lut, beacon, random, 0) if each.last > start + 10 * HOUR]
        misses = sorted(miss_km(each) for each in late if each.location)
        assert misses[len(misses) // 2] < 5 if misses else lut.name.startswith("GEO")
        for each in late:
            own = decode(each.reception.message).position
            gap_km = distance_km(
                Position(own.latitude, own.longitude), beacon.position_at(each.last)
            )
            assert gap_km < 2 or not own.refined
        assert any(decode(each.reception.message).position.refined for each in late)


@pytest.mark.parametrize("share", [0, 0.2])
def test_a_share_of_solutions_is_far_out_with_a_small_stated_error(share):
    heard = [each for plan in plans(300, gross_errors=share) for _, each in plan.reports()]
    doas = [each for each in heard if each.location and not isinstance(each.location, DopplerFix)]
    gross = [each for each in doas if miss_km(each) > 25]
    assert len(gross) / len(doas) == pytest.approx(share, abs=0.04)
    assert all(each.location.major_km <= 6 and miss_km(each) < 620 for each in gross)
    assert {miss_km(each) > 100 for each in gross} == ({True, False} if share else set())


def test_late_data_comes_after_18_hours_and_yesterdays_after_todays():
    ages, overtaken = [], 0
    for plan in plans(100, late=1):
        heard = [each for _, each in plan.reports()]
        late = [each for each in heard if each.ready - each.last >= 18 * HOUR]
        assert len({each.lut for each in late}) == any(
            each.activation is plan.activation for each in heard
        )
        ages += [(each.ready - each.last) / HOUR for each in late]
        if today := [each.ready for each in heard if each.activation is plan.again]:
            assert plan.again.start - plan.activation.times[-1] > 18 * HOUR
            assert distance_km(plan.again.position, plan.activation.position) >= 100
            assert decode(plan.again.message_at(plan.again.start)).hex_id == plan.activation.hex_id
            assert all(each.ready > min(today) for each in late)
            overtaken += bool(late)
    assert 35 < overtaken < 65
    assert min(ages) < 19 < 24 < max(ages)


def test_a_case_with_late_data_is_let_go_once_that_has_come():
    trial = Trial(Settings(), 1, Links(), Conditions(late=1))
    first, second = trial.plans(2)
    next_week = replace(second.activation, start=START.timestamp() + 7 * 24 * HOUR)
    cases = trial.cases([first, replace(second, activation=next_week, listeners=()), None])
    assert next(cases).number == 1
