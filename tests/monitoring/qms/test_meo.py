"""A.003 2.4.2. The beacon's TRP is 30 minutes, so a day has 48."""

import pytest

from tests.support.desk import epirb
from tests.support.qms import (
    BEACON,
    DAY,
    FIRST_DAY,
    LUTS,
    MEOLUT,
    MINUTE,
    OTHER_BEACON,
    SECOND,
    SETTINGS,
    NodalMcc,
    designated,
    meosar,
    midnight,
)

START = midnight(FIRST_DAY) + DAY
END, TRP = START + DAY, 30 * MINUTE


def measured(folder, *solutions, settings=SETTINGS):
    with NodalMcc(folder, settings) as mcc:
        mcc.receive(*solutions)
        return mcc.figures(START.date(), "meo")


def ratios(folder, *solutions, settings=SETTINGS):
    return counts(measured(folder, *solutions, settings=settings))


def counts(figures, beacon=None):
    return {
        each.measure.removeprefix("meo_"): (each.good, each.total)
        for each in figures
        if each.beacon == beacon
    }


def test_accuracy_on_each_side_of_5_and_20_km(tmp_path):
    single = [meosar(START + n * TRP, 0, km) for n, km in enumerate((4.9, 5.1, 19.9, 20.1, None))]
    multi = [meosar(START + n * TRP, 50, km) for n, km in enumerate((1, 4.9, 5.1, 19.9, 20.1))]
    found = ratios(tmp_path, *single, *multi, single[0])
    assert (found["accuracy_single_5"], found["accuracy_single_20"]) == ((1, 4), (3, 4))
    assert (found["accuracy_multi_5"], found["accuracy_multi_20"]) == ((2, 5), (4, 5))


def test_bursts_are_told_apart_at_2_5_and_600_seconds(tmp_path):
    spans = (2.49, 2.5, 2.51, 599.99, 600)
    found = ratios(tmp_path, *(meosar(START + n * TRP, span) for n, span in enumerate(spans)))
    assert (found["accuracy_single_5"], found["accuracy_multi_5"]) == ((1, 1), (2, 2))
    assert (found["location_single"], found["location_multi"]) == ((1, 48), (2, 48))
    assert found["ehe_quality"] == found["local_antenna"] == (4, 4)
    assert found["detection"] == (5, 96)


def test_both_times_lie_within_the_day(tmp_path):
    firsts = (START - SECOND, START, END - 51 * SECOND, END - 50 * SECOND)
    assert ratios(tmp_path, *(meosar(at, 50) for at in firsts))["accuracy_multi_5"] == (2, 2)


def test_location_probability_goes_by_the_beacons_schedule(tmp_path):
    first = START + 100 * SECOND
    figures = measured(
        tmp_path,
        meosar(first + 2.49 * SECOND),
        meosar(first + TRP + 2.5 * SECOND),
        meosar(first + 2 * TRP - 0.5 * SECOND, 0, 500),
        meosar(first + 3 * TRP, 0, None),
        meosar(first + 50 * SECOND, 50),
        meosar(first + 50 * SECOND, 100),
        meosar(first + 5 * TRP - 50 * SECOND, 100),
        settings=LUTS + designated(BEACON, "meo", more="first_burst_seconds = 100"),
    )
    found = counts(figures)
    assert (found["location_single"], found["location_multi"]) == ((2, 48), (1, 48))
    samples = {each.measure: each.sample for each in figures if not each.beacon}
    assert (samples["meo_location_single"], samples["meo_location_multi"]) == (4, 3)


def test_detection_is_over_48_hours_by_the_last_burst_and_in_self_test_too(tmp_path):
    found = ratios(
        tmp_path,
        meosar(START - DAY, 0, None),
        meosar(START - 50 * SECOND, 100, None),
        meosar(START + MINUTE),
        meosar(START + TRP, 0, None, sync="FFFED0"),
        meosar(END - 50 * SECOND, 100),
    )
    assert found["detection"] == (3, 96)


def test_each_beacon_and_all_together(tmp_path):
    spare = designated(OTHER_BEACON, "meo", name="HOURLY", more="period_seconds = 3600")
    hourly = [meosar(START + n * TRP, 0, 9, beacon=OTHER_BEACON) for n in range(4)]
    figures = measured(tmp_path, meosar(START), *hourly, settings=SETTINGS + spare)
    found = [counts(figures, beacon) for beacon in ("TOULOUSE", "HOURLY", None)]
    assert [each["accuracy_single_5"] for each in found] == [(1, 1), (0, 4), (1, 5)]
    assert [each["location_single"] for each in found] == [(1, 48), (2, 24), (3, 72)]
    assert [each["detection"] for each in found] == [(1, 96), (2, 48), (3, 144)]


def test_three_antennas_of_its_own(tmp_path):
    antennas = ((3, 0), (5, 2), (5, 3), (6, 99))
    solutions = [meosar(START + n * TRP, antennas=its) for n, its in enumerate(antennas)]
    assert ratios(tmp_path / "networked", *solutions)["local_antenna"] == (2, 4)
    alone = SETTINGS.replace("networked = true", "")
    assert "local_antenna" not in ratios(tmp_path / "alone", *solutions, settings=alone)


def test_the_ehe_must_exceed_the_error(tmp_path):
    solutions = [meosar(START + n * TRP, 0, 7, ehe=ehe) for n, ehe in enumerate((7.1, 6.9, 0))]
    assert ratios(tmp_path, *solutions)["ehe_quality"] == (1, 3)


@pytest.mark.parametrize(("lut", "minutes"), [(MEOLUT, 10), ("2276", 5)])
def test_timeliness_of_operational_beacons(tmp_path, lut, minutes):
    limit, distress = minutes * MINUTE, {"beacon": epirb(), "lut": lut}
    found = ratios(
        tmp_path,
        meosar(START - limit, delay=limit, **distress),
        meosar(START + TRP, 100, None, delay=limit, **distress),
        meosar(START + 2 * TRP, delay=limit + SECOND, **distress),
        meosar(START + 3 * TRP, lut=lut),
        meosar(START + 4 * TRP, sync="FFFED0", **distress),
        meosar(END - MINUTE, **distress),
        settings=SETTINGS.replace(MEOLUT, lut),
    )
    assert found["timeliness"] == (2, 3)


def test_solutions_through_an_unused_satellite_are_left_out(tmp_path):
    solutions = meosar(START), meosar(START + TRP, satellites=(401, 402, 409))
    found = ratios(tmp_path, *solutions, settings=f"qms.unused_satellites = [409]\n{SETTINGS}")
    assert (found["accuracy_single_5"], found["detection"]) == ((1, 1), (1, 96))


def test_a_silent_meolut_is_measured(tmp_path):
    found = ratios(tmp_path)
    assert (found["detection"], found["location_multi"]) == ((0, 96), (0, 48))
