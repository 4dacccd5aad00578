"""The readings that send more than A.001 asks, each also with its switch off."""

import pytest

from mcc.beacon import Identity, Protocol, decode, encode
from tests.support.desk import (
    ALGERIA,
    FRANCE,
    GERMANY,
    ITALY,
    LUT,
    SPAIN,
    Desk,
    alerts,
    at,
    doppler,
    east,
    elt_dt,
    epirb,
    flipped,
    meosar,
    plain,
    sent,
    sgb,
    ship_security,
    text_to,
    title,
    words,
)

SPMCC = "2240"
NORTH, SOUTH = (42.52, 2.86), (42.39, 2.86)
"""14 km apart, in France and in Spain."""
FR, DE = ("SPOC-FR", 185), ("SPOC-DE", 185)


def without(safeguard):
    return Desk("FMCC", f"rules.safeguards.{safeguard}=false")


def lone(beacon, minutes=0, **more):
    return meosar(beacon, minutes=minutes, lasting=0, satellites=(401,), **more)


def doa(position, minutes, beacon=None, **more):
    """Each from other satellites, and so a beacon event of its own."""
    satellites = tuple(range(400 + minutes % 90, 403 + minutes % 90))
    return meosar(beacon or epirb(), position, minutes=minutes, satellites=satellites, **more)


CONFIRMED = (doa(FRANCE, 0), doa(FRANCE, 5))


def test_a_lone_bursts_position_is_sent_when_an_unlocated_alert_corroborates_it():
    history = (lone(epirb(GERMANY)), plain(epirb(), minutes=2))
    decision = Desk().take(*history)
    assert words(decision) == "Sw0 I1 Aw1"
    assert "GNSS - 51 00.00N" in text_to(decision, "SPOC-DE")
    assert "UNCORROBORATED" not in text_to(decision, "SPOC-DE")
    assert alerts(without("release_lone_bursts").take(*history)) == {FR}


def test_and_when_the_other_alert_puts_the_beacon_elsewhere():
    assert alerts(Desk().take(lone(epirb(GERMANY)), doa(FRANCE, 2))) == {FR, DE}


def test_but_not_a_second_time():
    assert len(Desk().take(lone(epirb(FRANCE)), plain(epirb(FRANCE))).sent) == 1
    proven = Desk("FMCC", f"luts.{LUT}.meets_anomaly_rate=true")
    assert "GNSS -" not in text_to(proven.take(lone(epirb(FRANCE)), plain(epirb())), "SPOC-FR")


def test_a_better_copy_of_the_same_burst_is_not_lost():
    coarse = epirb((51.1, 10.1))[:22] + "F" * 8
    decision = Desk().take(lone(coarse), lone(epirb((51.1, 10.1))), plain(epirb()))
    assert any("GNSS - 51 06.00N" in each.text for each in decision.sent if each.to == "SPOC-DE")


@pytest.mark.parametrize("earlier", [plain(epirb()), lone(epirb(), minutes=-1)])
def test_the_next_mcc_gets_a_second_detection_once(earlier):
    for desk, told in ((Desk(), True), (without("send_second_detection"), False)):
        italy, decision = Desk("ITMCC"), desk.take(earlier, lone(epirb(ITALY)))
        theirs = [italy.take(each.text) for each in decision.sent if each.to == "ITMCC"]
        assert (("SPOC-IT", 185) in alerts(theirs[-1])) == told
    desk = Desk()
    moved = desk.take(earlier, lone(epirb(ITALY)), lone(epirb(east(ITALY, 30)), minutes=5))
    assert [each.sit for each in moved.sent if each.to == "ITMCC"] == [143]


def test_so_does_the_mcc_that_has_only_the_burst_which_it_sent_us():
    decision = Desk().take(plain(epirb()), lone(epirb(SPAIN), sit=136, sender=SPMCC))
    assert ("SPMCC", 122) in alerts(decision)


