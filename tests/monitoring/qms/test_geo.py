"""A.003 2.4.3, and the times in which nothing is expected."""

from mcc.beacon import decode
from mcc.monitoring.qms.downtime import WATCH, Absence, Watch
from tests.support.desk import flipped
from tests.support.qms import (
    BEACON,
    DAY,
    FIRST_DAY,
    GEOSAT,
    LUTS,
    MINUTE,
    OTHER_BEACON,
    SECOND,
    SETTINGS,
    NodalMcc,
    designated,
    midnight,
    unlocated,
)

START = midnight(FIRST_DAY) + DAY
END, SLOT, HOUR = START + DAY, 20 * MINUTE, 60 * MINUTE


def ratios(folder, *solutions, settings=SETTINGS, absent=None):
    with NodalMcc(folder, settings) as mcc:
        mcc.receive(*solutions)
        if absent:
            with mcc.store.batch() as batch:
                watch = Watch(START - DAY, END + DAY, (Absence(*absent),))
                batch.put(WATCH, "geo", watch, END)
        return {its.satellite: (its.good, its.total) for its in mcc.figures(START.date(), "geo")}


def test_slots_start_on_the_hour_and_count_once(tmp_path):
    times = (START - SECOND, START, START + SLOT - SECOND, START + SLOT, END - SECOND, END)
    assert ratios(tmp_path, *map(unlocated, times)) == {GEOSAT: (3, 72)}


def test_a_message_counts_until_0030(tmp_path):
    in_time = unlocated(END - SLOT, delay=50 * MINUTE - SECOND)
    late = unlocated(END - 2 * SLOT, delay=70 * MINUTE)
    assert ratios(tmp_path, in_time, late) == {GEOSAT: (1, 72)}


def test_only_valid_messages_of_its_beacon_and_satellite_count(tmp_path):
    others = [
        unlocated(START, beacon=flipped(BEACON, 86, 90, 95, 100, 105)),
        unlocated(START, beacon=OTHER_BEACON),
        unlocated(START, satellite=263),
        unlocated(START, lut="2479"),
    ]
    assert ratios(tmp_path, *others) == {GEOSAT: (0, 72)}


def test_each_footprint_has_its_own_beacon(tmp_path):
    settings = (
        LUTS.replace(f"[{GEOSAT}]", f"[216, 243, {GEOSAT}]")
        + designated(BEACON, "geo", more=f"geo_satellites = [{GEOSAT}]")
        + designated(OTHER_BEACON, "geo", name="WEST", more="geo_satellites = [216]")
    )
    heard = [unlocated(START, satellite=216), unlocated(START)]
    assert ratios(tmp_path, *heard, settings=settings) == {216: (0, 72), GEOSAT: (1, 72)}


def test_an_outage_suspends_the_measure_unless_there_is_an_alternative(tmp_path):
    outage = f"outages = [{{ since = {START + 6 * HOUR:%Y-%m-%dT%H:%M:%S} }}]"
    alone = LUTS + designated(BEACON, "geo", more=outage)
    both = alone + designated(
        OTHER_BEACON, "geo", name="SPARE", more=f'alternative_for = "{decode(BEACON).hex_id}"'
    )
    heard = [unlocated(START + n * HOUR) for n in (0, 7)]
    heard += [unlocated(START + n * HOUR, beacon=OTHER_BEACON) for n in (1, 8, 9)]
    assert ratios(tmp_path / "alone", *heard, settings=alone) == {GEOSAT: (1, 18)}
    assert ratios(tmp_path / "both", *heard, settings=both) == {GEOSAT: (3, 72)}


def test_this_mccs_downtime_is_left_out(tmp_path):
    """Six slots in the two hours, and the two that ended less than 30 minutes before."""
    absent = START + 10 * HOUR, START + 12 * HOUR
    heard = [unlocated(START + n * SLOT) for n in range(72) if not 29 <= n < 36]
    assert ratios(tmp_path / "part", *heard, absent=absent) == {GEOSAT: (64, 64)}
    assert ratios(tmp_path / "whole", absent=(START, END)) == {}


def test_messages_queued_during_downtime_at_0030_still_count(tmp_path):
    queued = unlocated(START, delay=DAY + 2 * HOUR + 14 * MINUTE)
    assert ratios(tmp_path, queued, absent=(END + 29 * MINUTE, END + 2 * HOUR)) == {GEOSAT: (1, 71)}
