"""Ranges, numbers and times."""

from datetime import UTC, datetime, timedelta, timezone

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sid_formats import format_time, parse_time
from tests.sid_formats.samples import DOPPLER, FORMATS, ORBITS, SGB_DOA, changed

NOW = datetime(2025, 2, 28, tzinfo=UTC)
TCA = "25 059 1403 17.42"


def findings(text):
    return [(f.solution, f.field, f.suppress) for f in FORMATS.check(FORMATS.parse(text))]


@pytest.mark.parametrize(
    ("text", "old", "new", "field"),
    [
        (DOPPLER, "+45.125", "+90.001", "MF 25"),
        (DOPPLER, "-021.250", "-180.001", "MF 26"),
        (DOPPLER, TCA, "24 367 1403 17.42", "MF 14"),
        (DOPPLER, TCA, "25 366 1403 17.42", "MF 14"),
        (DOPPLER, TCA, "25 000 1403 17.42", "MF 14"),
        (DOPPLER, TCA, "25 059 2400 00.00", "MF 14"),
        (DOPPLER, TCA, "25 059 1460 17.42", "MF 14"),
        (DOPPLER, TCA, "25 059 1403 60.01", "MF 14"),
        (SGB_DOA, "+46.000", "-91.000", "MF 25"),
        (SGB_DOA, "059 1410", "400 1410", "MF 14a"),
        (SGB_DOA, "1414 31.75", "2359 61.00", "MF 14b"),
    ],
)
def test_the_impossible_suppresses_in_a_field_of_table_4_5(text, old, new, field):
    assert findings(changed(text, old, new)) == [(0, field, True)]


@pytest.mark.parametrize(
    ("text", "old", "new", "solution", "field"),
    [
        (DOPPLER, "059 1412", "367 1412", None, "MF 3"),
        (DOPPLER, "059 1544", "059 2544", 0, "MF 29"),
        (DOPPLER, "/00417", "/00000", None, "MF 1"),
        (DOPPLER, "/013/", "/777/", None, "MF 6"),
        (DOPPLER, "+12004.5", "+75000.1", 0, "MF 13"),
        (DOPPLER, "002.8 001.9", "002.8 251.0", 0, "MF 31"),
        (DOPPLER, TCA, "25 059 1403 60.00", 0, "MF 14"),
        (SGB_DOA, "430 317", "430 917", 0, "MF 83"),
        (SGB_DOA, "\n/2/", "\n/7/", 0, "MF 91"),
        (ORBITS, "/215/", "/999/", None, "MF 4"),
    ],
)
def test_other_fields_and_recalled_ranges_only_warn(text, old, new, solution, field):
    assert findings(changed(text, old, new)) == [(solution, field, False)]


@pytest.mark.parametrize(
    ("text", "old", "new"),
    [
        (DOPPLER, "+45.125/-004.750", "-90.000/+180.000"),
        (DOPPLER, TCA, "24 366 2359 60.50"),
        (DOPPLER, TCA, "00 366 0000 00.00"),
        (DOPPLER, "+12004.5 001.2 -00.31", "+99999.9 999.9 +99.99"),
        (DOPPLER, "110 002.4 001.1", "000 000.0 000.0"),
        (DOPPLER, "002.8 001.9", "255.0 255.0"),
        (SGB_DOA, "003.70", "999.99"),
        (SGB_DOA, "\n/2/", "\n/N/"),
        (ORBITS, "/215/", "/416/"),
    ],
)
def test_limits_and_not_available_values_are_no_finding(text, old, new):
    assert findings(changed(text, old, new)) == []


def test_a_finding_belongs_to_its_own_solution():
    block = "\n".join(DOPPLER.split("\n")[2:8])
    text = changed(DOPPLER, "/LASSIT", changed(block, "+51.500", "+91.000"))
    [finding] = FORMATS.check(FORMATS.parse(changed(text, "013/01", "013/02")))
    assert finding.solution == 1
    assert finding.problem == "The B latitude '+91.000' is impossible: it lies outside -90 to 90."


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("b_longitude", "-004.750", -4.75),
        ("altitude", "00.150000", 0.15),
        ("points", "07", 7),
        ("number", "00417", 417),
        ("bch_errors", "3", 3),
        ("ellipse_angle", "000", 0),
        ("bias", "+99999.9", None),
        ("a_ellipse_minor", "000.0", None),
        ("expected_error", "000.00", None),
        ("a_next_visibility", "00 000 0000", None),
        ("a_residual", "255.0 255.0", None),
        ("satellites", "407" + " 000" * 16, 407),
    ],
)
def test_numbers_both_ways(name, text, value):
    assert FORMATS.number(name, text) == value
    assert FORMATS.format(name, value) == text


@pytest.mark.parametrize(
    ("name", "value", "text"),
    [
        ("latitude", 9.9996, "+10.000"),
        ("latitude", -0.0004, "+00.000"),
        ("altitude", -0.0, "00.000000"),
        ("ellipse_angle", None, "000"),
        ("ellipse_minor", 0.01, "000.1"),
        ("ellipse_major", 999.96, "999.9"),
        ("expected_error", 277.8, "277.80"),
        ("expected_error", 278, "999.99"),
        ("points", 140, "99"),
    ],
)
def test_rounding_and_overflow(name, value, text):
    assert FORMATS.format(name, value) == text


@pytest.mark.parametrize(
    ("name", "value"),
    [("latitude", 100), ("latitude", None), ("bias", float("nan")), ("points", -1), ("time", 1)],
)
def test_a_value_without_a_wire_form_is_refused(name, value):
    with pytest.raises(ValueError, match=r"does not fit|no not-available value|not a number"):
        FORMATS.format(name, value)


@pytest.mark.parametrize(
    ("text", "near", "expected"),
    [
        (TCA, NOW, "2025-02-28T14:03:17.42"),
        ("24 060 0000", NOW, "2024-02-29T00:00"),
        ("97 123 1234", NOW, "1997-05-03T12:34"),
        ("00 001 0001", NOW.replace(year=2099), "2100-01-01T00:01"),
        ("16 366 2359 60.25", NOW, "2017-01-01T00:00:00.25"),
        ("25 059 1403 60.00", NOW, "2025-02-28T14:04"),
    ],
)
def test_parse_time(text, near, expected):
    assert parse_time(text, near) == datetime.fromisoformat(expected + "Z")


@pytest.mark.parametrize("text", ["25 366 0000", "00 000 0000", "25 001 2400", "25 1 1", ""])
def test_an_impossible_time_is_refused(text):
    with pytest.raises(ValueError, match=r"no day|no hour|not a time"):
        parse_time(text, NOW)


def test_format_time_is_utc_and_carries():
    when = datetime(2025, 1, 1, 0, 59, 59, 996_000, tzinfo=timezone(timedelta(hours=1)))
    assert format_time(when) == "24 366 2359"
    assert format_time(when, seconds=True) == "25 001 0000 00.00"
    with pytest.raises(ValueError, match="zone"):
        format_time(when.replace(tzinfo=None))


@given(st.integers(0, 10**12))
def test_a_time_survives_the_wire(hundredths):
    when = NOW + timedelta(milliseconds=10 * hundredths)
    assert parse_time(format_time(when, seconds=True), when) == when
