"""A.003 3.1.1.2 to 3.1.1.5, and what alert processing then sees."""

from datetime import timedelta
from math import dist

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import TypeAdapter
from pyproj import Transformer

from mcc.core import MemoryState
from mcc.core.system import SpaceView
from mcc.distribution.geometry import Position
from mcc.store.shelves import serialise
from tests.core.system.system_sits import (
    DAY,
    LOW,
    MEDIUM,
    USMCC,
    alarms,
    destinations,
    element_sit,
    elements,
    orbit_sit,
    sarp_sit,
    sarr_sit,
    state,
    vector,
)
from tests.support.desk import FRANCE, START, Desk, at, envelope
from tests.support.sizes import size

# SIT 215 rounds velocity by up to 9 mm/s, and a day multiplies that by 3 x 86,400 s.
ROUNDING_KM = 2.5


def view(desk):
    return SpaceView(desk.core.centre.settings, desk.state)


def place(desk, minutes, satellite=13):
    return view(desk).position_km(satellite, at(minutes))


def anomalies(desk, *texts):
    return [alarms(desk.process(text)) == ["anomaly"] for text in texts]


@pytest.mark.parametrize(
    ("first", "second", "is_anomaly"),
    [
        (orbit_sit(), orbit_sit(100, z_km=4.5), False),
        (orbit_sit(), orbit_sit(100, z_km=5.5), True),
        (orbit_sit(), orbit_sit(100, z_m_s=4.5), False),
        (orbit_sit(), orbit_sit(100, z_m_s=5.5), True),
        (element_sit(*LOW), orbit_sit(DAY), False),
        (orbit_sit(), orbit_sit(8 * DAY, z_km=100), False),
        # At 29,600 km from the Earth's centre, 0.01 degrees is 5.2 km.
        (
            element_sit(*MEDIUM),
            element_sit(*elements(41550, revolutions=1.7, inclination=56, anomaly=0.05)),
            False,
        ),
        (
            element_sit(*MEDIUM),
            element_sit(*elements(41550, revolutions=1.7, inclination=56, anomaly=0.07)),
            True,
        ),
        *[
            (sarp_sit(sit=sit), sarp_sit(4, sit=sit, late_ms=late), abs(late) > 10)
            for sit in (415, 417)
            for late in (-12, -9, 9, 12)
        ],
        (sarp_sit(), sarp_sit(4, more_hz=0.05), False),
        (sarp_sit(), sarp_sit(4, more_hz=-0.051), True),
        (sarr_sit(1.2), sarr_sit(2.2, 7 * DAY), False),
        (sarr_sit(1.2), sarr_sit(0.199, 7 * DAY), True),
    ],
)
def test_the_limits_of_a_003(first, second, is_anomaly):
    assert anomalies(Desk(), first, second) == [False, is_anomaly]


def test_a_limit_is_a_setting():
    desk = Desk("FMCC", "space.orbit_position_km=20")
    assert anomalies(desk, orbit_sit(), orbit_sit(DAY, z_km=15)) == [False, False]


def test_an_orbit_is_used_only_while_fresh():
    desk = Desk()
    assert place(desk, 0) is None
    desk.process(orbit_sit())
    assert dist(place(desk, DAY), state(DAY)[0]) < ROUNDING_KM
    assert [place(desk, 8 * DAY), place(desk, -8 * DAY), place(desk, 0, 12)] == [None] * 3


def test_one_bad_vector_suppresses_nothing_and_does_not_replace_good_data():
    desk = Desk()
    desk.process(orbit_sit())
    assert "ITMCC" in destinations(desk.process(orbit_sit(DAY, z_km=300)))
    assert place(desk, DAY) is None
    assert anomalies(desk, orbit_sit(2 * DAY)) == [False]
    assert dist(place(desk, 2 * DAY), state(2 * DAY)[0]) < ROUNDING_KM


def test_a_bad_first_vector_does_not_block_later_data():
    desk = Desk()
    texts = orbit_sit(z_km=100), orbit_sit(DAY), orbit_sit(2 * DAY), orbit_sit(3 * DAY)
    assert anomalies(desk, *texts) == [False, True, True, False]
    assert dist(place(desk, 3 * DAY), state(3 * DAY)[0]) < ROUNDING_KM


def test_a_message_cannot_bear_itself_out():
    desk, other = Desk(), elements(anomaly=5)
    body = ["/013/64512/02", *vector(60, other), *vector(120, other)]
    desk.take(orbit_sit(), envelope(215, "/01", body, minutes=120, sender=USMCC))
    assert place(desk, 120) is None


@pytest.mark.parametrize(
    "text",
    [
        orbit_sit(60).replace("/25 069 1300 00", "/26 069 1300 00"),
        orbit_sit(60).replace("/25 069 1300 00", "/25 400 1300 00"),
        orbit_sit(60, z_m_s=20_000),
        element_sit("SARSAT 13", *MEDIUM),
    ],
)
def test_the_impossible_is_discarded(text):
    desk = Desk()
    assert anomalies(desk, orbit_sit(), text) == [False, True]
    assert dist(place(desk, 60), state(60)[0]) < 0.5