def test_an_alert_that_is_redundant_but_for_its_region_goes_there_alone():
    history = (meosar(epirb(), NORTH), meosar(epirb(), SOUTH, minutes=1))
    desk = Desk()
    decision = desk.take(*history)
    assert (alerts(decision), decision.cause) == ({("SPMCC", 145)}, "new_region")
    assert desk.take(history[-1]).sent == ()
    assert without("tell_every_matching_region").take(*history).sent == ()


@pytest.mark.parametrize("continues", ["true", "false"])
def test_a_region_is_added_after_confirmation(continues):
    desk = Desk("FMCC", f"rules.continue_after_confirmation={continues}")
    assert alerts(desk.take(doa(NORTH, 0), doa(NORTH, 5), doa(SOUTH, 6))) == {("SPMCC", 147)}
    later = {FR, ("SPMCC", 147)} if continues == "true" else set()
    assert alerts(desk.take(doa(NORTH, 30))) == later


def test_the_coarse_form_of_a_known_position_adds_no_region():
    refined = epirb(SOUTH)
    coarse = plain(refined[:22] + "F" * 8, minutes=1)  # 42 30 N, 2 45 E
    assert alerts(Desk().take(coarse)) == {FR}
    assert alerts(Desk().take(plain(refined), coarse)) == set()


def yesterdays(position, minutes=0):
    return doa(position, minutes - 20 * 60, epirb(position))


def test_data_of_an_earlier_activation_has_a_site_of_its_own():
    desk = Desk()
    today = desk.take(doa(FRANCE, 0))
    old = desk.take(yesterdays(GERMANY))
    assert (old.status, alerts(old), old.site != today.site) == ("Sw0", {DE}, True)
    again = desk.take(yesterdays(GERMANY))
    assert (again.site, again.sent) == (old.site, ())
    assert desk.site(today).confirmed is None
    joined = without("separate_earlier_activations").take(doa(FRANCE, 0), yesterdays(GERMANY))
    assert joined.status == "Sw2"


def test_a_backlog_that_is_all_old_is_one_activation():
    desk = Desk()
    first, second = (desk.take(yesterdays(FRANCE, minutes), now=at(0)) for minutes in (0, 30))
    assert first.site == second.site


def test_two_events_that_agree_elsewhere_establish_the_reference_anew():
    desk = Desk()
    assert alerts(desk.take(*CONFIRMED, doa(GERMANY, 20))) == {FR}
    outcome = desk.process(doa(GERMANY, 25))
    (decision,) = outcome.decisions
    assert (alerts(decision), title(decision)) == ({FR, DE}, "POSITION CONFIRMED ALERT")
    assert "MCC REFERENCE - 51 00.0N" in text_to(decision, "SPOC-DE")
    assert "RE-ESTABLISHED" in text_to(decision, "SPOC-FR")
    assert [alarm.kind for alarm in outcome.alarms] == ["reference_position"]
    assert alerts(desk.take(doa(GERMANY, 60))) == {FR, DE}
    stubborn = without("reestablish_reference")
    assert alerts(stubborn.take(*CONFIRMED, doa(GERMANY, 20), doa(GERMANY, 40))) == {FR}


def test_one_event_that_two_luts_report_does_not():
    assert Desk().take(*CONFIRMED, doa(GERMANY, 20), doa(GERMANY, 20)).sent == ()


def test_one_alert_whose_own_positions_agree_is_a_conflict_and_raises_the_alarm():
    desk = Desk()
    desk.take(*CONFIRMED)
    outcome = desk.process(doa(GERMANY, 20, epirb(GERMANY)))
    (decision,) = outcome.decisions
    assert (alerts(decision), title(decision)) == ({FR}, "POSITION CONFLICT ALERT")
    assert [alarm.kind for alarm in outcome.alarms] == ["reference_position"]


