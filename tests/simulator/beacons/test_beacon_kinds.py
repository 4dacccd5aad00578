from dataclasses import replace
from datetime import UTC, datetime
from itertools import pairwise
from random import Random

import pytest

from mcc.beacon import Kind, decode
from mcc.distribution.alert import System
from mcc.distribution.geometry import distance_km
from mcc.network import Network
from mcc.settings import Settings
from mcc.simulator.beacons.activations import activate
from mcc.simulator.beacons.models import MODELS, Role
from mcc.simulator.beacons.schedules import can_cancel, cancellation_bursts
from mcc.simulator.luts.reception import receive
from mcc.simulator.luts.sit_writer import SitWriter
from mcc.simulator.luts.solving import DopplerFix, solutions
from mcc.simulator.luts.stations import luts_of
from sid_formats import Formats
from tests.simulator.script import EPIRB, FRANCE, PARIS, SGB

NOON = 1_772_366_400
FORMATS = Formats.load()
FMCC = Network(Settings().network).mccs["FMCC"]


def every(wanted=lambda model: True):
    return pytest.mark.parametrize("model", [*filter(wanted, MODELS)], ids=lambda model: model.name)


def switched_on(model, seconds=3600, **more):
    return activate(Random(1), model, FRANCE, PARIS, NOON, NOON + seconds, **more)


def reports(beacon):
    luts = luts_of(FMCC).values()
    return [each for lut in luts for each in solutions(lut, beacon, Random(1), noise=0)]


@every()
def test_each_sort_gives_valid_sits_that_say_what_it_is(model):
    writer, beacon = SitWriter(FORMATS, FMCC), switched_on(model, 4 * 3600)
    found = reports(beacon)
    assert found
    for solution in found:
        text = writer.write(solution, datetime.fromtimestamp(solution.ready, UTC)).text
        message = FORMATS.parse(text)
        assert FORMATS.check(message) == []
        if model.role is Role.INTERFERER:
            assert message.sit in (121, 141)
            continue
        heard = decode(message.solutions[0]["beacon_message"])
        assert heard.valid
        assert (heard.hex_id, heard.kind, heard.is_rls) == (
            beacon.hex_id,
            model.kind,
            model.return_link,
        )
        assert heard.generation == (2 if message.sit > 300 else 1) == 1 + model.is_second_generation
        assert heard.is_test == (model.role is Role.TEST)
        assert heard.is_self_test == (model.role is Role.SELF_TEST)
        if heard.generation == 2 or heard.kind is Kind.ELT_DT:  # A.001 3.2.1
            assert not isinstance(solution.location, DopplerFix)


@every(lambda model: model.kind is Kind.ELT_DT)
def test_an_elt_dt_flies_and_its_bursts_slow_down(model):
    beacon = switched_on(model, 600)
    times = beacon.bursts(NOON, NOON + 600)
    assert [b - a for a, b in pairwise(times)] == [5] * 24 + [10] * 18 + [28.5] * 10
    sent = decode(beacon.message_at(times[-1])).position
    assert 120 < distance_km((sent.latitude, sent.longitude), PARIS) < 160
    by_meolut = [each for each in reports(beacon) if each.lut.system is System.MEOSAR]
    assert {each.last for each in by_meolut} >= set(times[:24])
    for each in filter(lambda each: each.location, by_meolut):
        assert distance_km(each.location.position, beacon.position_at(each.last)) < 25


@every(can_cancel)
def test_a_cancellation_is_ten_bursts_that_are_reported_one_by_one(model):
    beacon = switched_on(model, 600)
    times = (*beacon.bursts(NOON, beacon.end), *cancellation_bursts(beacon.end))
    beacon = replace(beacon, times=times)
    cancels = [decode(beacon.message_at(time)).is_cancellation for time in times]
    assert cancels == [False] * (len(times) - 10) + [True] * 10
    by_geolut = [each.last for each in reports(beacon) if each.lut.system is System.GEOSAR]
    assert by_geolut[-10:] == list(times[-10:])


@every(lambda model: model.return_link)
def test_a_return_link_beacon_reports_its_acknowledgement_later(model):
    beacon = switched_on(model)
    links = [(time, decode(beacon.message_at(time)).status.return_link) for time in beacon.times]
    received = [link.received_type1 for time, link in links if link and time < beacon.end]
    assert (received[0], received[-1]) == (False, True)
    assert received == sorted(received)
    if model.is_second_generation:
        fields = [
            decode(beacon.message_at(time)).rotating_field.number for time in beacon.times[:4]
        ]
        assert fields == [2, 0, 2, 0]


def test_a_brief_weak_beacon_may_be_one_burst_through_one_satellite():
    lut, beacon = luts_of(FMCC)[System.MEOSAR], switched_on(EPIRB, 1, strength=0.25)
    found = [each for seed in range(30) for each in solutions(lut, beacon, Random(seed), 0)]
    assert {(each.bursts, each.last - each.first) for each in found} == {(1, 0)}
    assert any(len(each.satellites) == 1 for each in found)


def test_up_to_six_wrong_bits_of_an_sgb_are_corrected():
    sent, random = switched_on(SGB).message_at(NOON), Random(1)
    heard = [receive(sent, random, noise=1) for _ in range(200)]
    assert {each.corrected for each in heard if not each.is_damaged} == {1, 2, 3, 4, 5, 6}
    assert {(each.is_damaged, each.message == sent) for each in heard} == {
        (False, True),
        (True, False),
    }
