"""A.001 3.2.12: SIT 927 in, SIT 985 out."""

from collections import Counter

import pytest

from mcc.beacon import decode
from mcc.core.register import characteristics_text
from mcc.core.register.tac_numbers import tacs_in
from tests.support.desk import FRANCE, Desk, envelope, meosar, sent, sgb, text_to

# The ID of the worked example in C/S T.018, whose TAC is 230.
SGB = "9934039823D000000000000"


def narrative(sit, text, *, sender="2470", to="2270"):
    return envelope(sit, "", [f"/{text}", "QQQQ"], sender=sender, to=to)


def body(desk):
    return characteristics_text(desk.state, decode(SGB), "FMCC REF 00012", 7)


@pytest.mark.parametrize(
    ("text", "tacs"),
    [
        ("TAC 12345\nHOMING 121.5 MHZ", [12345]),
        ("1. TAC NO.: 00230, 24 HOURS", [230]),
        ("Type Approval Certificate (TAC) number 10001", [10001]),
        ("TAC NUMBER(S):\n  10001, 10002 AND 10007", [10001, 10002, 10007]),
        ("NUMBER OF TACS: 3\nTAC RANGE 10001 - 10003", [10001, 10002, 10003]),
        ("TAC 230 - 406 MHZ PLB", [230]),
        ("TAC 10002\nREPLACES TAC 10001\nTAC 10003", [10002, 10003]),
        ("CHARACTERISTICS FOR TAC 10001.", [10001]),
        ("CONTACT 12345, TACTICAL 7, TAC 99999", []),
    ],
)
def test_finding_the_numbers(text, tacs):
    assert tacs_in(text) == tacs


def test_sit_985_says_what_sit_927_said_or_that_nothing_is_held():
    desk = Desk()
    assert "NO CHARACTERISTICS ARE HELD FOR TAC 230" in body(desk)
    desk.take(narrative(927, "TAC 230\nHOMING 121.5 MHZ"))
    for part in ("HOMING 121.5 MHZ", "FROM ITMCC", "9934039823D0 00000000000", "FMCC REF 00012"):
        assert part in body(desk)
    desk.take(narrative(927, "TAC 230\nHOMING NONE"))
    assert "121.5" not in body(desk)


def test_an_sgb_alert_is_followed_by_the_data_of_its_tac():
    desk = Desk()
    desk.command("enter-tac", tac=12000, text="Homing AIS")
    assert "HOMING AIS" in text_to(desk.take(meosar(sgb(), FRANCE)), "SPOC-FR", 985)


def test_a_sit_927_with_no_tac_is_kept_with_an_alarm():
    outcome = Desk().process(narrative(927, "HOMING 121.5 MHZ"))
    assert [alarm.kind for alarm in outcome.alarms] == ["tac_data"]


@pytest.mark.parametrize("sit", [927, 985])
def test_one_for_another_mcc_is_relayed_by_mf_5(sit):
    decision = Desk().take(narrative(sit, "TAC 230", to="3160"))
    assert sent(decision) == {("USMCC", sit)}
    assert f"/{sit}/3160\n/TAC 230\n" in text_to(decision, "USMCC")


def test_a_sit_985_for_this_mcc_is_kept_with_an_alarm():
    outcome = Desk().process(narrative(985, "TAC 230"))
    assert (len(outcome.alarms), sent(outcome.decisions[0])) == (1, set())


def test_entered_data_reaches_every_mcc_once():
    desks = {name: Desk(name) for name in Desk().core.centre.network.mccs}
    outcome = desks["ITMCC"].command("enter-tac", tac=230, text="Homing AIS", distribute=True)
    under_way, arrivals = list(outcome.decisions[0].sent), Counter(["ITMCC"])
    while under_way and arrivals.total() < 100:
        message = under_way.pop()
        arrivals[message.to] += 1
        under_way += desks[message.to].take(message.text).sent
    assert arrivals == dict.fromkeys(desks, 1)
    assert all("HOMING AIS" in body(desk).upper() for desk in desks.values())