@pytest.mark.parametrize(
    "agreeing",
    [
        (doa(GERMANY, -60), doa(GERMANY, -40)),
        (plain(epirb(GERMANY), minutes=20), plain(epirb(GERMANY), minutes=50)),
    ],
    ids=["late data", "encoded positions alone"],
)
def test_some_agreement_adds_the_authority_and_leaves_the_reference(agreeing):
    decision = Desk().take(*CONFIRMED, *agreeing)
    assert "MCC REFERENCE - 46 30.0N" in text_to(decision, "SPOC-DE")


def test_the_next_mcc_can_come_to_the_same_conclusion():
    france, italy = Desk(), Desk("ITMCC")
    italy.take(*CONFIRMED)
    decision = france.take(*CONFIRMED, *(plain(epirb(ITALY), minutes=each) for each in (20, 50)))
    theirs = [italy.take(each.text) for each in decision.sent if each.to == "ITMCC"]
    assert ("SPOC-IT", 185) in alerts(theirs[-1])


def test_a_position_that_a_peer_has_confirmed_in_our_area_reaches_its_spoc():
    assert DE in alerts(Desk().take(*CONFIRMED, doa(GERMANY, 20, sit=147, mark="+", sender=SPMCC)))


@pytest.mark.parametrize(
    "report", [doppler(epirb(), FRANCE, SPAIN, minutes=20), doa(SPAIN, 20)], ids=["image", "DOA"]
)
def test_a_peer_that_sends_a_wrong_position_is_answered_once_and_puts_its_spoc_right(report):
    france, spain = Desk(), Desk("SPMCC")
    (theirs,) = (each.text for each in spain.take(report).sent if each.sit not in (185, 133))
    answer = text_to(france.take(*CONFIRMED, theirs), "SPMCC")
    assert "MCC REFERENCE - 46 30.0N" in text_to(spain.take(answer), "SPOC-ES")
    again = france.take(doppler(epirb(), FRANCE, ALGERIA, minutes=120, sender=SPMCC))
    assert alerts(again) == {FR}
    silent = without("answer_with_confirmation").take(*CONFIRMED, theirs)
    assert "SPMCC" not in {each.to for each in silent.sent}


def test_a_peer_that_sends_the_right_position_is_not():
    assert alerts(Desk().take(*CONFIRMED, doa(FRANCE, 30, sender=SPMCC))) == {FR}


def test_the_answer_is_a_narrative_if_no_alert_sit_fits():
    desk = Desk("FMCC", 'destinations.SPMCC.lacks=["meosar"]')
    decision = desk.take(*CONFIRMED, plain(epirb(SPAIN), sit=132, sender=SPMCC, minutes=20))
    assert "CONFIRMED BY FMCC AT 46 30.0N 002 00.0E" in " ".join(
        text_to(decision, "SPMCC", 915).split()
    )


def damaged(message, minutes=20):
    return doa(FRANCE, minutes, flipped(message, 100))


@pytest.mark.parametrize("position", [None, FRANCE, GERMANY])
def test_an_invalid_message_is_matched_on_any_valid_ones_bits_as_sent_or_defaulted(position):
    valid = (plain(ship_security(FRANCE)), plain(ship_security(GERMANY), minutes=5))
    decision = Desk().take(*valid, damaged(ship_security(position)))
    assert (sent(decision), decision.hex_id) == ({("SSAS-FR", 185)}, decode(ship_security()).hex_id)


def test_but_not_on_bits_that_no_valid_one_had():
    assert sent(Desk().take(plain(ship_security(FRANCE)), damaged(ship_security(ITALY)))) == {FR}


def test_a_test_message_is_remembered_for_one_activation():
    test = encode(Protocol.STANDARD_TEST, 227, Identity(free_bits=1), position=FRANCE)
    desk = Desk()
    assert desk.take(plain(test), damaged(test)).cause == "test_beacon"
    assert sent(desk.take(damaged(test, minutes=19 * 60))) == {FR}


