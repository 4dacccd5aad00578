import re

import pytest

from mcc.distribution.geometry import Position
from mcc.messages.sit185 import notation
from sid_formats import Formats
from tests.support.desk import (
    FRANCE,
    ITALY,
    LUT,
    Desk,
    doppler,
    epirb,
    meosar,
    plain,
    text_to,
    title,
)

PARAGRAPHS = "destinations.SPOC-FR.layout=paragraphs"
# The worked example of T.001: a float-free EPIRB of the USA, with a 121.5 MHz homer.
T001_EXAMPLE = "56E6804002202009655250" + "0" * 8


def lines(decision):
    return [" ".join(line.split()) for line in text_to(decision, "SPOC-FR", 185).splitlines()]


def numbered(decision):
    return [int(found[1]) for line in lines(decision) if (found := re.match(r"(\d+)\. ", line))]


@pytest.mark.parametrize(
    ("position", "decimals", "text"),
    [
        ((25.932, -80.317), 1, "25 55.9N  080 19.0W"),
        ((52.5, -103), 2, "52 30.00N  103 00.00W"),
        ((-9.99934, 179.99934), 1, "10 00.0S  180 00.0E"),
        ((-0.0001, 0.0508), 1, "00 00.0N  000 03.0E"),
    ],
)
def test_positions_are_degrees_and_minutes(position, decimals, text):
    assert notation.position(Position(*position), decimals) == text


def test_six_sections():
    decision = Desk().take(doppler(T001_EXAMPLE, FRANCE, ITALY, spacecraft=7))
    assert lines(decision)[:5] == [
        "/00001 00000/2270/25 069 1201",
        "/185/RCFR",
        "/",
        "1. DISTRESS COSPAS-SARSAT INITIAL LOCATED ALERT",
        "2. MSG NO 00001 FMCC REF 00001",
    ]
    assert lines(decision)[-4:] == ["END OF MESSAGE", "QQQQ", "/LASSIT", "/ENDMSG"]
    assert numbered(decision) == list(range(1, 7))
    assert {
        "HEX ID ADCD00800440401",
        "COUNTRY OF BEACON REGISTRATION 366/USA",
        "HOMING SIGNAL 121.5",
        "DETECTED AT 10 MAR 25 1200 UTC BY SARSAT 07",
        "DOPPLER A - 46 30.0N 002 00.0E PROB 50",
        "DOPPLER B - 43 00.0N 012 00.0E PROB 50",
        "DETECTION FREQUENCY 406.0370 MHZ",
    } <= set(lines(decision))


@pytest.mark.parametrize(
    ("settings", "count", "confirmed", "encoded"),
    [((), 6, "MCC REFERENCE", "GNSS"), ((PARAGRAPHS,), 16, "CONFIRMED", "ENCODED")],
)
def test_each_layout_has_its_own_words_and_drops_the_image(settings, count, confirmed, encoded):
    decision = Desk("FMCC", *settings).take(doppler(epirb(FRANCE), ITALY, FRANCE))
    assert title(decision) == "POSITION CONFIRMED ALERT"
    assert numbered(decision) == list(range(1, count + 1))
    assert [line for line in lines(decision) if re.search(r"\d[NS] \d{3} ", line)] == [
        f"{confirmed} - 46 30.0N 002 00.0E",
        "DOPPLER B - 46 30.0N 002 00.0E PROB 50",
        f"{encoded} - 46 30.00N 002 00.00E",
    ]
    text = text_to(decision, "SPOC-FR")
    assert Formats.load().parse(text).sit == 185
    assert max(map(len, text.splitlines())) <= 69


def test_the_titles_of_a_sites_life():
    desk = Desk()
    history = {
        "INITIAL ALERT (UNLOCATED)": plain(epirb()),
        "INITIAL LOCATED ALERT": meosar(epirb(), ITALY),
        "POSITION CONFLICT ALERT": plain(epirb(FRANCE)),
        "POSITION CONFIRMED ALERT": meosar(epirb(), FRANCE, minutes=10),
        "POSITION UPDATE ALERT": meosar(epirb(), FRANCE, minutes=30),
    }
    assert [title(desk.take(text)) for text in history.values()] == list(history)


@pytest.mark.parametrize(
    ("trusted", "error_km", "printed"),
    [
        ("false", 5, "UNKNOWN"),
        ("true", 0, "UNKNOWN"),
        ("true", 5, "003 NMS"),
        ("true", 999.99, "OVER 150 NMS"),
    ],
)
def test_the_doa_error_is_printed_only_from_a_trusted_lut(trusted, error_km, printed):
    desk = Desk("FMCC", f"luts.{LUT}.error_estimate_trusted={trusted}")
    decision = desk.take(meosar(epirb(), FRANCE, error=error_km))
    assert f"DOA - 46 30.0N 002 00.0E ESTIMATED ERROR {printed}" in lines(decision)


def test_sixteen_paragraphs_give_the_luts_next_pass():
    text = doppler(epirb(), FRANCE, ITALY).replace("00 000 0000", "25 069 1341", 1)
    assert "DOPPLER A - 10 MAR 25 1341 UTC" in lines(Desk("FMCC", PARAGRAPHS).take(text))
