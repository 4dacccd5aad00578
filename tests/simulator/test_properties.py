"""The properties hold on a seeded trial, and each check fails when an MCC does wrong."""

import json

import pytest

from mcc.settings import Settings
from mcc.simulator.trial.findings import Property
from mcc.simulator.trial.run import START, Trial
from mcc.simulator.world import Links
from tests.simulator.script import (
    ALGIERS,
    EPIRB,
    FRANCE,
    PARIS,
    SHIP_SECURITY,
    SWEDEN,
    TEST_BEACON,
    Script,
)
from tests.support.sizes import size

ROUGH = Links(delay_seconds=60, reorder=0.2, repeat=0.2)
FOR_NMCC = "/00001 00000/2270/26 001 0000\n/915/2570\n/HELLO\nQQQQ\n/LASSIT\n/ENDMSG\n"


@pytest.mark.parametrize(
    ("edition", "activations"),
    [("2019", size(60, thoroughly=200)), ("2024", size(60, thoroughly=100))],
)
def test_a_seeded_trial_on_rough_links_has_no_failure(edition, activations):
    trial = Trial(Settings(rules={"edition": edition}), seed=1, links=ROUGH)
    summary = trial.summarise(trial.plans(activations), lambda case: None)
    assert {name: tally.failed for name, tally in summary.tallies.items() if tally.failures} == {}
    assert summary.activations.total() == activations
    assert all(tally.held for tally in summary.tallies.values())
    assert summary.repeats > activations


def test_a_beacon_takes_the_same_path_alone_as_among_others():
    def path(case):
        return [(hop.time, hop.trail, hop.decisions[0].action) for hop in case.hops]

    among, alone = (Trial(Settings(), seed=2, links=ROUGH) for _ in range(2))
    busiest = max(among.cases(among.plans(30)), key=lambda case: len(case.hops))
    (case,) = alone.cases(plan for plan in alone.plans(30) if plan.number == busiest.number)
    assert path(case) == path(busiest) != []


def tell(script, mcc, **command):
    hex_id = script.case.activation.hex_id
    script.world.command(
        mcc, json.dumps({"hex_id": hex_id, "until": "2026-02-01T00:00", **command})
    )


def test_an_alert_that_an_mcc_keeps_to_itself_fails():
    script = Script(EPIRB, FRANCE, PARIS).meo("SPMCC", 10, PARIS)
    tell(script, "FMCC", command="suppress")
    assert script.run().breaches() == {Property.LOCATED: [None]}


def test_a_message_that_goes_round_fails():
    script = Script(EPIRB, FRANCE, PARIS).geo("FMCC", 10)
    for here, there in (("SPMCC", "USMCC"), ("USMCC", "AUMCC"), ("AUMCC", "SPMCC")):
        script.world.reconfigure(here, Settings(network={"routes": {here: {"NMCC": there}}}))
    script.trial.open(script.case)
    script.world.inject("SPMCC", FOR_NMCC, cause=script.case.reports[0])
    script.trial.finish()
    assert script.breaches() == {Property.QUIET: [None]}


def test_traffic_beyond_all_bounds_is_cut_off_and_fails(monkeypatch):
    monkeypatch.setattr("mcc.simulator.world.engine.MOST_MESSAGES_OF_ONE_CAUSE", 1)
    script = Script(EPIRB, FRANCE, PARIS).geo("CHMCC", 10).run()
    assert script.between_mccs() == [("CHMCC", "USMCC", 122)]
    assert script.breaches() == {Property.QUIET: [None]}


def test_a_message_that_never_arrives_fails():
    script = Script(EPIRB, FRANCE, PARIS).geo("SPMCC", 10)
    script.world.take_down("FMCC")
    assert script.run().breaches() == {Property.QUIET: [None]}


@pytest.mark.parametrize("silent", [None, "SPMCC", "ALMCC"])
def test_a_confirmation_that_is_not_passed_on_fails(silent):
    script = Script(EPIRB, FRANCE, PARIS).doppler("FMCC", 10, PARIS, ALGIERS).meo("FMCC", 30, PARIS)
    script.trial.open(script.case)
    script.trial.advance(START.timestamp() + 20 * 60)
    if silent:
        tell(script, silent, command="suppress")
    script.trial.finish()
    assert script.breaches() == ({Property.CORRECTED: [None]} if silent else {})


def test_a_ship_security_alert_for_the_wrong_state_fails():
    script = Script(SHIP_SECURITY, SWEDEN, PARIS).geo("NMCC", 10, gnss=False)
    script.world.reconfigure("NMCC", Settings(network={"flag_states": {SWEDEN: "NO"}}))
    assert script.run().breaches() == {Property.SECURITY: [None]}


def test_a_test_beacon_at_an_rcc_fails():
    script = Script(TEST_BEACON, FRANCE, PARIS).meo("FMCC", 10, PARIS)
    tell(script, "FMCC", command="request", to="SPOC-FR")
    assert script.run().breaches() == {Property.TESTS: [None]}


def test_a_refused_message_fails():
    script = Script(EPIRB, FRANCE, PARIS).geo("FMCC", 10)
    script.trial.open(script.case)
    script.world.inject("FMCC", "NOT A SIT", cause=script.case.reports[0])
    script.trial.finish()
    assert script.breaches() == {Property.ACCEPTED: [None]}
