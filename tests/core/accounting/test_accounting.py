"""Message numbers, retransmission, and alerts that cannot be delivered."""

import json
from datetime import timedelta

import pytest

from tests.support.desk import (
    FRANCE,
    GERMANY,
    ITALY,
    SPAIN,
    Desk,
    at,
    doppler,
    epirb,
    flipped,
    meosar,
    plain,
    sent,
    ship_security,
    text_to,
    title,
)

ITMCC = "2470"


def numbered(number, minutes=0, *, original=0, sender=ITMCC):
    text = plain(epirb(), minutes=minutes, sender=sender)
    return text.replace("/00001 00000/", f"/{number:05} {original:05}/")


def listening(*settings, mcc="FMCC"):
    return Desk(mcc, *settings, sees_all_traffic=True)


def requests(desk):
    return desk.wait_until(desk.now + timedelta(seconds=3))


@pytest.mark.parametrize(
    ("history", "note", "missing"),
    [
        ([(7, 0), (8, 0)], None, None),
        ([(99999, 0), (1, 0)], "gone round", None),
        ([(7, 0), (10, 0)], "gap", "00008, 00009"),
        ([(7, 0), (5000, 0)], "gap", "00008 TO 04999"),
        ([(99998, 0), (2, 0)], "gap", "99999, 00001"),
        ([(7, 0), (9, 0), (8, 0)], "late", None),
        ([(7, 0), (10, 0), (8, 0)], "late", "00009"),
        ([(2, 0), (1, 0)], "late", None),
        ([(1, 0), (99999, 0)], "late", None),
        ([(7, 0), (7, 1)], "repeat", None),
        ([(7, 0), (8, 0), (7, 1)], "repeat", None),
        ([(7, 0), (1, 1)], "restarted", None),
        ([(1, 0), (2, 0), (1, 0)], "restarted", None),
        ([(70000, 0), (1, 1)], "restarted", None),
        ([(500, 0), (3, 1)], "restarted", "00001, 00002"),
        ([(500, 0), (1, 1), (2, 1)], None, None),
    ],
)
def test_gaps_repeats_wraps_and_restarts_are_told_apart(history, note, missing):
    desk = listening()
    decision = desk.take(*(numbered(*each) for each in history), now=at(5))
    assert [note in warning for warning in decision.warnings] == ([True] if note else [])
    asked = [text_to(each, "ITMCC", 915) for each in requests(desk)]
    assert [f"NUMBERS\n{missing}\n" in text for text in asked] == ([True] if missing else [])


def test_each_sender_has_its_own_numbers():
    desk = listening()
    desk.take(numbered(1), numbered(50, sender="2271"), numbered(2), numbered(52, sender="2271"))
    (request,) = requests(desk)
    assert "/915/2271" in text_to(request, "LUT-2271")


def test_a_retransmission_fills_the_gap():
    desk = listening()
    desk.take(numbered(1), numbered(3), numbered(4, original=2))
    assert requests(desk) == []


def test_a_replay_asks_for_nothing():
    desk = Desk()
    assert desk.take(numbered(1), numbered(9)).warnings == ()
    assert requests(desk) == []


@pytest.mark.parametrize("delivered", [True, False])
def test_one_mcc_asks_and_the_other_retransmits_what_has_left_its_queue(delivered):
    france, italy = listening(), listening(mcc="ITMCC")
    decisions = [france.take(plain(epirb(ITALY, country=247, serial=n))) for n in range(3)]
    first, lost, third = (
        text_to(france.archive(each, delivered=delivered), "ITMCC") for each in decisions
    )
    italy.take(first, third)
    (request,) = requests(italy)

    answer = france.process(text_to(request, "FMCC")).decisions[-1]

    assert len(answer.sent) == delivered
    if delivered:
        again = text_to(answer, "ITMCC")
        assert again.startswith("/00004 00002/2270/")
        assert again.splitlines()[1:] == lost.splitlines()[1:]
        assert sent(italy.take(again)) == {("SPOC-IT", 185)}


