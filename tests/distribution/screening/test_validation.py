"""A.001 4.2.1 (Tables 4-3 to 4-6, the footprint), 3.2.3, 3.2.3.1 and 3.2.10."""

import pytest

from mcc.beacon import Identity, Protocol, decode, encode
from tests.support.desk import (
    FRANCE,
    ITALY,
    SPAIN,
    USA,
    Desk,
    alerts,
    at,
    doppler,
    doppler_lines,
    east,
    envelope,
    epirb,
    flipped,
    meosar,
    north,
    plain,
    ship_security,
    text_to,
    words,
)

SECOND = 1 / 60
HOUR = 60
ORBITOGRAPHY = "D6E10E1A4324920458B9D555555555"
TEST_CODED = encode(Protocol.STANDARD_TEST, 227, Identity(free_bits=5), position=FRANCE)


def test_a_corrupt_message_is_suppressed_with_its_line_and_field():
    outcome = Desk().process(doppler(epirb(), FRANCE, ITALY).replace("+46.500", "+46,500"))
    assert outcome.decisions[0].sent == ()
    assert "Line 6, MF 25" in outcome.refusal
    assert outcome.changes == {}


def test_an_impossible_value_suppresses_only_its_own_solution():
    lines = [*doppler_lines(epirb(), (91, 0), ITALY), *doppler_lines(epirb(), FRANCE, ITALY)]
    outcome = Desk().process(envelope(125, "/012/02", lines))
    assert [(each.solution, each.action) for each in outcome.decisions] == [(0, None), (1, "Aw2")]
    assert "MF 25" in outcome.refusal


def test_a_value_outside_a_recalled_range_only_warns():
    decision = Desk().take(doppler(epirb(), FRANCE, ITALY).replace("+12000.0", "+80000.0"))
    assert decision.action == "Aw2"
    assert "MF 13" in decision.warnings[0]


def test_solutions_are_taken_by_detect_time():
    late = doppler_lines(epirb(), FRANCE, SPAIN, minutes=100)
    text = envelope(125, "/012/02", late + doppler_lines(epirb(), FRANCE, ITALY), minutes=100)
    decisions = Desk().process(text).decisions
    assert [(each.solution, each.action) for each in decisions] == [(1, "Aw2"), (0, "Aw5")]


@pytest.mark.parametrize(
    ("sync", "sent"), [("FFFE2F", True), ("00002F", True), ("FFFED0", False), ("FFFF2F", False)]
)
def test_only_bits_16_to_24_are_the_frame_sync(sync, sent):
    assert bool(Desk().take(meosar(epirb(), FRANCE, sync=sync)).sent) == sent


@pytest.mark.parametrize("beacon", [ORBITOGRAPHY, TEST_CODED])
def test_test_and_orbitography_beacons_alert_nobody_unless_the_message_is_invalid(beacon):
    assert alerts(Desk().take(doppler(beacon, FRANCE, ITALY))) == set()
    invalid = Desk().take(doppler(flipped(beacon, 100), FRANCE, ITALY))
    assert alerts(invalid) == {("SPOC-FR", 185), ("ITMCC", 125)}


def test_a_test_coded_return_link_beacon_goes_to_mccs_but_no_rcc():
    beacon = encode(Protocol.RLS, 227, Identity(tac=1, serial=1), test=True)
    assert alerts(Desk().take(doppler(beacon, FRANCE, ITALY))) == {("ITMCC", 125)}


def test_one_wrong_bit_is_an_uncorrected_error():
    broken = flipped(epirb(SPAIN), 106)
    assert Desk().take(plain(broken)).sent == ()
    decision = Desk().take(meosar(broken, FRANCE))
    assert (words(decision), alerts(decision)) == ("Sw0 I2 Aw2", {("SPOC-FR", 185)})
    assert decision.hex_id == f"{int(broken, 16) >> 59 & (1 << 60) - 1:015X}"
    text = text_to(decision, "SPOC-FR")
    assert "IS NOT RELIABLE" in text
    assert not any(word in text for word in ("COUNTRY", "GNSS", "MMSI", "EPIRB"))


def test_an_invalid_ship_security_message_goes_by_its_position():
    assert alerts(Desk().take(meosar(flipped(ship_security(), 106), ITALY))) == {("ITMCC", 145)}


