"""NOCR (A.001 4.2.7), the return link service (4.2.10) and reference beacons (3.5)."""

import pytest

from mcc.beacon import Identity, Kind, Protocol, ReturnLink, Status, decode, encode
from tests.support.desk import (
    FRANCE,
    GERMANY,
    ITALY,
    SPAIN,
    USA,
    Desk,
    alerts,
    at,
    doppler,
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
)

SWEDEN, AMERICA, ITALIAN = 265, 366, 247
ORBITOGRAPHY = "D6E10E1A4324920458B9D555555555"


@pytest.mark.parametrize(
    ("text", "sit"),
    [
        (plain(epirb(FRANCE, country=SWEDEN)), 132),
        (doppler(epirb(country=SWEDEN), FRANCE, GERMANY), 133),
        (meosar(epirb(FRANCE, country=SWEDEN)), 136),
        (meosar(epirb(country=SWEDEN), FRANCE), 137),
        (plain(sgb(FRANCE, country=SWEDEN)), 332),
        (meosar(sgb(FRANCE, country=SWEDEN)), 336),
        (meosar(sgb(country=SWEDEN), FRANCE), 337),
    ],
)
def test_the_first_position_abroad_is_notified(text, sit):
    assert sent(Desk().take(text), "nocr") == {("NMCC", sit)}


def test_it_is_notified_once_and_makes_no_previous_recipient():
    desk = Desk()
    first = desk.take(meosar(epirb(), ITALY))
    assert title(first) == "NOTIFICATION OF COUNTRY OF BEACON REGISTRATION ALERT"
    assert sent(desk.take(meosar(epirb(), SPAIN))) == {("ITMCC", 146), ("SPMCC", 146)}
    assert desk.take(meosar(epirb(), ITALY, sit=137, sender="2470")).sent == ()


@pytest.mark.parametrize(
    "history",
    [
        [meosar(epirb(country=AMERICA), USA)],
        [plain(epirb(country=SWEDEN))],
        [meosar(flipped(epirb(country=SWEDEN), 106), FRANCE)],
        [meosar(ship_security(country=SWEDEN), FRANCE)],
        [doppler(epirb(), FRANCE, ITALY)],
        [plain(epirb()), meosar(epirb(), ITALY)],
        [meosar(epirb(FRANCE), FRANCE), doppler(epirb(), FRANCE, ITALY, sit=133, sender="2470")],
        [doppler(epirb(country=ITALIAN), FRANCE, ITALY)],
        [meosar(epirb(country=AMERICA), USA), meosar(epirb(country=AMERICA), FRANCE)],
    ],
)
def test_no_nocr_is_due(history):
    assert sent(Desk().take(*history), "nocr") == set()


def test_between_nodal_mccs_it_goes_beside_the_alert():
    text = meosar(epirb(country=SWEDEN), FRANCE)
    assert sent(Desk("USMCC").take(text)) == {("FMCC", 145), ("FMCC", 137)}
    assert sent(Desk("CMCC").take(text)) == {("USMCC", 145)}


def test_a_received_nocr_is_passed_on_and_processed_as_an_alert():
    decision = Desk().take(meosar(epirb(country=SWEDEN), ITALY, sit=137, sender="3660"))
    assert sent(decision) == {("NMCC", 137), ("ITMCC", 145)}


def rls(position=None, *, country=ITALIAN, provider="GALILEO", received=False, **options):
    status = Status(return_link=ReturnLink(provider=provider, received_type1=received))
    identity, kind = Identity(tac=1001, serial=1), Kind.EPIRB
    return encode(
        Protocol.RLS, country, identity, kind=kind, position=position, status=status, **options
    )


def test_the_mcc_of_the_confirmed_position_tells_the_provider_once():
    desk = Desk("ITMCC")
    history = [meosar(rls(), ITALY), plain(rls(ITALY)), meosar(rls(ITALY), ITALY, minutes=60)]
    assert [sent(desk.take(text), "rls") for text in history] == [set(), {("FMCC", 134)}, set()]
    assert sent(Desk("GRMCC").take(meosar(rls(ITALY), ITALY)), "rls") == set()


