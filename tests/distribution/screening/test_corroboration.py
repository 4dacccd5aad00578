"""Uncorroborated MEOSAR alerts (A.001 4.2.1.4), images and repeated unlocated alerts (3.2.8)."""

import pytest

from mcc.beacon import Identity, Kind, Protocol, decode, encode
from tests.support.desk import (
    ALGERIA,
    FRANCE,
    GERMANY,
    ITALY,
    LUT,
    Desk,
    alerts,
    doppler,
    elt_dt,
    epirb,
    flipped,
    meosar,
    plain,
    sent,
    sgb,
    text_to,
    title,
    words,
)

SECOND = 1 / 60
RCC = {("SPOC-FR", 185)}


def lone(beacon, *, seconds=0, lasting=0, satellites=(401,)):
    return meosar(beacon, minutes=seconds * SECOND, lasting=lasting * SECOND, satellites=satellites)


@pytest.mark.parametrize(
    ("burst", "withheld"),
    [({"lasting": 2.5}, True), ({"lasting": 2.6}, False), ({"satellites": (401, 402)}, False)],
)
def test_one_burst_through_one_satellite_is_kept_from_spocs(burst, withheld):
    assert alerts(Desk().take(lone(epirb(FRANCE), **burst))) == (set() if withheld else RCC)


def test_it_goes_to_capable_mccs_once():
    desk = Desk()
    assert sent(desk.take(lone(epirb(ITALY)))) == {("ITMCC", 142)}
    assert desk.take(lone(epirb(ITALY), seconds=1)).sent == ()
    assert Desk("FMCC", 'destinations.ITMCC.lacks=["meosar"]').take(lone(epirb(ITALY))).sent == ()


@pytest.mark.parametrize(
    ("beacon", "settings"), [(elt_dt(), ()), (epirb(), (f"luts.{LUT}.meets_anomaly_rate=true",))]
)
def test_an_elt_dt_or_a_proven_meolut_is_believed(beacon, settings):
    assert "UNCORROBORATED" in text_to(Desk("FMCC", *settings).take(lone(beacon)), "SPOC-FR")


@pytest.mark.parametrize(
    "second",
    [lone(epirb(ITALY), seconds=50), lone(epirb(ITALY), satellites=(402,)), plain(epirb(ITALY))],
)
def test_any_other_burst_or_satellite_sends_it_in_full_from_sw0(second):
    decision = Desk().take(lone(epirb(ITALY)), second)
    assert words(decision) == "Sw0 I3 Aw3"
    assert {each.to for each in decision.sent} == {"ITMCC", "SPOC-FR"}


def test_an_earlier_alert_corroborates():
    assert alerts(Desk().take(plain(epirb()), lone(epirb(FRANCE)))) == RCC


def test_a_spoc_that_was_not_told_is_no_previous_recipient():
    desk = Desk("FMCC", "rules.safeguards.release_lone_bursts=false")
    assert alerts(desk.take(lone(epirb(GERMANY)), plain(epirb(FRANCE)))) == RCC


# A satellite at 75 W sees FRANCE, and not a place at 30 E.
WESTERN_SATELLITE = "satellites.216.longitude=-75"
PAIR = doppler(epirb(), (46.5, 30), FRANCE)
IMAGE_NOTE = "THE A POSITION IS LIKELY TO BE AN IMAGE POSITION"


def test_a_side_that_another_satellite_could_not_see_is_the_image():
    decision = Desk("FMCC", WESTERN_SATELLITE).take(plain(epirb()), PAIR)
    assert IMAGE_NOTE in text_to(decision, "SPOC-FR")
    assert ("CMC", 125) in alerts(decision)
    assert "IMAGE" not in text_to(Desk().take(plain(epirb()), PAIR), "SPOC-FR")


def test_a_repeated_pass_is_sent_once_more_when_it_shows_the_image():
    desk = Desk("FMCC", WESTERN_SATELLITE)
    decision = desk.take(PAIR, plain(epirb()), PAIR)
    assert (decision.flags["SRF"], title(decision)) == (1, "POSITION UPDATE ALERT")
    assert IMAGE_NOTE in text_to(decision, "SPOC-FR")
    assert desk.take(PAIR).sent == ()


def test_unlocated_alerts_may_repeat_for_each_geosar_satellite_and_leosar_pass():
    history = [(216, 0), (216, 100), (217, 100), (12, 100), (12, 110), (12, 200)]
    texts = [plain(epirb(), spacecraft=number, minutes=time) for number, time in history]
    desk = Desk("FMCC", "rules.repeat_unlocated=true")
    assert [bool(desk.take(text).sent) for text in texts] == [True, False, True, True, False, True]
    assert desk.take(plain(epirb(FRANCE)), plain(epirb(), spacecraft=218)).sent == ()
    assert Desk().take(*texts).sent == ()