def test_late_data_does_not_replace_newer():
    desk = Desk()
    assert "older" in desk.take(orbit_sit(DAY), orbit_sit(z_km=50)).warnings[0]
    assert dist(place(desk, DAY), state(DAY)[0]) < ROUNDING_KM


@pytest.mark.parametrize(
    ("name", "norad", "setting", "satellite"),
    [
        ("METOP-B", 38771, "", 13),
        ("0 SOMETHING (SARSAT 14)", 38771, "", 14),
        ("C15", 11111, "", 115),
        ("SARSAT 14", 11111, "space.norad.11111=9", 9),
        ("MY SAT", 11111, "satellites.8.name=MY SAT", 8),
    ],
)
def test_loading_elements(name, norad, setting, satellite):
    desk = Desk("FMCC", *filter(None, [setting]))
    outcome = desk.command(
        "load-orbits", text="\n".join([*elements(22222), name, *elements(norad)])
    )
    assert dist(place(desk, 90, satellite), state(90)[0]) < 0.05
    assert "22222" in outcome.decisions[0].warnings[0]
    assert destinations(outcome) == []


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        (["X"], "no two-line"),
        (elements(22222), "22222"),
        ([LOW[0], LOW[1].replace("98.7", "98.8")], "checksum"),
    ],
)
def test_loading_nothing_is_refused(lines, said):
    assert said in Desk().command("load-orbits", text="\n".join(lines)).refusal


def test_the_operator_can_force_an_orbit():
    desk, other = Desk(), elements(anomaly=5)
    desk.process(orbit_sit())
    assert alarms(desk.command("load-orbits", text="\n".join(other))) == ["anomaly"]
    desk.command("load-orbits", text="\n".join(other), force=True)
    assert dist(place(desk, 0), state(0, other)[0]) < 0.05


def rises(lines):
    """The ten-second steps of a day in which the satellite comes above the horizon plane."""
    to_xyz = Transformer.from_crs(4979, 4978).transform
    ground, above = to_xyz(*FRANCE, 0), to_xyz(*FRANCE, 1)
    heights = [
        sum(
            (1000 * s - g) * (a - g)
            for s, g, a in zip(state(n / 6, lines)[0], ground, above, strict=True)
        )
        for n in range(6 * DAY)
    ]
    return [at(n / 6) for n in range(1, len(heights)) if heights[n - 1] < 0 <= heights[n]]


def test_passes_of_several_satellites():
    desk, other, here = Desk(), elements(33591, anomaly=140), Position(*FRANCE)
    assert view(desk).next_pass(here, START) is None
    desk.command("load-orbits", text="\n".join([*LOW, *other, *MEDIUM]))
    expected = sorted([(t, 13) for t in rises(LOW)] + [(t, 12) for t in rises(other)])
    assert view(desk).passes(here, START, at(DAY)) == len(expected) > 8
    after = START
    for when, satellite in expected:
        after, found = view(desk).next_pass(here, after)
        assert found == satellite
        assert abs(when - after) <= timedelta(seconds=10)
    assert view(desk).next_pass(here, at(8 * DAY)) is None


def test_what_is_kept_survives_the_store():
    desk = Desk()
    texts = [orbit_sit(), orbit_sit(60, z_km=50), sarp_sit(), sarp_sit(1, late_ms=50), sarr_sit(1)]
    outcomes = [desk.process(text) for text in texts]
    outcomes.append(desk.command("manoeuvre", satellite=13, start="2025-03-11T00:00"))
    outcomes.append(desk.command("sarp-reactivated", satellite=13))
    changes = [change for outcome in outcomes for change in outcome.changes.items()]
    assert len({shelf for (shelf, _), _ in changes}) == 8
    for (shelf, _), value in changes:
        written = serialise(shelf, value, START).json
        assert TypeAdapter(shelf.value_type).validate_json(written) == value


DESK = Desk()


@settings(deadline=None, max_examples=size(100, thoroughly=300))
@given(
    st.sampled_from([orbit_sit(), sarp_sit(), sarp_sit(sit=415), sarr_sit(1)]),
    st.lists(st.tuples(st.integers(0, 999), st.integers(0, 9)), min_size=1),
)
def test_whatever_its_digits_system_data_is_forwarded(text, edits):
    DESK.state = MemoryState()
    DESK.process(text)
    characters = list(text)
    digits = [index for index, each in enumerate(text) if each.isdigit() and index > 40]
    for index, digit in edits:
        characters[digits[index % len(digits)]] = str(digit)
    edited = "".join(characters)
    assert bool(destinations(DESK.process(edited))) == (edited != text)