def test_a_self_test_is_no_test_message():
    assert sent(Desk().take(meosar(epirb(), sync="FFFED0"), damaged(epirb()))) == {FR}


def test_the_flag_state_gets_a_position_that_only_a_rescue_centre_had():
    history = (damaged(ship_security(), 0), plain(ship_security(), minutes=1))
    assert "DOA - 46 30.0N" in text_to(
        Desk().take(*history, doa(FRANCE, 0, ship_security())), "SSAS-FR"
    )


def test_an_aircraft_is_tracked_whatever_its_invalid_messages_confirmed():
    desk = Desk()
    desk.take(damaged(elt_dt(), 0), damaged(elt_dt(), 5), plain(elt_dt(GERMANY), minutes=6))
    decision = desk.take(plain(elt_dt(ITALY), minutes=7))
    assert (decision.status, alerts(decision)) == ("Sw1", {FR, DE, ("ITMCC", 122)})


def test_yesterdays_cancellation_does_not_call_off_todays_distress():
    bursts = [plain(sgb(cancellation=True), minutes=-1200 + each / 6) for each in range(3)]
    desk = Desk()
    desk.take(doa(FRANCE, 0, sgb(FRANCE)))
    assert not any("CANCELLATION" in it.text for each in bursts for it in desk.take(each).sent)


def test_yesterdays_damaged_ship_security_message_stays_with_the_flag_state():
    decision = Desk().take(doa(FRANCE, 0, ship_security()), damaged(ship_security(), -1200))
    assert sent(decision) == {("SSAS-FR", 185)}


def test_a_backup_takes_over_yesterdays_waiting_alert():
    desk = Desk()
    desk.archive(desk.take(doa(FRANCE, 0), yesterdays(SPAIN)), delivered=False)
    decisions = desk.command("start-backup", mcc="SPMCC").decisions
    assert ("SPOC-ES", 185) in set().union(*map(alerts, decisions))
    assert desk.take(doa(FRANCE, 5)).action == "Aw5"


@pytest.mark.parametrize(
    "confirmation",
    [
        doa(GERMANY, 20, sit=147, mark="+", sender=SPMCC),
        doppler(epirb(), GERMANY, FRANCE, minutes=21, sit=127, marks="+-", sender=SPMCC),
    ],
)
def test_a_peers_confirmation_counts_though_we_had_seen_the_position(confirmation):
    decision = Desk().take(*CONFIRMED, doa(GERMANY, 20), confirmation)
    assert "- 51 00.0N" in text_to(decision, "SPOC-DE")


def test_so_does_one_of_an_encoded_position():
    assert DE in alerts(Desk().take(*CONFIRMED, plain(epirb(GERMANY), sit=124, sender=SPMCC)))


def test_an_old_conflict_does_not_keep_later_ones_from_replacing_the_reference():
    away = east(FRANCE, 60)
    history = (*CONFIRMED, doa(away, 40), doa(FRANCE, 50), doa(away, 80), doa(away, 120))
    assert "RE-ESTABLISHED" in text_to(Desk().take(*history), "SPOC-FR")


@pytest.mark.parametrize("valid", [plain(ship_security(FRANCE)), doa(FRANCE, 5, ship_security())])
def test_a_peer_that_sent_a_damaged_ship_security_message_is_told_nothing(valid):
    bad, desk = flipped(ship_security(), 100), Desk()
    desk.take(doppler(bad, FRANCE, SPAIN, sender=SPMCC))
    later = (valid, doppler(bad, FRANCE, GERMANY, minutes=100))
    assert {each.to for text in later for each in desk.take(text).sent} == {"SSAS-FR"}


def test_an_mcc_that_is_out_of_service_is_not_answered():
    desk = Desk()
    desk.take(doppler(epirb(), FRANCE, GERMANY, sender=SPMCC))
    desk.command("start-backup", mcc="SPMCC")
    assert sent(desk.take(doa(FRANCE, 30))) == {FR, DE}