@pytest.mark.parametrize(
    ("beacon", "expected"),
    [
        (rls(USA), ("FMCC", 139)),
        (rls(USA, provider="GLONASS"), ("CMC", 139)),
        (rls(USA, provider="BDS"), ("FMCC", 139)),
        (sgb(USA, rls=True), ("FMCC", 339)),
    ],
)
def test_each_provider_has_its_mcc_and_an_unknown_one_the_designated(beacon, expected):
    decision = Desk("USMCC").take(meosar(beacon, USA))
    assert sent(decision, "rls") == {expected}
    assert "\n/+366/" in text_to(decision, *expected)


def test_a_return_link_sit_is_relayed_and_handed_to_the_provider():
    text = meosar(rls(), USA, sit=139, mark="+", sender="3160")
    assert sent(Desk("USMCC").take(text), "rls") == {("FMCC", 139)}
    decision = Desk().take(text)
    assert (decision.input, sent(decision, "rls")) == ("I5", {("RLSP-GALILEO", 139)})


def test_the_beacons_acknowledgement_is_passed_on_if_it_is_later_and_usable():
    desk = Desk("ITMCC")
    desk.take(meosar(rls(ITALY), ITALY))
    acknowledged = rls(received=True)
    history = [
        plain(acknowledged, minutes=-1),
        plain(flipped(acknowledged, 144), minutes=1),
        plain(acknowledged, minutes=2),
        plain(acknowledged, minutes=3),
    ]
    assert [sent(desk.take(text)) for text in history] == [set(), set(), {("FMCC", 134)}, set()]


def test_a_nodal_mcc_stands_in_while_any_mcc_lacks_the_service():
    text = meosar(rls(ITALY), ITALY)
    assert sent(Desk("USMCC").take(text), "rls") == set()
    desk = Desk("USMCC", 'destinations.PEMCC.lacks=["rls"]')
    assert sent(desk.take(text), "rls") == {("FMCC", 139)}


def test_reference_beacon_data_from_own_luts_goes_unfiltered_to_the_nodal_mcc():
    desk = Desk("ITMCC", f'rules.reference_beacons=["{decode(epirb()).hex_id}"]')
    texts = [
        *[doppler(ORBITOGRAPHY, FRANCE, ITALY)] * 2,
        meosar(epirb(), ITALY, sync="FFFED0"),
        meosar(epirb(), ITALY),
        meosar(sgb(kind=Kind.SYSTEM), ITALY),
    ]
    for text, sit in zip(texts, (125, 125, 145, 145, 345), strict=True):
        decision = desk.take(text)
        assert (sent(decision, "qms"), alerts(decision)) == ({("FMCC", sit)}, set())
    assert desk.take(plain(ORBITOGRAPHY, sender="2400")).sent == ()
    assert Desk("FMCC").take(plain(ORBITOGRAPHY)).sent == ()


def test_one_position_abroad_is_enough():
    text = doppler(epirb(country=AMERICA), (62.0, -150.0), FRANCE)
    assert ("USMCC", 133) in sent(Desk().take(text), "nocr")


def test_an_unlocated_alert_in_an_nocr_sit_notifies_nobody():
    text = plain(epirb(country=SWEDEN), sit=132, sender="3660")
    assert sent(Desk("USMCC").take(text), "nocr") == set()


def test_a_country_that_has_had_only_an_unlocated_alert_is_notified_between_nodal_mccs():
    history = plain(epirb()), meosar(epirb(), USA)
    assert sent(Desk("USMCC").take(*history), "nocr") == {("FMCC", 137)}


def test_the_first_valid_message_brings_the_nocr_though_it_is_redundant():
    beacon = epirb(country=SWEDEN)
    decision = Desk().take(meosar(flipped(beacon, 106), FRANCE), meosar(beacon, FRANCE))
    assert sent(decision) == {("NMCC", 137)}


def test_a_test_coded_return_link_beacon_brings_no_nocr_to_a_spoc():
    beacon = encode(Protocol.RLS, 227, Identity(tac=1, serial=1), test=True)
    assert sent(Desk().take(meosar(beacon, ITALY))) == {("ITMCC", 145)}


