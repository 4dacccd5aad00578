"""Peers that lack a capability (A.001 3.7.5 to 3.7.8), or want less or more (3.2.5, 3.2.7)."""

import pytest

from mcc.beacon import Identity, Kind, Protocol, decode, encode
from mcc.distribution.geometry import Position
from mcc.distribution.instructions import Rectangle
from tests.support.desk import (
    ALGERIA,
    FRANCE,
    GERMANY,
    ITALY,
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
)

RCC = {("SPOC-FR", 185)}
HEX_ID = decode(epirb()).hex_id
AN_HOUR_ON = at(60).isoformat()
RLS = encode(Protocol.RLS, 227, Identity(tac=1001, serial=1), kind=Kind.EPIRB, position=ALGERIA)
NEEDS = {
    "meosar": meosar(epirb(), ALGERIA),
    "sgb": plain(sgb(ALGERIA)),
    "rls": plain(RLS),
    "elt_dt": plain(elt_dt(ALGERIA)),
}


@pytest.mark.parametrize("lack", NEEDS)
@pytest.mark.parametrize("need", NEEDS)
def test_a_hop_that_cannot_process_it_gets_words_bound_for_the_final_mcc(lack, need):
    decision = Desk("FMCC", f'destinations.SPMCC.lacks=["{lack}"]').take(NEEDS[need])
    (alert,) = (each for each in decision.sent if each.purpose == "alert")
    assert (alert.to, alert.sit == 915) == ("SPMCC", lack == need)
    if lack == need:
        assert "\n/915/6050\n/1.  DISTRESS " in alert.text


@pytest.mark.parametrize(
    ("need", "sit"), [("meosar", 145), ("sgb", 322), ("rls", 915), ("elt_dt", 915)]
)
def test_when_only_the_final_mcc_lacks_it(need, sit):
    desk = Desk("FMCC", f'destinations.ALMCC.lacks=["{need}"]')
    assert alerts(desk.take(NEEDS[need])) == {("SPMCC", sit)}


def test_each_final_mcc_gets_its_own_words_and_characteristics():
    decision = Desk("FMCC", 'destinations.SPMCC.lacks=["sgb"]').take(meosar(sgb(SPAIN), ALGERIA))
    headings = [
        (each.text.split()[4], each.purpose) for each in decision.sent if each.to == "SPMCC"
    ]
    assert headings == [
        (f"/915/{final}", purpose) for final in (6050, 2240) for purpose in ("alert", "narrative")
    ]


def test_an_mcc_that_wants_nothing_after_confirmation():
    desk = Desk("FMCC", "destinations.ALMCC.after_confirmation=false")
    assert alerts(desk.take(meosar(epirb(ALGERIA), ALGERIA))) == {("SPMCC", 147)}
    assert desk.take(meosar(epirb(), ALGERIA, minutes=60)).sent == ()


def test_a_request_by_beacon_lasts_until_its_end():
    desk = Desk()
    desk.command("request", to="UKMCC", hex_id=HEX_ID, until=AN_HOUR_ON)
    assert alerts(desk.take(plain(epirb(FRANCE)))) == {("UKMCC", 122), *RCC}
    assert alerts(desk.take(plain(epirb(FRANCE, serial=2)))) == RCC
    assert alerts(desk.take(plain(epirb(east(FRANCE, 9)), minutes=60))) == RCC


@pytest.mark.parametrize(("km", "inside"), [(92, True), (93.2, False)])
def test_a_request_by_circle(km, inside):
    desk = Desk()
    circle = {"latitude": FRANCE[0], "longitude": FRANCE[1], "radius_nm": 50}
    desk.command("request", to="SPOC-BE", until=AN_HOUR_ON, **circle)
    assert (
        ("SPOC-BE", 185) in alerts(desk.take(doppler(epirb(), ITALY, east(FRANCE, km))))
    ) == inside


@pytest.mark.parametrize(
    ("position", "inside"),
    [((0, 175), True), ((0, -180), True), ((0, 0), False), ((11, 175), False)],
)
def test_a_rectangle_may_cross_the_antimeridian(position, inside):
    assert Rectangle(Position(10, -170), Position(-10, 170)).contains(Position(*position)) == inside


def test_a_request_by_rectangle_is_passed_to_other_mccs_in_words():
    desk = Desk()
    corners = {"latitude": 50, "longitude": 0, "opposite_latitude": 45, "opposite_longitude": 5}
    outcome = desk.command("request", to="GRMCC", until=AN_HOUR_ON, forward_to=["CMCC"], **corners)
    assert "/915/3160" in text_to(outcome.decisions[0], "USMCC")
    assert ("GRMCC", 145) in alerts(desk.take(meosar(epirb(), FRANCE)))