def test_the_operator_retransmits_any_archived_message():
    desk = Desk()
    desk.archive(desk.take(plain(epirb())))
    (decision,) = desk.command("retransmit", to="spoc-fr", number=1).decisions
    assert text_to(decision, "SPOC-FR", 185).startswith("/00002 00001/")
    assert "00002" in desk.command("retransmit", to="SPOC-FR", number=1, last=2).refusal


def undelivered(desk, to, *texts):
    for text in texts:
        decision = desk.archive(desk.take(text), delivered=False)
    numbers = [each.number for each in decision.sent if (each.to, each.purpose) == (to, "alert")]
    assert numbers
    outcome = desk.command("undelivered", to=to, numbers=numbers)
    assert [alarm.kind for alarm in outcome.alarms] == ["undelivered"]
    return outcome.decisions[0]


@pytest.mark.parametrize(
    ("to", "history", "heading", "settings"),
    [
        ("SPOC-DE", [meosar(epirb(), GERMANY)], "INITIAL LOCATED ALERT", ()),
        ("ITMCC", [meosar(epirb(), ITALY)], "INITIAL LOCATED ALERT", ()),
        (
            "ITMCC",
            [meosar(epirb(), ITALY)],
            "INITIAL LOCATED ALERT",
            ('destinations.ITMCC.lacks=["meosar"]',),
        ),
        ("ITMCC", [plain(epirb(SPAIN)), plain(epirb(ITALY))], "POSITION CONFLICT ALERT", ()),
        (
            "ITMCC",
            [meosar(epirb(), ITALY), doppler(epirb(), SPAIN, ITALY)],
            "POSITION CONFIRMED ALERT",
            (),
        ),
    ],
)
def test_an_undelivered_alert_goes_to_the_national_rcc(to, history, heading, settings):
    decision = undelivered(Desk("FMCC", *settings), to, *history)
    assert (sent(decision, "alert"), title(decision)) == ({("SPOC-FR", 185)}, heading)
    text = text_to(decision, "SPOC-FR")
    assert f"COULD NOT BE DELIVERED TO {to}" in text
    assert f"MSG NO {decision.sent[0].number:05}" in text


SWEDISH_SHIP = ship_security(country=265)


@pytest.mark.parametrize(
    ("to", "history", "settings"),
    [
        ("SPOC-FR", [plain(epirb())], ()),
        ("SSAS-FR", [meosar(ship_security(), FRANCE)], ()),
        ("NMCC", [meosar(SWEDISH_SHIP, FRANCE)], ()),
        ("NMCC", [meosar(SWEDISH_SHIP, FRANCE)], ('destinations.NMCC.lacks=["meosar"]',)),
        ("NMCC", [plain(SWEDISH_SHIP), meosar(flipped(SWEDISH_SHIP, 106), FRANCE)], ()),
    ],
)
def test_the_rccs_own_and_ship_security_alerts_only_raise_the_alarm(to, history, settings):
    assert undelivered(Desk("FMCC", *settings), to, *history).sent == ()


def test_an_alert_that_is_filtered_as_old_raises_an_alarm():
    outcome = Desk().process(plain(epirb()), now=at(25 * 60))
    assert [alarm.kind for alarm in outcome.alarms] == ["old_data"]


def test_sit_185_has_geojson_where_there_is_a_webhook():
    desk = Desk("FMCC", 'links.hook={type="webhook", url="http://127.0.0.1:1/"}')
    located, unlocated = (
        json.loads(desk.take(text).sent[0].geojson)["features"]
        for text in (doppler(epirb(), FRANCE, ITALY), plain(epirb(serial=2)))
    )
    assert [
        (each["properties"]["position"], each["geometry"]["coordinates"]) for each in located
    ] == [
        ("doppler_a", [2.0, 46.5]),
        ("doppler_b", [12.0, 43.0]),
    ]
    assert [each["geometry"] for each in unlocated] == [None]
