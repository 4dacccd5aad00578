"""A.003 2.5.4.2, 2.5.4.3 and 2.5.5.2, at a nodal MCC and at a member."""

import pytest

from mcc.core.qms.standing import suppressions
from tests.core.qms.days import Desk, Nodal, flat, leo, meo_accuracy, meo_location, messages
from tests.support.desk import (
    FRANCE,
    GREECE,
    ITALY,
    SPAIN,
    START,
    alerts,
    doppler,
    elt_dt,
    envelope,
    epirb,
    meosar,
    sent,
    sgb,
    text_to,
)

LUT = "9991"
OWN_LEOLUT, OWN_MEOLUT = f"luts.{LUT}.kind=leolut", f"luts.{LUT}.kind=meolut"

RED = """DATE: 1400 UTC, 10 MARCH 2025
FROM: FMCC
TO: ALL MCCS
SUBJECT: LEOLUT LOCATION ACCURACY NON-CONFORMITY STATUS MESSAGE
1. IN ACCORDANCE WITH COSPAS-SARSAT QMS PLEASE BE ADVISED THAT THE
FOLLOWING LEOLUT AND SATELLITE COMBINATION IS NOT MEETING THE
REQUISITE LOCATION ACCURACY CRITERION AS AT 0000 UTC, 10 MARCH 2025.
LEOLUT BARI 2471 AND SATELLITE S12
THE PERFORMANCE FOR THIS COMBINATION IS R.5: 40 PERCENT,
R.20: 70 PERCENT
LEOLUT COMBE MARTIN 2321 AND SATELLITE S13
2. THE CORRESPONDING CHANGES TO THE LOCATION ACCURACY AND
AVAILABILITY STATUS HAVE BEEN MADE TO THE C/S WEBSITE AND DOPPLER
SOLUTION DATA FOR THE LEOLUT AND SATELLITE COMBINATION(S) IS (ARE)
BEING SUPPRESSED AT THE NODAL MCC.
REGARDS"""


def notice(text, sender="2270"):
    return envelope(605, "", [f"/{text}", "QQQQ"], sender=sender, to="2470")


def withheld(desk):
    return {(each.lut, each.satellite) for each in suppressions(desk.state).active}


def after(*days):
    desk = Nodal()
    for figures in days:
        desk.assess(figures)
    return desk


def test_a_red_pairs_doppler_is_not_distributed_but_the_beacon_message_is():
    desk = after(leo(r5=0, lut=LUT))
    unlocated = desk.take(doppler(epirb(), ITALY, SPAIN))
    assert alerts(unlocated) == {("SPOC-FR", 185)}
    assert "accuracy is Red (A.003 2.5.4.2)" in unlocated.warnings[0]
    encoded = desk.take(doppler(epirb(GREECE, serial=2), ITALY, SPAIN))
    assert alerts(encoded) == {("GRMCC", 122)}
    other_satellite = desk.take(doppler(epirb(serial=3), ITALY, SPAIN, spacecraft=13))
    assert alerts(other_satellite) == {("ITMCC", 125), ("SPMCC", 125)}


def test_the_nodal_mcc_also_suppresses_what_a_member_passes_on():
    desk = after(leo(r5=0, lut=LUT))
    decision = desk.take(doppler(epirb(), FRANCE, SPAIN, sender="2470"))
    assert alerts(decision) == {("SPOC-FR", 185)}
    assert "46 30" not in text_to(decision, "SPOC-FR")


@pytest.mark.parametrize(
    ("beacon", "sit"), [(epirb(GREECE), 142), (sgb(GREECE), 342), (elt_dt(GREECE), 142)]
)
def test_a_red_meoluts_doa_is_not_distributed(beacon, sit):
    decision = after(meo_accuracy(0, lut=LUT)).take(meosar(beacon, ITALY))
    assert ("GRMCC", sit) in alerts(decision)
    assert "ITMCC" not in dict(sent(decision))
    assert "A.003 2.5.5.2" in decision.warnings[0]


def test_positions_resume_and_only_accuracy_suppresses():
    desk = after(leo(r5=0, lut=LUT), *[leo(0, lut=LUT)] * 4)
    assert ("ITMCC", 125) in alerts(desk.take(doppler(epirb(), ITALY, SPAIN)))
    desk = after(meo_accuracy(0, lut=LUT), meo_accuracy(500, lut=LUT) + meo_location(0, lut=LUT))
    assert alerts(desk.take(meosar(epirb(), ITALY))) == {("ITMCC", 145)}


def test_a_reference_beacons_positions_still_reach_the_nodal_mcc_and_its_archive():
    hex_id = Desk().take(doppler(epirb(), ITALY, SPAIN)).hex_id
    listed = f'rules.reference_beacons=["{hex_id}"]'
    member, nodal = Desk("ITMCC", listed), Desk("FMCC", listed)
    for desk in (member, nodal):
        desk.command("suppress-positions", lut=LUT)
    decision = member.take(doppler(epirb(), ITALY, SPAIN))
    assert sent(decision, "qms") == {("FMCC", 125)}
    fixes = nodal.take(text_to(decision, "FMCC", 125)).observed.fixes
    assert [(each.latitude, each.longitude) for each in fixes] == [ITALY, SPAIN]


