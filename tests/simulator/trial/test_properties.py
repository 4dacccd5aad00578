"""The properties hold on a seeded trial, and each check fails when an MCC does wrong."""

import json
from dataclasses import replace

import pytest

from mcc.core import Alarm
from mcc.distribution.geometry import travel
from mcc.settings import Settings
from mcc.simulator.trial.conditions import Conditions
from mcc.simulator.trial.findings import Property
from mcc.simulator.trial.summary import Summary, Tally
from mcc.simulator.trial.trial import START, Trial
from mcc.simulator.world import Links, Passage
from tests.simulator.script import (
    ALGIERS,
    ELT_DT,
    EPIRB,
    FRANCE,
    GNSS_EPIRB,
    OSLO,
    PARIS,
    SHIP_SECURITY,
    SWEDEN,
    TEST_BEACON,
    Script,
    astride_the_pyrenees,
)
from tests.support.sizes import size

ROUGH = Links(delay_seconds=60, reorder=0.2, repeat=0.2)
HARD = Conditions(map_shift_km=12, near_borders=0.5, drift=0.3, gross_errors=0.05, late=0.3)
FOR_NMCC = "/00001 00000/2270/26 001 0000\n/915/2570\n/HELLO\nQQQQ\n/LASSIT\n/ENDMSG\n"


@pytest.mark.parametrize(
    ("edition", "activations"),
    [("2019", size(60, thoroughly=200)), ("2024", size(60, thoroughly=100))],
)
def test_a_seeded_trial_on_rough_links_has_no_failure(edition, activations):
    trial = Trial(Settings(rules={"edition": edition}), seed=1, links=ROUGH)
    summary = trial.summarise(trial.plans(activations), lambda case: None)
    assert {
        name: each.failed for name, each in summary.tallies.items() if not summary.passes(name)
    } == {}
    assert summary.activations.total() == activations
    assert all(tally.held for tally in summary.tallies.values())
    assert summary.repeats > activations


def test_a_beacon_takes_the_same_path_alone_as_among_others():
    def path(case):
        return [(hop.time, hop.trail, hop.decisions[0].action) for hop in case.hops]

    among, alone = (Trial(Settings(), 2, ROUGH, HARD) for _ in range(2))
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
    monkeypatch.setattr("mcc.simulator.world.event_queue.MOST_MESSAGES_OF_ONE_CAUSE", 1)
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


def without_deliveries(script, to):
    script.case.deliveries[:] = [each for each in script.case.deliveries if each.to != to]
    return script


@pytest.mark.parametrize(("km", "is_owed"), [(9, True), (11, False)])
def test_only_a_position_within_10_km_locates_a_beacon(km, is_owed):
    script = Script(EPIRB, FRANCE, PARIS).meo("FMCC", 10, travel(PARIS, 0, km)).run()
    breaches = without_deliveries(script, "SPOC-FR").breaches()
    assert breaches == ({Property.LOCATED: [None]} if is_owed else {})


def test_an_authority_that_has_only_a_position_far_from_the_truth_has_not_been_told():
    script = Script(EPIRB, FRANCE, PARIS).meo("FMCC", 10, travel(PARIS, 0, 30))
    script.meo("SPMCC", 20, PARIS).trial.open(script.case)
    tell(script, "SPMCC", command="suppress")
    script.trial.finish()
    assert script.texts_for("SPOC-FR")
    assert script.breaches() == {Property.LOCATED: [None]}


@pytest.mark.parametrize(("hours", "is_owed"), [(23, True), (25, False)])
def test_data_over_a_day_old_locates_nothing(hours, is_owed):
    script = Script(EPIRB, FRANCE, PARIS).meo("FMCC", 10, PARIS, sent=hours * 60).run()
    breaches = without_deliveries(script, "SPOC-FR").breaches()
    assert breaches == ({Property.LOCATED: [None]} if is_owed else {})


def test_yesterdays_position_is_judged_by_yesterdays_truth():
    script = Script(GNSS_EPIRB, FRANCE, OSLO, seconds=600).meo("FMCC", 5, OSLO, gnss=False)
    script.next_day(PARIS).meo("FMCC", 5, PARIS).run()
    assert script.breaches() == {}
    assert without_deliveries(script, "SPOC-NO").breaches() == {Property.LOCATED: [None]}


def test_a_lone_burst_that_another_mcc_could_corroborate_is_not_excused():
    script = Script(GNSS_EPIRB, SWEDEN, PARIS).meo("FMCC", 10, satellites=(401,), bursts=1)
    script.geo("NMCC", 12, gnss=False).run()
    assert without_deliveries(script, "SPOC-FR").breaches() == {Property.LOCATED: [None]}


