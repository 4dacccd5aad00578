"""Uncorroborated MEOSAR alerts (A.001 4.2.1.4), images and repeated unlocated alerts (3.2.8)."""

import pytest

from tests.support.desk import (
    FRANCE,
    GERMANY,
    ITALY,
    LUT,
    Desk,
    alerts,
    doppler,
    elt_dt,
    epirb,
    meosar,
    plain,
    sent,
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
    assert alerts(Desk().take(lone(epirb(GERMANY)), plain(epirb(FRANCE)))) == RCC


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