@pytest.mark.parametrize(
    ("red", "better", "source"),
    [
        (leo(r5=0), leo(), ("2471", 12)),
        (meo_accuracy(0), meo_accuracy(), ("2471", None)),
        (meo_accuracy(0), meo_accuracy(500), ("2471", None)),
    ],
)
def test_a_member_follows_its_nodal_mcc_and_answers(red, better, source):
    nodal, member = Nodal("luts.2471.name=BARI MEOLUT 2000"), Desk("ITMCC")
    for figures, expected, answer in ((red, {source}, "IS BEING"), (better, set(), "NO LONGER")):
        status = messages(nodal.assess(figures))[-1]
        (reply,) = member.take(status.text, now=nodal.now).sent
        assert withheld(member) == withheld(nodal) == expected
        assert (reply.to, reply.sit, reply.purpose) == ("FMCC", 915, "qms")
        assert answer in flat(reply)
        assert "2471" in reply.text


def test_notices_of_other_metrics_ask_nothing_of_a_member():
    nodal, member = Nodal(), Desk("ITMCC")
    days = [nodal.assess(each) for each in (meo_location(0), *[leo(0)] * 4)]
    for day in (days[0], days[-1]):
        outcome = member.process(messages(day)[-1].text, nodal.now)
        assert [each.kind for each in outcome.alarms] == ["status"]
    assert withheld(member) == set()


@pytest.mark.parametrize(
    "text",
    [
        RED,
        RED.lower(),
        RED.replace("BARI 2471 AND SATELLITE S12", "  BARI  (2471)\n  AND SATELLITE  SARSAT-12"),
        RED.replace("BARI 2471 AND SATELLITE S12", "2471 BARI LEOLUT AND SATELLITE 012."),
        RED.replace("BARI 2471 AND SATELLITE S12", "BARI LEOLUT, ID 2471 AND SATELLITE: 12"),
        RED.replace("NON-CONFORMITY", "NON CONFORMITY").replace("SUBJECT:", "SUBJ :"),
        RED.replace("FROM: FMCC\n", ""),
    ],
)
def test_a_typed_notice_suppresses_only_the_members_own_lut(text):
    member = Desk("ITMCC")
    decision = member.take(notice(text), now=START)
    assert withheld(member) == {("2471", 12)}
    assert "2471 AND SATELLITE 012 IS BEING SUPPRESSED" in flat(decision.sent[0])
    assert "2321" not in decision.sent[0].text


def test_the_last_entry_of_a_list_is_read_too():
    member = Desk("UKMCC")
    member.take(notice(RED))
    assert withheld(member) == {("2321", 13)}


@pytest.mark.parametrize(
    ("mcc", "text", "sender"),
    [
        ("ITMCC", RED, "2320"),
        ("ITMCC", RED, LUT),
        ("ITMCC", RED.replace("FROM: FMCC", "FROM: USMCC"), "2270"),
        ("GRMCC", RED, "2270"),
    ],
)
def test_a_notice_from_another_or_about_another_changes_nothing(mcc, text, sender):
    member = Desk(mcc)
    decision = member.take(notice(text, sender))
    assert withheld(member) == set()
    assert not sent(decision, "qms")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("BARI 2471", "BARI"),
        ("BARI 2471", "2471 2472"),
        ("BARI 2471", "BARI 9991"),
        ("S12", "UNKNOWN"),
        ("S12", "SARSAT 12 AND 13"),
        ("SUBJECT:", "SUBJECT: CANCEL"),
        ("BEING SUPPRESSED", "NO LONGER BEING SUPPRESSED"),
        ("FROM: FMCC", "FROM: TOULOUSE"),
    ],
)
def test_a_notice_that_cannot_be_read_changes_nothing_and_raises_an_alarm(old, new):
    member = Desk("ITMCC")
    outcome = member.process(notice(RED.replace(old, new)))
    assert withheld(member) == set()
    assert outcome.decisions[0].sent == ()
    assert "suppress-positions" in {each.kind: each.text for each in outcome.alarms}["notice"]


def test_a_nodal_operators_own_notice_takes_effect_there():
    nodal = Desk()
    nodal.command("send-status", text=RED)
    assert withheld(nodal) == {("2471", 12), ("2321", 13)}


def test_by_hand():
    desk = Desk("ITMCC", OWN_LEOLUT)
    (reply,) = desk.command("suppress-positions", lut=LUT, tell_nodal=True).decisions[0].sent
    assert "LEOLUT 9991 AND ALL SATELLITES IS BEING SUPPRESSED" in flat(reply)
    decision = desk.take(doppler(epirb(country=247), GREECE, SPAIN))
    assert alerts(decision) == {("SPOC-IT", 185)}
    assert "the operator has ordered it" in decision.warnings[0]

    assert "suppressed for all" in desk.command("resume-positions", lut=LUT, satellite=12).refusal
    assert desk.command("resume-positions", lut=LUT).refusal is None
    assert ("GRMCC", 125) in alerts(desk.take(doppler(epirb(serial=2), GREECE, SPAIN)))
    assert "not suppressed" in desk.command("resume-positions", lut=LUT).refusal


def test_a_meolut_cannot_be_suppressed_for_one_satellite():
    outcome = Desk("ITMCC", OWN_MEOLUT).command("suppress-positions", lut=LUT, satellite=12)
    assert "all or none" in outcome.refusal
