"""A.001 Tables 4-10 and 4-11: the action, its SIT and its destinations. The MCC is FMCC."""

import pytest

from tests.support.desk import (
    ALGERIA,
    FRANCE,
    GERMANY,
    GREECE,
    ITALY,
    SPAIN,
    Desk,
    alerts,
    doppler,
    east,
    epirb,
    meosar,
    plain,
    ship_security,
    text_to,
    title,
    words,
)

SWEDEN = 265
USMCC, ITMCC = "3660", "2470"


def swedish(position=None, **options):
    return epirb(position, country=SWEDEN, **options)


FIRST_ALERTS = [
    (plain(swedish()), 1, 122, {"NMCC"}),
    (doppler(swedish(), ITALY, GREECE), 2, 125, {"ITMCC", "GRMCC"}),
    (plain(swedish(SPAIN)), 3, 122, {"SPMCC"}),
    (doppler(swedish(SPAIN), ITALY, GREECE), 4, 126, {"ITMCC", "GRMCC", "SPMCC"}),
    (doppler(swedish(), ITALY, GREECE, sit=127, marks="-+", sender=USMCC), 5, 127, {"GRMCC"}),
    (doppler(swedish(SPAIN), ITALY, GREECE, sit=127, marks="+-", sender=USMCC), 6, 127, {"ITMCC"}),
    (doppler(swedish(GREECE), ITALY, GREECE), 7, 127, {"GRMCC"}),
    (meosar(swedish()), 1, 142, {"NMCC"}),
    (meosar(swedish(), ITALY), 2, 145, {"ITMCC"}),
    (meosar(swedish(SPAIN)), 3, 142, {"SPMCC"}),
    (meosar(swedish(SPAIN), ITALY), 4, 146, {"ITMCC", "SPMCC"}),
    (meosar(swedish(), ITALY, sit=147, mark="+", sender=USMCC), 5, 147, {"ITMCC"}),
    (meosar(swedish(SPAIN), ITALY, sit=147, mark="+", sender=USMCC), 6, 147, {"ITMCC"}),
    (meosar(swedish(ITALY), ITALY), 7, 147, {"ITMCC"}),
]


@pytest.mark.parametrize(("text", "word", "sit", "mccs"), FIRST_ALERTS)
def test_sw0(text, word, sit, mccs):
    decision = Desk().take(text)
    assert words(decision) == f"Sw0 I{word} Aw{word}"
    assert alerts(decision) == {(mcc, sit) for mcc in mccs}


@pytest.mark.parametrize(("text", "word", "sit", "mccs"), FIRST_ALERTS)
def test_sw1_adds_the_previous_recipient(text, word, sit, mccs):
    decision = Desk().take(plain(swedish()), text)
    if word == 1:
        assert (words(decision), decision.sent) == ("Sw1 I1 Aw0", ())
    else:
        assert words(decision) == f"Sw1 I{word} Aw{word}"
        assert alerts(decision) == {(mcc, sit) for mcc in (*mccs, "NMCC")}


@pytest.mark.parametrize(("text", "word"), [case[:2] for case in FIRST_ALERTS[1:7]])
def test_an_unlocated_alert_adds_nothing_to_a_position(text, word):
    decision = Desk().take(text, plain(swedish(), minutes=5))
    assert (decision.status, decision.sent) == (f"Sw{word}", ())
    assert decision.action == ("Ct0" if word >= 5 else "Aw0")


@pytest.mark.parametrize(("text", "word"), [case[:2] for case in FIRST_ALERTS[4:7]])
def test_sw2_takes_a_confirmed_input_as_it_is(text, word):
    decision = Desk().take(doppler(swedish(), FRANCE, GERMANY, spacecraft=7), text)
    assert words(decision) == f"Sw2 I{word} Aw{word}"
    assert {("SPOC-FR", 185), ("SPOC-DE", 185)} < alerts(decision)


def test_a_confirmation_goes_to_the_true_and_the_wrong_positions_but_not_the_new_image():
    decision = Desk().take(
        doppler(epirb(), ITALY, GREECE), doppler(epirb(), SPAIN, east(ITALY, 3), minutes=100)
    )
    assert alerts(decision) == {("ITMCC", 127), ("GRMCC", 127)}
    a, b = text_to(decision, "ITMCC").splitlines()[5:7]
    assert (a[:5], b[:5]) == ("/-224", "/+247")


