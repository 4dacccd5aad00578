"""A.001 4.2.6, through alerts and SIT text."""

import pytest

from tests.support.desk import (
    FRANCE,
    GERMANY,
    ITALY,
    USA,
    Desk,
    doppler,
    envelope,
    epirb,
    plain,
    sent,
    ship_security,
    text_to,
)

ITMCC, USMCC, UKMCC = "2470", "3660", "2320"
SGB = "9934039823D000000000000"


def id_in(message):
    """Bits 26-85 as they stand."""
    return f"{int(message, 16) >> 59 & (1 << 60) - 1:015X}"


BEACON = id_in(epirb())


def registered(hex_id=BEACON, *settings):
    desk = Desk("FMCC", *settings)
    desk.command("register-beacons", entries={hex_id: ["OWNER: Owner A", "EMAIL: a@example.org"]})
    return desk


def registration(hex_id, text="OWNER: OWNER B", *, sender=ITMCC, to="2270"):
    sit = 925 if len(hex_id) == 15 else 926
    return envelope(sit, "", [f"/{hex_id}", f"/{text}", "QQQQ"], sender=sender, to=to)


def test_an_id_with_a_position_in_it_matches_and_is_shown_in_sit_185():
    with_position = id_in(epirb(GERMANY))
    assert with_position != BEACON
    desk = registered(with_position)
    text = text_to(desk.take(plain(epirb(FRANCE))), "SPOC-FR", 185)
    assert "OWNER: OWNER A" in text
    assert "EMAIL: A(AT)EXAMPLE.ORG" in text
    assert "OWNER A" not in text_to(desk.take(plain(epirb(serial=2))), "SPOC-FR", 185)


def test_the_mcc_of_the_position_gets_a_sit_925_once_by_table_4_1():
    desk = registered()
    text = text_to(desk.take(doppler(epirb(), USA, FRANCE)), "USMCC", 925)
    assert text.splitlines()[1:5] == [
        f"/925/{USMCC}",
        f"/{BEACON}",
        "/REGISTRATION HELD BY FMCC",
        "OWNER: OWNER A",
    ]
    assert ("USMCC", 925) not in sent(desk.take(doppler(epirb(), USA, GERMANY, minutes=100)))


def test_a_received_one_goes_to_those_who_had_the_alert_and_beside_our_own_entry():
    desk = registered()
    desk.take(doppler(epirb(), FRANCE, ITALY))
    decision = desk.take(registration(BEACON, "OWNER: OWNER B\nEND OF MESSAGE"))
    assert sent(decision) == sent(decision, "narrative") == {("SPOC-FR", 925)}
    assert f"/{BEACON}\n/OWNER: OWNER B\n" in text_to(decision, "SPOC-FR")

    later = text_to(desk.take(doppler(epirb(), FRANCE, GERMANY, minutes=100)), "SPOC-FR", 185)
    assert later.index("OWNER A") < later.index("RECEIVED FROM ITMCC") < later.index("OWNER B")
    assert later.count("END OF MESSAGE") == 1


def test_with_no_site_it_is_stored_with_an_alarm_and_never_sent_on_as_ours():
    desk = Desk()
    outcome = desk.process(registration(BEACON))
    assert ([alarm.kind for alarm in outcome.alarms], outcome.refusal) == (["registration"], None)
    assert not sent(outcome.decisions[0])
    first = desk.take(doppler(epirb(), FRANCE, USA))
    assert "OWNER B" in text_to(first, "SPOC-FR", 185)
    assert ("USMCC", 925) not in sent(first)


def test_that_of_a_ship_security_alert_reaches_no_rescue_centre():
    desk = Desk()
    desk.take(plain(ship_security(FRANCE)))
    assert sent(desk.take(registration(id_in(ship_security())))) == {("SSAS-FR", 925)}


@pytest.mark.parametrize(("hex_id", "sit"), [(BEACON, 925), (SGB, 926)])
def test_one_for_another_mcc_is_relayed_by_mf_5(hex_id, sit):
    decision = Desk().take(registration(hex_id, to="3160"))
    assert sent(decision) == {("USMCC", sit)}
    assert f"/{sit}/3160\n/{hex_id}\n/OWNER: OWNER B\nQQQQ" in text_to(decision, "USMCC")


@pytest.mark.parametrize(("sender", "to"), [(USMCC, "3160"), (ITMCC, "1230")])
def test_one_that_would_loop_or_has_no_way_is_kept_with_an_alarm(sender, to):
    outcome = Desk().process(registration(BEACON, sender=sender, to=to))
    assert (len(outcome.alarms), sent(outcome.decisions[0])) == (1, set())


def test_one_that_keeps_coming_round_is_stopped():
    desk = Desk()
    outcomes = [desk.process(registration(BEACON, to="3160")) for _ in range(8)]
    assert sent(outcomes[1].decisions[0]) == {("USMCC", 925)}
    assert (len(outcomes[-1].alarms), sent(outcomes[-1].decisions[0])) == (1, set())


def test_sending_by_hand():
    desk = registered(SGB, 'destinations.UKMCC.lacks=["sgb"]')
    (decision,) = desk.command("send-registration", to="cmcc", hex_id=SGB).decisions
    assert f"/926/3160\n/{SGB}\n" in text_to(decision, "USMCC", 926)
    (decision,) = desk.command("send-registration", to="UKMCC", hex_id=SGB).decisions
    assert f"/925/{UKMCC}\n/9934039823D0000\n" in text_to(decision, "UKMCC", 925)

    assert desk.command("send-registration", to="CMCC", hex_id=BEACON).refusal
    assert desk.command("send-registration", to="FMCC", hex_id=SGB).refusal
    typed = desk.command("send-registration", to="CMCC", hex_id=BEACON, text="Not known")
    assert "/NOT KNOWN\n" in text_to(typed.decisions[0], "USMCC", 925)


def test_an_sgb_with_another_vessel_id_is_found_and_said_to_differ():
    desk = registered(SGB)
    other = SGB[:12] + "1234567890A"
    (decision,) = desk.command("send-registration", to="UKMCC", hex_id=other).decisions
    assert f"REGISTERED UNDER HEX ID {SGB}\nOWNER: OWNER A" in text_to(decision, "UKMCC")

    desk.command("register-beacons", entries={other: ["OWNER: C"]})
    (decision,) = desk.command("send-registration", to="UKMCC", hex_id=other).decisions
    assert "FMCC\nOWNER: C\nQQQQ" in text_to(decision, "UKMCC")


def test_removal_leaves_what_was_received():
    desk = registered()
    desk.take(registration(BEACON))
    assert desk.command("unregister-beacon", hex_id=BEACON).refusal is None
    assert desk.command("unregister-beacon", hex_id=BEACON).refusal
    text = text_to(desk.take(plain(epirb())), "SPOC-FR", 185)
    assert ("OWNER A" in text, "OWNER B" in text) == (False, True)
