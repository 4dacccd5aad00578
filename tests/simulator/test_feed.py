import re
from collections import defaultdict
from datetime import UTC, datetime, timedelta

import pytest

from mcc.beacon import Kind, decode
from mcc.core import Core, MemoryState
from mcc.distribution.alert import System
from mcc.distribution.geometry import Position, distance_km
from mcc.drills.demo_script import MCC, lut_writer, scenes
from mcc.network import Network
from mcc.settings import Settings
from mcc.simulator.feed import feed, live_feed
from sid_formats import Formats, parse_time
from tests.support.sizes import size

START = datetime(2026, 1, 1, 0, 20, 30, tzinfo=UTC)  # The feed reaches back over New Year.
FORMATS = Formats.load()
MCCS = list(Network(Settings().network).mccs)


@pytest.fixture(scope="module")
def traffic():
    messages = feed("FMCC", seed=1, count=2000, start=START, harsh=True)
    return [(message, FORMATS.parse(message.text)) for message in messages]


def detect_times(message, near=START):
    (solution,) = FORMATS.parse(message.text).solutions
    return [parse_time(solution[key], near) for key in ("time", "last_time") if key in solution]


def decisions(mcc, messages, now=START):
    core, state = Core(Settings(mcc=mcc)), MemoryState()
    for message in messages:
        outcome = core.process(message.text, now, state)
        state.apply(outcome.changes)
        assert outcome.refusal is None
        yield from outcome.decisions


def test_the_same_seed_gives_the_same_bytes():
    one, again, other = (list(feed("AUMCC", seed=s, count=100, start=START)) for s in (5, 5, 6))
    assert one == again
    assert not {each.hex_id for each in one} & {each.hex_id for each in other}


def test_every_message_is_well_formed_and_in_range(traffic):
    assert len(traffic) == 2000
    assert {parsed.sit for _, parsed in traffic} == {121, 122, 125, 141, 142, 145, 322, 342, 345}
    for message, parsed in traffic:
        assert FORMATS.check(parsed) == []
        assert parsed.header["destination"] == "2270"
        assert max(map(len, message.text.splitlines())) <= 69
        assert max(detect_times(message)) <= parse_time(parsed.header["transmit_time"], START)


def test_each_lut_numbers_its_own_messages_and_files(traffic):
    numbers = defaultdict(list)
    for message, parsed in traffic:
        numbers[parsed.header["sender"]].append(int(parsed.header["number"]))
        assert re.fullmatch(f"[A-Z0-9]+_FMCC_{parsed.header['number']}.TXT", message.name)
    assert len(numbers) == 3
    assert all(own == list(range(1, len(own) + 1)) for own in numbers.values())


def test_the_true_position_is_near_a_computed_one(traffic):
    for message, parsed in traffic:
        values = parsed.solutions[0]
        misses = [
            distance_km(
                Position(float(values[f"{side}latitude"]), float(values[f"{side}longitude"])),
                message.position,
            )
            / float(values[f"{side}ellipse_major"])
            for side in {125: ("a_", "b_"), 145: ("",)}.get(parsed.sit, ())
        ]
        assert min(misses, default=0) < 5


def test_the_mix_has_every_kind_of_beacon_and_of_encoded_position(traffic):
    beacons = [decode(p.solutions[0]["beacon_message"]) for m, p in traffic if m.hex_id]
    valid = [beacon for beacon in beacons if beacon.valid]
    assert 0.95 < len(valid) / len(beacons) < 1
    assert {each.kind for each in valid} == set(Kind)
    for mark in ("is_test", "is_rls", "is_cancellation"):
        assert any(getattr(each, mark) for each in valid), mark
    assert {each.position and each.position.refined for each in valid} == {None, False, True}


def test_unless_it_is_harsh_the_feed_has_only_valid_beacon_messages():
    fed = [each for each in feed("FMCC", seed=1, count=1000, start=START) if each.hex_id]
    beacons = [decode(FORMATS.parse(each.text).solutions[0]["beacon_message"]) for each in fed]
    assert {(each.valid, each.hex_id) for each in beacons} == {(True, m.hex_id) for m in fed}
    assert {each.position and each.position.refined for each in beacons} == {None, False, True}


def test_the_core_takes_the_feed_from_first_alert_to_confirmation(traffic):
    actions = {each.action for each in decisions("FMCC", (message for message, _ in traffic))}
    assert {"Aw0", "Aw1", "Aw2", "Aw3", "Aw5", "Aw7", "Ct0"} <= actions


@pytest.mark.parametrize("mcc", MCCS)
def test_each_distinct_message_is_a_new_beacon_that_gives_an_alert(mcc):
    count = size(20, thoroughly=100)
    messages = list(feed(mcc, seed=2, count=count, start=START, distinct=True))
    assert len({message.hex_id for message in messages}) == count
    for message, decision in zip(messages, decisions(mcc, messages), strict=True):
        assert (decision.hex_id, decision.status) == (message.hex_id, "Sw0")
        assert "alert" in {each.purpose for each in decision.sent}, decision.reason
        assert all(START - timedelta(hours=1) <= time <= START for time in detect_times(message))


@pytest.mark.parametrize("distinct", [False, True])
@pytest.mark.parametrize(
    ("system", "sits"),
    [
        (System.LEOSAR, {121, 122, 125, 322}),
        (System.GEOSAR, {122, 322}),
        (System.MEOSAR, {141, 142, 145, 342, 345}),
    ],
)
def test_one_system_alone_serves_the_equator_and_the_arctic_all_day(system, sits, distinct):
    for mcc in ("SIMCC", "NMCC"):
        for hour in range(0, 24, 5):
            start = START + timedelta(hours=hour)
            messages = feed(mcc, seed=1, count=10, start=start, distinct=distinct, systems=[system])
            found = [FORMATS.parse(message.text).sit for message in messages]
            assert len(found) == 10
            assert set(found) <= (sits & {122, 125, 142, 145} if distinct else sits)


def test_a_live_feed_stays_current_however_slowly_it_is_read():
    now = START
    messages = live_feed(Settings(mcc="FMCC"), seed=1, clock=lambda: now)
    for _ in range(60):
        times = detect_times(next(messages), now)
        assert all(now - timedelta(hours=24) < time <= now for time in times)
        now += timedelta(hours=7)


def test_the_demos_story_holds_under_any_sky():
    for step in range(0, 100, size(5, thoroughly=1)):
        now = START + timedelta(hours=step * 5.3)
        story = scenes(now, lut_writer())
        decided = decisions(MCC, (scene.message for scene in story), now)
        for scene, decision in zip(story, decided, strict=True):
            assert decision.action == scene.action, decision.reason
            reached = [sent.to for sent in decision.sent]
            assert scene.reaches in reached if scene.reaches else not reached
