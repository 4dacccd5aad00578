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
    doppler,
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
