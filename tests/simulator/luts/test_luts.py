from collections import Counter
from math import acos, atan2, cos, degrees, sin
from random import Random

import pytest

from mcc.beacon import decode
from mcc.distribution.alert import System
from mcc.distribution.geometry import Position, distance_km, midpoint, travel
from mcc.network import Network
from mcc.settings import Settings
from mcc.simulator import satellites
from mcc.simulator.beacons.activations import activate
from mcc.simulator.beacons.models import PLAIN_MODELS, any_model
from mcc.simulator.luts.reception import receive
from mcc.simulator.luts.solving import Lut, expected_error_km, solutions
from mcc.simulator.luts.stations import luts_of

NOON = 1_772_366_400
TOULOUSE = Position(43.56, 1.48)
SATELLITES = {each.number: each for each in (*satellites.LEO, *satellites.GEO, *satellites.MEO)}


def observed(system, beacons=150):
    random = Random(7)
    lut = Lut("2271", "TOULOUSE", system, TOULOUSE)
    found = []
    for _ in range(beacons):
        position = Position(random.uniform(-90, 90), random.uniform(-180, 180))
        start = NOON + random.uniform(0, 86400)
        model = any_model(random, PLAIN_MODELS)
        activation = activate(random, model, 227, position, start, start + 7200)
        found += solutions(lut, activation, random, noise=0)
    assert len(found) > beacons
    return found


def elevation(number, time, position):
    satellite = SATELLITES[number]
    angle = acos(satellites.dot(satellite.above(time), satellites.to_vector(position)))
    return degrees(atan2(cos(angle) - 6371 / satellite.radius_km, sin(angle)))


@pytest.mark.parametrize("system", System)
def test_a_beacon_is_heard_only_through_satellites_above_its_horizon(system):
    for solution in observed(system):
        assert solution.first <= solution.last < solution.ready
        for number in solution.satellites:
            assert SATELLITES[number].system is system
            assert elevation(number, solution.last, solution.activation.position) > 4


@pytest.mark.parametrize("system", [System.GEOSAR, System.MEOSAR])
def test_a_repeater_must_be_above_the_luts_horizon_too(system):
    for solution in observed(system):
        assert all(elevation(each, solution.last, TOULOUSE) > 4 for each in solution.satellites)


def test_a_far_beacon_waits_in_the_satellites_memory_until_it_reaches_the_lut():
    far = [
        solution
        for solution in observed(System.LEOSAR)
        if distance_km(solution.activation.position, TOULOUSE) > 10_000
    ]
    assert far
    for solution in far:
        assert solution.stored
        assert solution.ready - solution.last > 600
        assert elevation(solution.satellites[0], solution.ready, TOULOUSE) > 3


def test_doppler_positions_straddle_the_track_and_a_is_right_as_often_as_it_says():
    located = [each for each in observed(System.LEOSAR, 600) if each.location]
    a_is_true, a_claimed = 0, 0
    for solution in located:
        doppler = solution.location
        assert solution.bursts >= 3
        a_km, b_km = (
            distance_km(fix.position, solution.activation.position)
            for fix in (doppler.a, doppler.b)
        )
        assert min(a_km, b_km) < 5 * doppler.a.major_km
        beneath = satellites.to_position(SATELLITES[solution.satellites[0]].above(solution.first))
        centre = midpoint(doppler.a.position, doppler.b.position)
        assert distance_km(centre, beneath) < 5 * doppler.a.major_km + 10
        a_is_true += a_km < b_km
        a_claimed += doppler.a_percent / 100
    assert a_is_true / len(located) == pytest.approx(a_claimed / len(located), abs=0.03)


def test_doa_needs_three_satellites_and_keeps_to_its_expected_error():
    found = observed(System.MEOSAR)
    assert all((len(each.satellites) >= 3) == bool(each.location) for each in found)
    within = [
        distance_km(each.location.position, each.activation.position)
        <= expected_error_km(each.location)
        for each in found
        if each.location
    ]
    assert 0.95 <= sum(within) / len(within) < 1


@pytest.mark.parametrize("model", PLAIN_MODELS, ids=lambda model: f"{model.kind} {model.protocol}")
def test_a_beacon_keeps_its_id_and_sends_its_position_only_once_it_has_a_fix(model):
    position = travel(TOULOUSE, 250, 1234)
    activation = activate(Random(1), model, 227, position, NOON, NOON + 3600)
    before, after = (decode(activation.message_at(time)) for time in (NOON - 1, NOON + 600))
    assert (before.valid, after.valid, before.position) == (True, True, None)
    assert (after.hex_id, after.kind, after.country_code) == (before.hex_id, model.kind, 227)
    assert bool(after.position) == model.has_gnss
    if model.has_gnss:
        # The user-location protocol's step of 4 minutes is the widest.
        assert (
            distance_km(Position(after.position.latitude, after.position.longitude), position) < 6
        )


def test_bit_errors_are_mended_or_leave_a_coarse_position_or_an_invalid_message():
    sent = "96E200000027299899463701261BF1"
    random = Random(3)
    heard = Counter(receive(sent, random, noise=1).message for _ in range(1000))
    assert heard[sent] > 300
    assert heard[sent[:22] + "FFFFFFFF"] > 100
    assert sum(count for text, count in heard.items() if not decode(text).valid) > 100
    clean = {receive(sent, random, noise=0).message for _ in range(200)}
    assert clean == {sent, sent[:22] + "FFFFFFFF"}


def test_every_mcc_has_three_luts_with_ids_of_their_own():
    mccs = Network(Settings().network).mccs.values()
    ids = [lut.id for mcc in mccs for lut in luts_of(mcc).values()] + [mcc.id for mcc in mccs]
    assert len(set(ids)) == 4 * 33
