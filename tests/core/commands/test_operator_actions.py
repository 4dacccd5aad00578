"""The operator's commands that change what is sent."""

from datetime import timedelta

import pytest

from mcc.beacon import Identity, Protocol, decode, encode
from mcc.core.commands.spoc_tests import SPOC_TESTS
from tests.support.desk import (
    FRANCE,
    GERMANY,
    ITALY,
    Desk,
    alerts,
    at,
    doppler,
    epirb,
    plain,
    sent,
    text_to,
    title,
)

RCC = {("SPOC-FR", 185)}
HEX_ID = decode(epirb()).hex_id
AN_HOUR_ON = at(60).isoformat()


def test_a_forced_beacons_redundant_alerts_are_sent_until_the_end():
    desk, text = Desk(), doppler(epirb(), FRANCE, ITALY)
    desk.take(text)
    desk.command("force", hex_id=HEX_ID, until=AN_HOUR_ON)
    again = desk.take(text)
    assert (alerts(again), title(again)) == ({*RCC, ("ITMCC", 125)}, "POSITION UPDATE ALERT")
    assert alerts(desk.take(doppler(epirb(), FRANCE, ITALY, sender="3660"))) == RCC
    assert desk.take(text, now=at(60)).sent == ()


def test_a_forced_test_beacon_is_processed():
    beacon = encode(Protocol.STANDARD_TEST, 227, Identity(free_bits=5), position=FRANCE)
    desk = Desk()
    desk.command("force", hex_id=decode(beacon).hex_id, until=AN_HOUR_ON)
    assert alerts(desk.take(plain(beacon))) == RCC


def test_after_a_site_is_closed_the_next_alert_is_a_new_activation():
    desk = Desk()
    first = desk.take(plain(epirb()))
    assert desk.command("close-site", hex_id=HEX_ID).decisions[0].site == first.site
    assert "no site" in desk.command("close-site", hex_id=HEX_ID).refusal
    second = desk.take(plain(epirb()))
    assert (second.status, second.site, alerts(second)) == ("Sw0", first.site + 1, RCC)


def test_a_typed_message_is_processed_like_any_other():
    desk, text = Desk(), doppler(epirb(), FRANCE, GERMANY)
    assert "MF 25" in desk.command("enter-message", text=text.replace("46.5", "4.65")).refusal
    assert "one at a time" in desk.command("enter-message", text=text * 2).refusal
    (decision,) = desk.command("enter-message", text=text.lower()).decisions
    assert alerts(decision) == {*RCC, ("SPOC-DE", 185)}


def test_a_rerouted_destinations_messages_take_the_others_numbers_and_keep_mf_5():
    desk = Desk()
    desk.take(plain(epirb()))
    desk.archive(desk.take(plain(epirb(country=211))), delivered=False)
    outcome = desk.command("reroute", to="SPOC-DE", instead="SPOC-FR")
    assert text_to(outcome.decisions[0], "SPOC-FR").startswith("/00002 00000/")
    assert outcome.withdrawn == (("SPOC-DE", 1),)
    later = text_to(desk.take(plain(epirb(country=211, serial=2))), "SPOC-FR")
    assert all(part in later for part in ("/00003 00000/", "/185/RCDE", "MSG NO 00003"))
    desk.command("resume", to="SPOC-DE")
    assert sent(desk.take(plain(epirb(country=211, serial=3)))) == {("SPOC-DE", 185)}


@pytest.mark.parametrize(
    ("to", "instead"),
    [("SSAS-FR", "SPOC-FR"), ("ITMCC", "SPOC-FR"), ("SPOC-BE", "SPOC-DE"), ("ITMCC", "FMCC")],
)
def test_a_rerouting_that_would_misdeliver_or_chain_is_refused(to, instead):
    desk = Desk()
    desk.command("reroute", to="SPOC-DE", instead="SPOC-FR")
    assert desk.command("reroute", to=to, instead=instead).refusal


@pytest.mark.parametrize(("minutes", "passed"), [(29.9, True), (30.1, False)])
def test_a_spoc_test_passes_if_acknowledged_within_30_minutes(minutes, passed):
    desk = Desk()
    (decision,) = desk.command("spoc-test", to="SPOC-DE").decisions
    assert "WITHIN 30 MINUTES" in text_to(decision, "SPOC-DE", 915)
    silence = desk.wait_until(desk.now + timedelta(minutes=minutes))
    assert desk.command("spoc-test-acknowledged", to="SPOC-DE").refusal is None
    (test,) = desk.state.get(SPOC_TESTS, "SPOC-DE").tests
    assert (test.passed, not silence) == (passed, passed)
    assert desk.command("spoc-test-acknowledged", to="SPOC-DE").refusal


def test_the_spoc_test_goes_to_every_spoc():
    (decision,) = Desk("UKMCC").command("spoc-test").decisions
    assert {("SPOC-GB", 915), ("SPOC-IE", 915)} <= sent(decision)