def test_after_confirmation_only_the_confirmed_destination_hears():
    desk = Desk()
    desk.take(doppler(epirb(), ITALY, GREECE), doppler(epirb(), ITALY, FRANCE, minutes=100))
    decision = desk.take(doppler(epirb(), SPAIN, GERMANY, minutes=200))
    assert (decision.action, alerts(decision)) == ("Ct2", {("ITMCC", 126)})
    assert [line[1] for line in text_to(decision, "ITMCC").splitlines()[5:7]] == ["-", "-"]


def test_transmission_can_stop_at_confirmation():
    desk = Desk("FMCC", "rules.continue_after_confirmation=false")
    decision = desk.take(meosar(epirb(FRANCE), FRANCE), meosar(epirb(), FRANCE, minutes=60))
    assert (words(decision), decision.sent) == ("Sw7 I2 Ct0", ())


def test_the_status_word_never_loses_content():
    desk = Desk()
    update = desk.take(meosar(epirb(ITALY), FRANCE), meosar(epirb(), FRANCE, minutes=6))
    assert words(update) == "Sw4 I2 Aw2"
    assert (alerts(update), title(update)) == (
        {("SPOC-FR", 185), ("ITMCC", 145)},
        "POSITION UPDATE ALERT",
    )
    assert desk.take(plain(epirb(), minutes=7)).status == "Sw4"


@pytest.mark.parametrize(
    "origin",
    [
        {"sit": 127, "marks": "+-"},
        {"sit": 127, "marks": "+-", "sender": "2270"},
        {"sit": 125, "marks": "+-", "sender": USMCC},
        {"sit": 127, "marks": "++", "sender": USMCC},
        {"sit": 127, "marks": "--", "sender": USMCC},
    ],
)
def test_only_another_mccs_mark_in_a_confirmation_confirms(origin):
    assert Desk().take(doppler(epirb(), ITALY, GREECE, **origin)).input == "I2"


def test_one_message_serves_every_destination_behind_a_hop():
    decision = Desk().take(doppler(epirb(), SPAIN, ALGERIA))
    assert [(each.to, each.sit) for each in decision.sent if each.purpose == "alert"] == [
        ("SPMCC", 125)
    ]


def test_an_alert_goes_back_to_its_sender_only_in_another_sit():
    desk = Desk()
    first = desk.take(doppler(epirb(), FRANCE, ITALY, sender=ITMCC))
    second = desk.take(doppler(epirb(), FRANCE, GERMANY, minutes=100, sender=ITMCC))
    assert alerts(first) == {("SPOC-FR", 185)}
    assert alerts(second) == {("SPOC-FR", 185), ("ITMCC", 127)}


def test_a_region_with_two_mccs_reaches_both():
    assert alerts(Desk().take(meosar(epirb(), (42.0, 43.5)))) == {("CMC", 145), ("TRMCC", 145)}


def test_a_spoc_with_no_link_is_served_by_the_national_rcc():
    desk = Desk("FMCC", "destinations.SPOC-DE.reachable=false")
    assert alerts(desk.take(doppler(epirb(), GERMANY, FRANCE))) == {("SPOC-FR", 185)}
    assert alerts(desk.take(meosar(epirb(serial=2), GERMANY))) == {("SPOC-FR", 185)}


def test_a_ship_security_alert_reaches_only_its_flag_state():
    desk = Desk("FMCC", "rules.continue_after_confirmation=false")
    history = [
        plain(ship_security()),
        doppler(ship_security(), ITALY, GERMANY),
        doppler(ship_security(ITALY), ITALY, SPAIN, minutes=100),
        doppler(ship_security(), GREECE, GERMANY, minutes=200),
    ]
    for text in history:
        decision = desk.take(text)
        assert [each.to for each in decision.sent] == ["SSAS-FR"]
        assert "1.  SHIP SECURITY COSPAS-SARSAT" in decision.sent[0].text
    foreign = Desk().take(meosar(ship_security(country=SWEDEN), FRANCE))
    assert [(each.to, each.sit) for each in foreign.sent] == [("NMCC", 145)]


def test_a_ship_security_alert_with_no_link_raises_an_alarm_and_reaches_no_rcc():
    desk = Desk("FMCC", "destinations.SSAS-FR.reachable=false")
    outcome = desk.process(meosar(ship_security(), FRANCE))
    assert outcome.decisions[0].sent == ()
    assert [alarm.kind for alarm in outcome.alarms] == ["undeliverable"]