def test_an_aircraft_is_owed_to_each_region_in_which_it_was_located():
    france, _ = astride_the_pyrenees(km=50)
    script = Script(ELT_DT, FRANCE, france, course_degrees=180)
    script.geo("FMCC", 1, bursts=1).geo("FMCC", 8, bursts=1).run()
    assert script.breaches() == {}
    assert without_deliveries(script, "SPOC-ES").breaches() == {Property.LOCATED: [None]}


@pytest.mark.parametrize(("minutes", "is_owed"), [((10, 300), False), ((10, 300, 340), True)])
def test_a_drifting_beacon_is_owed_to_a_region_in_which_it_was_located_twice(minutes, is_owed):
    france, _ = astride_the_pyrenees(km=10)
    script = Script(GNSS_EPIRB, FRANCE, france, course_degrees=180, km_a_second=5 / 3600)
    for minute in minutes:
        script.geo("FMCC", minute)
    breaches = without_deliveries(script.run(), "SPOC-ES").breaches()
    assert breaches == ({Property.LOCATED: [None]} if is_owed else {})


@pytest.mark.parametrize(
    ("destination", "words", "holds"),
    [
        ("6050", "{}: ITS POSITION IS\nCONFIRMED ELSEWHERE", True),
        ("6050", "{}: ITS POSITION IS UNKNOWN", False),
        ("6050", "ANOTHER BEACON: ITS POSITION IS CONFIRMED", False),
        ("2240", "{}: ITS POSITION IS CONFIRMED", False),
    ],
)
def test_a_narrative_for_the_authoritys_mcc_puts_it_right(destination, words, holds):
    script = Script(EPIRB, FRANCE, PARIS).doppler("FMCC", 10, PARIS, ALGIERS).meo("FMCC", 30, PARIS)
    script.trial.open(script.case)
    script.trial.advance(START.timestamp() + 20 * 60)
    tell(script, "SPMCC", command="suppress")
    text = FOR_NMCC.replace("2570", destination).replace("HELLO", words)
    hex_id = script.case.activation.hex_id
    script.world.inject("ALMCC", text.format(hex_id), cause=script.case.reports[1])
    script.trial.finish()
    assert script.breaches() == ({} if holds else {Property.CORRECTED: [None]})


@pytest.mark.parametrize(
    ("failures", "left", "passes"), [(0, 0, True), (1, 2, True), (2, 2, False), (1, 3, False)]
)
def test_over_99_percent_must_be_put_right_by_activation_and_by_authority(failures, left, passes):
    summary = Summary(authorities_misled=300, authorities_put_right=300 - left)
    summary.tallies[Property.CORRECTED] = Tally(checked=200, failures=failures)
    assert summary.passed == passes


@pytest.mark.parametrize("is_the_same", [True, False])
def test_only_the_same_solution_on_the_same_link_again_is_a_loop(is_the_same):
    script = Script(EPIRB, FRANCE, PARIS).meo("SPMCC", 10, PARIS).meo("SPMCC", 11, OSLO).run()
    first, *_, second = (hop for hop in script.case.hops if hop.sender == "SPMCC")
    there = first.trail[-1]
    assert first.cause is not second.cause
    trail = (*first.trail, Passage("FMCC", "SPMCC", 915), there)
    texts = (*first.earlier_texts, first.text, FOR_NMCC)
    text = (first if is_the_same else second).text.replace("/0000", "/0070", 1)
    script.case.hops.append(replace(first, trail=trail, earlier_texts=texts, text=text))
    assert script.breaches() == ({Property.QUIET: [None]} if is_the_same else {})


@pytest.mark.parametrize("flip", [100, 50])
def test_a_leak_is_excused_only_if_the_mcc_had_seen_no_valid_message_with_those_bits(flip):
    script = Script(TEST_BEACON, FRANCE, PARIS).meo("FMCC", 10, PARIS, flip=flip).run()
    (hop,) = script.case.hops
    valid = script.geo("FMCC", 5).case.reports[-1]
    script.case.hops.insert(0, replace(hop, text=valid.message, cause=valid, decisions=()))
    (cause,) = script.breaches()[Property.TESTS]
    assert cause == (None if flip > 85 else "damaged beacon message")


def test_the_last_guard_firing_fails():
    script = Script(EPIRB, FRANCE, PARIS).geo("FMCC", 10).run()
    script.case.hops[0] = replace(script.case.hops[0], alarms=(Alarm("nobody_told", "Nobody."),))
    assert script.breaches() == {Property.LAST_GUARD: [None]}