@pytest.mark.parametrize(("position", "due"), [((61.0, 9.0), False), (ITALY, True)])
def test_an_alert_in_words_stands_for_the_nocr_only_at_its_final_mcc(position, due):
    """The first position is in Norway, whose MCC serves Sweden too."""
    desk = Desk("CMCC", 'destinations.USMCC.lacks=["meosar"]')
    messages = desk.take(meosar(epirb(country=SWEDEN), position)).sent
    assert any("NOTIFICATION OF COUNTRY" in each.text for each in messages) == due


def test_a_change_of_acknowledgement_must_be_later_than_the_last_one_passed_on():
    desk = Desk("ITMCC")
    desk.take(meosar(rls(ITALY), ITALY))
    history = [(True, 0), (True, 2), (False, 1), (False, 3)]
    texts = [plain(rls(received=received), minutes=minutes) for received, minutes in history]
    assert [bool(desk.take(text).sent) for text in texts] == [False, True, False, True]


def test_a_provider_that_becomes_known_is_told_and_the_designated_one_of_the_change():
    desk = Desk("USMCC")
    unknown = flipped(rls(provider="GLONASS"), 144)
    desk.take(meosar(unknown, USA), meosar(unknown, USA, minutes=60))
    known = meosar(rls(provider="GLONASS", received=True), USA, minutes=61)
    assert sent(desk.take(known), "rls") == {("CMC", 139), ("FMCC", 139)}


def test_the_provider_is_told_only_by_a_valid_message_that_shows_the_position():
    desk, damaged = Desk("ITMCC"), flipped(rls(), 106)
    history = [meosar(damaged, ITALY, minutes=minutes) for minutes in (0, 60)]
    history += [plain(rls(), minutes=61), meosar(rls(), ITALY, minutes=62)]
    assert [sent(desk.take(text), "rls") for text in history] == [set()] * 3 + [{("FMCC", 139)}]


@pytest.mark.parametrize(
    ("here", "beacon"), [("CMCC", rls(ITALY)), ("USMCC", sgb(ITALY, rls=True))]
)
def test_only_a_nodal_mcc_stands_in_and_only_for_the_first_generation(here, beacon):
    desk = Desk(here, 'destinations.PEMCC.lacks=["rls"]')
    assert sent(desk.take(meosar(beacon, ITALY)), "rls") == set()


def test_a_providers_mcc_that_lacks_the_service_gets_words():
    desk = Desk("ITMCC", 'destinations.FMCC.lacks=["rls"]')
    assert sent(desk.take(meosar(rls(ITALY), ITALY)), "rls") == {("FMCC", 915)}


@pytest.mark.parametrize("listed", [lambda hex_id: hex_id, lambda hex_id: f"{hex_id[:12]}000"])
def test_a_second_generation_reference_beacon_is_listed_by_either_id(listed):
    desk = Desk("ITMCC", f'rules.reference_beacons=["{listed(decode(sgb()).hex_id)}"]')
    assert [each.purpose for each in desk.take(meosar(sgb(), ITALY)).sent] == ["qms"]


def test_a_requested_reference_beacon_goes_to_no_repository():
    hex_id = decode(elt_dt()).hex_id
    desk = Desk("FMCC", f'rules.reference_beacons=["{hex_id}"]')
    desk.command("request", to="UKMCC", hex_id=hex_id, until=at(60).isoformat())
    assert sent(desk.take(plain(elt_dt(FRANCE)))) == {("UKMCC", 122)}


def test_a_position_that_damaged_messages_confirmed_is_notified_with_the_first_valid_one():
    beacon = epirb(country=SWEDEN)
    damaged = (meosar(flipped(beacon, 106), FRANCE, minutes=minutes) for minutes in (0, 60))
    decision = Desk().take(*damaged, meosar(beacon, FRANCE, minutes=120))
    assert sent(decision, "nocr") == {("NMCC", 137)}


@pytest.mark.parametrize(("confirmed", "due"), [(False, True), (True, False)])
def test_a_position_abroad_after_one_at_home_is_notified_only_until_confirmation(confirmed, due):
    """St Pierre and Miquelon has a SPOC of its own, and its beacons are registered in France."""
    desk, beacon = Desk(), epirb(country=361)
    home = [meosar(beacon, (46.8, -56.2), minutes=minutes) for minutes in (0, 60)]
    assert sent(desk.take(*home[: 1 + confirmed]), "nocr") == set()
    assert bool(sent(desk.take(meosar(beacon, ITALY, minutes=120)), "nocr")) == due
