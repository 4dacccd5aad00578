"""A.003 5.4 and Table B.1."""

import math
from itertools import pairwise

import pytest

from mcc.reports.report_parts import NotAvailable
from tests.core.system.system_sits import DAY, LOW, state
from tests.distribution.matching.test_interference import doa, leosar
from tests.support.archived import ArchivedMcc
from tests.support.desk import FRANCE, GREECE, ITALY, at, east, north


@pytest.fixture
def mcc(tmp_path):
    with ArchivedMcc(tmp_path) as archived:
        yield archived


def passes(count, place=FRANCE, start=0, spacecraft=13):
    """Each has an image of its own, far from the others."""
    images = [(-40 + 3 * n, -60) for n in range(count)]
    return [
        leosar(place, image, minutes=start + 100 * n, spacecraft=spacecraft)
        for n, image in enumerate(images)
    ]


def sites(mcc, table="b1", **period):
    return mcc.report("interference", **period)[table]


def test_an_empty_archive_has_no_sites(mcc):
    assert mcc.report("interference") == {"sites": [], "days": [], "b1": []}


def test_two_passes_give_the_columns_of_table_b1(mcc):
    mcc.take(leosar(north(FRANCE, 30), GREECE), leosar(ITALY, north(FRANCE, -30), minutes=100))
    (row,) = sites(mcc)
    assert [cell for cell in row.values() if not isinstance(cell, NotAvailable)] == [
        *("227000001", "FR", 30, 46.5, 2.0, 406.037),  # 406.025 MHz and 12 kHz
        *("250310", "250310", "250310", "Mo", "12:00", "13:40", 2, 2, "LEOSAR", 1),
    ]


@pytest.mark.parametrize(("km", "found"), [(99, 1), (101, 0)])
def test_solutions_within_100_km_are_one_site(mcc, km, found):
    mcc.take(leosar(FRANCE, GREECE), leosar(east(FRANCE, km), ITALY, minutes=100))
    assert len(sites(mcc)) == found


def test_a_site_may_lie_across_the_date_line(mcc):
    mcc.take(leosar((0, 179.9), GREECE), leosar((0, -179.7), ITALY, minutes=100))
    assert [row["Longitude"] for row in sites(mcc)] == [-179.9]


def test_a_pass_counts_once_and_an_image_stays_until_it_is_ruled_out(mcc):
    mcc.take(*(leosar(GREECE, FRANCE, minutes=minutes) for minutes in (0, 1, 100)))
    (row,) = sites(mcc)
    assert (row["Observations"], "unresolved" in row["Other details"]) == (2, True)
    mcc.take(leosar(FRANCE, ITALY, minutes=200))
    assert [(row["Latitude"], row["Other details"]) for row in sites(mcc)] == [(46.5, "LEOSAR")]


def test_meosar_sites_are_kept_apart_and_impossible_values_left_out(mcc):
    mcc.take(*passes(2), doa(FRANCE, minutes=200), doa(FRANCE, minutes=300))
    mcc.take(leosar(FRANCE, (95, 0), minutes=400), "no SIT")
    found = [(row["Other details"], row["Observations"]) for row in sites(mcc)]
    assert found == [("LEOSAR", 2), ("MEOSAR", 2)]


@pytest.mark.parametrize(("minutes", "status"), [(-1, 1), (0, 0)])
def test_a_site_closes_after_60_silent_days(mcc, minutes, status):
    mcc.take(*passes(2))
    mcc.now = at(100 + 60 * DAY + minutes)
    (row,) = sites(mcc, since=at(50 * DAY))
    assert (row["Status"], row["Observations"], row["Total observations"]) == (status, 0, 2)


def test_a_site_keeps_its_id_until_it_has_closed(mcc):
    mcc.take(*passes(2), *passes(2, start=30 * DAY), *passes(2, start=100 * DAY))
    (first,) = sites(mcc, until=at(DAY))
    (second,) = sites(mcc, since=at(DAY), until=at(40 * DAY))
    (third,) = sites(mcc, since=at(99 * DAY))
    assert first["Site ID"] == second["Site ID"] != third["Site ID"]
    assert (second["Total observations"], third["Total observations"]) == (4, 2)


@pytest.mark.parametrize(("count", "days"), [(10, 30), (20, 61)])
def test_persistence_needs_ten_passes_a_month_and_then_an_orbit(mcc, count, days):
    *earlier, last = passes(count)
    for texts, verdict in ((earlier, bool), ([last], NotAvailable)):
        mcc.take(*texts, now=at(2000))
        mcc.now = at(days * DAY)
        (row,) = sites(mcc, "sites", since=at(0))
        assert isinstance(row["Persistent"], verdict)
        assert row["Persistent"] is not True


def passes_over_the_pole(days):
    """There the zenith is the z axis, so the elevation needs no frame but SGP4's own."""
    above = []
    for minute in range(days * DAY + 1):
        (x, y, z), _ = state(minute)
        above.append(math.degrees(math.atan2(z - 6356.752, math.hypot(x, y))) >= 5)
    return sum(after and not before for before, after in pairwise(above))


def test_persistence_needs_a_tenth_of_the_passes(mcc):
    available = passes_over_the_pole(8)
    assert available in (113, 114)  # 14.2 revolutions a day, each within sight of the pole
    assert not mcc.command("load-orbits", text="\n".join(LOW)).refusal
    *earlier, twelfth = passes(12, (90, 0))
    for texts, persistent, ratio in ((earlier, False, 0.09), ([twelfth], True, 0.1)):
        mcc.take(*texts, now=at(1200))
        mcc.now = at(8 * DAY)
        (row,) = sites(mcc, "sites", since=at(0))
        assert (row["Persistent"], row["Detection ratio"]) == (persistent, ratio)