def test_an_invalid_message_joins_a_valid_one_with_its_id():
    decision = Desk().take(plain(epirb(FRANCE)), meosar(flipped(epirb(), 106), FRANCE))
    assert words(decision) == "Sw3 I2 Aw7"
    text = text_to(decision, "SPOC-FR")
    assert "COUNTRY OF BEACON REGISTRATION 227/FRANCE" in text
    assert "GNSS" not in text


def test_an_invalid_message_of_a_known_ship_stays_with_the_flag_state():
    decision = Desk().take(plain(ship_security()), meosar(flipped(ship_security(), 106), ITALY))
    assert alerts(decision) == {("SSAS-FR", 185)}


def test_an_unallocated_country_code_is_invalid():
    assert decode(epirb(country=200)).valid
    assert Desk().take(plain(epirb(country=200))).sent == ()


def test_a_failed_second_field_leaves_the_coarse_position():
    decision = Desk().take(plain(flipped(epirb(north(FRANCE, 5)), 144)))
    assert "GNSS - 46 30.00N  002 00.00E" in text_to(decision, "SPOC-FR")


@pytest.mark.parametrize(("age", "sent"), [(24 * HOUR, True), (24 * HOUR + SECOND, False)])
def test_old_data_is_filtered(age, sent):
    assert bool(Desk().take(plain(epirb()), now=at(age)).sent) == sent


@pytest.mark.parametrize(("gap", "status"), [(18 * HOUR, "Sw1"), (18 * HOUR + SECOND, "Sw0")])
def test_the_site_is_reset_18_hours_after_the_last_alert_even_a_redundant_one(gap, status):
    history = (plain(epirb(), minutes=minutes) for minutes in (0, 10 * HOUR, 10 * HOUR + gap))
    assert Desk().take(*history).status == status


def test_the_previous_activations_data_stays_out_of_the_new_one():
    desk = Desk()
    first, second = (desk.take(plain(epirb(), minutes=minutes)) for minutes in (0, 19 * HOUR))
    assert second.site == first.site + 1
    assert desk.take(plain(epirb(ITALY), minutes=0)).sent == ()
    assert desk.take(plain(epirb(ITALY), minutes=1)).action == "Aw3"


def test_a_detect_time_in_the_future_warns_and_holds_no_site_open():
    desk = Desk()
    decision = desk.take(plain(epirb(), minutes=1000 * HOUR), now=at(0))
    assert (decision.action, decision.warnings) == ("Aw1", ("The detect time is in the future.",))
    assert desk.take(plain(epirb(), minutes=19 * HOUR)).action == "Aw1"


# From geostationary height the elevation is -5 degrees at an arc of 95 - asin(6378 cos 5 / 42164),
# which is 86.3 degrees.
@pytest.mark.parametrize(("longitude", "word"), [(86.0, "I3"), (86.7, "I1")])
def test_footprint_of_a_geostationary_satellite(longitude, word):
    desk = Desk("FMCC", "satellites.216.longitude=0")
    assert desk.take(plain(epirb((0, longitude)))).input == word


# From 1,000 km the arc is 95 - asin(6378 cos 5 / 7378) = 35.55 degrees, or 3,957 km.
@pytest.mark.parametrize(("km", "word"), [(3930, "I4"), (3990, "I2")])
def test_footprint_above_the_midpoint_of_a_doppler_pair(km, word):
    middle = (0, 180)
    text = doppler(epirb(east(middle, km)), east(middle, -500), east(middle, 500))
    assert Desk().take(text).input == word
    assert Desk("FMCC", "rules.check_encoded_footprint=false").take(text).input == "I4"


def test_with_no_satellite_position_the_encoded_position_stands():
    assert Desk().take(meosar(epirb(USA), FRANCE)).input == "I4"


def test_a_computed_position_outside_the_footprint_is_sent_with_a_warning():
    desk = Desk("FMCC", "satellites.216.longitude=-135")
    outcome = desk.process(meosar(epirb(), FRANCE, satellites=(216, 401, 402)))
    assert "OUTSIDE THE SATELLITE FOOTPRINT" in text_to(outcome.decisions[0], "SPOC-FR")
    assert [alarm.kind for alarm in outcome.alarms] == ["footprint"]
