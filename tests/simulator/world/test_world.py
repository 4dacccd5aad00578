import json
from datetime import timedelta
from random import Random

import pytest

from mcc.settings import Settings
from mcc.simulator.feed import feed
from mcc.simulator.trial.trial import START
from mcc.simulator.world import Links, Log, World
from tests.simulator.script import EPIRB, FRANCE, MADRID, OSLO, PARIS, Script


def test_a_perfect_link_delivers_once_and_at_once():
    assert Links().delays(Random(1)) == [0]


def test_a_link_delays_holds_and_repeats_as_often_as_it_is_told():
    random = Random(1)
    plain = [Links(delay_seconds=20).delays(random)[0] for _ in range(10_000)]
    assert sum(plain) / len(plain) == pytest.approx(20, rel=0.05)
    rough = [Links(reorder=0.2, repeat=0.1).delays(random) for _ in range(10_000)]
    assert sum(each[0] > 0 for each in rough) / len(rough) == pytest.approx(0.2, abs=0.02)
    assert sum(len(each) == 2 for each in rough) / len(rough) == pytest.approx(0.1, abs=0.02)


def rough_run(seed):
    log = Log()
    world = World(START, log, links=Links(20, 0.2, 0.2), seed=seed)
    for second, message in enumerate(feed("FMCC", seed=1, count=40, start=START, distinct=True)):
        world.run(START + timedelta(seconds=second))
        world.inject("FMCC", message.text, cause=second)
    world.run()
    return log


def test_rough_links_reorder_and_repeat_but_lose_nothing_and_a_seed_repeats_the_run():
    log = rough_run(seed=1)
    from_luts = [hop.cause for hop in log.hops if hop.sender == "LUT" and not hop.is_repeat]
    assert sorted(from_luts) == list(range(40)) != from_luts
    assert {each.cause for each in log.deliveries} == set(range(40))
    repeats = [hop for hop in log.hops if hop.is_repeat]
    assert {hop.sender == "LUT" for hop in repeats} == {True, False}
    assert not any(hop.sent for hop in repeats)
    sent = sorted(each.text for hop in log.hops for each in hop.sent)
    arrived = [each for each in (*log.hops, *log.deliveries) if len(each.trail) > 1]
    assert sorted(each.text for each in arrived if not each.is_repeat) == sent
    assert rough_run(seed=1) == log != rough_run(seed=2)


def test_messages_wait_for_an_mcc_that_is_down():
    script = Script(EPIRB, FRANCE, PARIS).meo("SPMCC", 10, PARIS)
    script.world.take_down("FMCC")
    script.trial.open(script.case)
    script.trial.advance(START.timestamp() + 3600)
    assert script.delivered() == []
    assert "/145/2270/" in script.world.waiting_for("FMCC")[0]

    script.world.bring_up("FMCC")
    script.trial.finish()
    assert script.delivered() == [("FMCC", "SPOC-FR", 185)]
    assert script.case.deliveries[0].time == START + timedelta(hours=1)
    assert script.world.waiting_for("FMCC") == []


def test_one_mcc_can_have_settings_of_its_own():
    script = Script(EPIRB, FRANCE, OSLO).meo("SPMCC", 10, OSLO)
    script.world.reconfigure("SPMCC", Settings(network={"routes": {"SPMCC": {"NMCC": "NMCC"}}}))
    assert ("SPMCC", "NMCC", 145) in script.run().between_mccs()


def test_a_command_acts_at_its_own_mcc_only():
    script = Script(EPIRB, FRANCE, PARIS).doppler("SPMCC", 10, PARIS, MADRID)
    hex_id = script.case.activation.hex_id
    command = {"command": "suppress", "hex_id": hex_id, "until": "2026-02-01T00:00"}
    script.world.command("FMCC", json.dumps(command))
    assert script.run().delivered() == [("SPMCC", "SPOC-ES", 185)]


def test_a_corrupt_message_is_a_hop_that_failed():
    log = Log()
    world = World(START, log)
    world.inject("FMCC", "NOT A SIT")
    world.run()
    (hop,) = log.hops
    assert hop.failure
    assert (hop.mcc, hop.sent) == ("FMCC", [])
    with pytest.raises(KeyError):
        world.inject("NOWHERE", "")