def test_a_request_brings_continued_transmission_and_test_beacons_to_the_requester_alone():
    test_coded = encode(Protocol.STANDARD_TEST, 265, Identity(free_bits=5), position=FRANCE)
    desk = Desk("FMCC", "rules.continue_after_confirmation=false")
    desk.take(meosar(epirb(FRANCE), FRANCE))
    for beacon in (epirb(), test_coded):
        desk.command("request", to="UKMCC", hex_id=decode(beacon).hex_id, until=AN_HOUR_ON)
        assert sent(desk.take(meosar(beacon, FRANCE, minutes=30))) == {("UKMCC", 147)}


def test_no_request_brings_a_ship_security_alert():
    desk = Desk()
    desk.command("request", to="UKMCC", hex_id=decode(ship_security()).hex_id, until=AN_HOUR_ON)
    assert sent(desk.take(meosar(ship_security(), FRANCE))) == {("SSAS-FR", 185)}


def test_a_suppressed_beacon_alerts_afresh_when_the_suppression_ends():
    desk = Desk()
    desk.command("suppress", hex_id=HEX_ID, until=AN_HOUR_ON)
    assert desk.take(plain(epirb(FRANCE))).sent == ()
    assert desk.command("end-instruction", number=1).refusal is None
    assert alerts(desk.take(plain(epirb(FRANCE)))) == RCC


def test_one_authority_may_decline_a_beacon():
    desk = Desk()
    desk.take(plain(elt_dt(GERMANY)))
    desk.command("suppress", hex_id=decode(elt_dt()).hex_id, until=AN_HOUR_ON, only_for="SPOC-DE")
    assert alerts(desk.take(plain(elt_dt(FRANCE), minutes=1))) == RCC


@pytest.mark.parametrize(
    ("fields", "problem"),
    [
        ({"to": "XMCC", "hex_id": HEX_ID}, "XMCC"),
        ({"to": "SSAS-FR", "hex_id": HEX_ID}, "SSAS-FR"),
        ({"to": "UKMCC", "latitude": 1, "longitude": 1}, "radius_nm"),
        ({"to": "UKMCC", "hex_id": HEX_ID, "until": "2020-01-01T00:00"}, "has passed"),
    ],
)
def test_a_bad_request_is_refused_and_changes_nothing(fields, problem):
    outcome = Desk().command("request", **{"until": AN_HOUR_ON, **fields})
    assert problem in outcome.refusal
    assert outcome.changes == {}


@pytest.mark.parametrize(
    ("text", "lack", "sit"),
    [
        (meosar(flipped(epirb(), 106), ALGERIA), "meosar", 915),
        (meosar(flipped(RLS, 106), ALGERIA), "rls", 145),
        (plain(sgb(ALGERIA, rls=True)), "rls", 322),
        (plain(sgb(ALGERIA, kind=Kind.ELT_DT, rotating_field=1)), "elt_dt", 322),
    ],
)
def test_rls_and_elt_dt_are_needs_of_valid_first_generation_messages_only(text, lack, sit):
    decision = Desk("FMCC", f'destinations.SPMCC.lacks=["{lack}"]').take(text)
    assert alerts(decision) == {("SPMCC", sit)}


def test_a_test_beacon_goes_in_words_only_on_request():
    desk = Desk("FMCC", 'destinations.ITMCC.lacks=["meosar"]')
    with_return_link = encode(Protocol.RLS, 227, Identity(tac=1, serial=1), test=True)
    assert desk.take(meosar(with_return_link, ITALY)).sent == ()
    test_coded = encode(Protocol.STANDARD_TEST, 227, Identity(free_bits=5))
    desk.command("request", to="ITMCC", hex_id=decode(test_coded).hex_id, until=AN_HOUR_ON)
    assert sent(desk.take(meosar(test_coded, FRANCE))) == {("ITMCC", 915)}


@pytest.mark.parametrize(("stopping", "other"), [("CMC", "TRMCC"), ("TRMCC", "CMC")])
def test_of_two_mccs_of_a_region_only_the_one_that_asked_stops(stopping, other):
    desk = Desk("FMCC", f"destinations.{stopping}.after_confirmation=false")
    history = (meosar(epirb(), (42.0, 43.5), minutes=minutes) for minutes in (0, 60, 120))
    decision = desk.take(*history)
    assert (decision.status, alerts(decision)) == ("Sw5", {(other, 147)})


def test_a_request_outranks_a_wish_for_nothing_after_confirmation():
    desk = Desk("FMCC", "destinations.UKMCC.after_confirmation=false")
    desk.command("request", to="UKMCC", hex_id=HEX_ID, until=AN_HOUR_ON)
    decision = desk.take(meosar(epirb(FRANCE), FRANCE), meosar(epirb(), FRANCE, minutes=20))
    assert alerts(decision) == {("UKMCC", 147), *RCC}


def test_transmission_stops_in_sw5_and_no_sooner():
    desk = Desk("FMCC", "rules.continue_after_confirmation=false")
    decisions = [desk.take(meosar(epirb(), FRANCE, minutes=minutes)) for minutes in (0, 60, 120)]
    assert [alerts(each) for each in decisions] == [RCC, RCC, set()]
    assert "3.2.5" in decisions[2].reason