PROVEN = f"luts.{LUT}.meets_anomaly_rate=true"


def from_another_lut(text):
    return text.replace(f"/{LUT}/+", "/9992/+")


def test_the_same_burst_is_sent_again_only_when_it_brings_a_position():
    desk = Desk("ITMCC")
    copies = [lone(epirb(position)) for position in (None, FRANCE, None, FRANCE)]
    assert [bool(desk.take(text).sent) for text in copies] == [True, True, False, False]


def test_the_same_burst_reaches_the_spoc_once_a_proven_meolut_has_it():
    desk, text = Desk("FMCC", PROVEN, "luts.9992.meets_anomaly_rate=false"), lone(epirb())
    copies = [from_another_lut(text), text, from_another_lut(text), text]
    assert [alerts(desk.take(each)) for each in copies] == [set(), RCC, set(), set()]


def test_a_spoc_that_was_told_is_a_previous_recipient():
    desk = Desk("FMCC", PROVEN)
    first = desk.take(lone(epirb(GERMANY)))
    assert "kept from" not in first.reason
    assert sent(first, "nocr") == RCC
    assert alerts(desk.take(plain(epirb(FRANCE)))) == {("SPOC-DE", 185), *RCC}


@pytest.mark.parametrize(("beacon", "told"), [(epirb(), RCC), (flipped(epirb(), 106), set())])
def test_a_registered_beacon_is_believed_if_its_message_is_valid(beacon, told):
    desk = Desk()
    desk.command("register-beacons", entries={decode(epirb()).hex_id: ["OWNER: A"]})
    assert alerts(desk.take(meosar(beacon, FRANCE, lasting=0, satellites=(401,)))) == told


@pytest.mark.parametrize(
    ("beacon", "lacks", "settings", "told"),
    [
        (epirb(ITALY), "meosar", (PROVEN,), False),
        (elt_dt(ITALY), "meosar", (), True),
        (sgb(ITALY), "sgb", (PROVEN,), True),
        (sgb(ITALY), "sgb", (), False),
    ],
)
def test_an_mcc_that_needs_words_gets_what_a_spoc_would_unless_it_lacks_meosar(
    beacon, lacks, settings, told
):
    desk = Desk("FMCC", f'destinations.ITMCC.lacks=["{lacks}"]', *settings)
    assert alerts(desk.take(lone(beacon))) == ({("ITMCC", 915)} if told else set())


@pytest.mark.parametrize(("beacon", "again"), [(epirb, True), (elt_dt, False)])
def test_its_nocr_is_repeated_on_corroboration_unless_every_mcc_believed_it(beacon, again):
    desk, swedish = Desk(), beacon(FRANCE, country=265)
    history = [lone(swedish), lone(swedish), lone(swedish, seconds=50)]
    assert [bool(sent(desk.take(text), "nocr")) for text in history] == [True, False, again]


def test_an_image_is_no_news_after_confirmation():
    desk = Desk("FMCC", WESTERN_SATELLITE)
    assert desk.take(PAIR, plain(epirb()), meosar(epirb(), FRANCE), PAIR).sent == ()


def test_the_image_of_an_unresolved_match_is_an_update():
    second = doppler(epirb(), (46.5, 30), FRANCE, minutes=100)
    decision = Desk("FMCC", WESTERN_SATELLITE).take(PAIR, second, plain(epirb()), second)
    assert title(decision) == "POSITION UPDATE ALERT"
    assert "image" in decision.reason


def test_a_repeated_unlocated_alert_is_titled_an_update():
    desk = Desk("FMCC", "rules.repeat_unlocated=true")
    decision = desk.take(plain(epirb()), plain(epirb(), spacecraft=217))
    assert (decision.action, title(decision)) == ("Aw1", "UNLOCATED UPDATE ALERT")
    assert "3.2.8" in decision.reason


def test_a_doa_position_that_another_satellite_could_not_see_is_no_image():
    decision = Desk("FMCC", WESTERN_SATELLITE).take(plain(epirb()), meosar(epirb(), (46.5, 30)))
    assert "IMAGE" not in text_to(decision, "SPOC-FR")


def test_a_believed_burst_goes_in_words_through_a_capable_hop():
    desk = Desk("FMCC", 'destinations.ALMCC.lacks=["rls"]', PROVEN)
    identity = Identity(tac=1001, serial=1)
    beacon = encode(Protocol.RLS, 227, identity, kind=Kind.EPIRB, position=ALGERIA)
    assert alerts(desk.take(lone(beacon))) == {("SPMCC", 915)}
