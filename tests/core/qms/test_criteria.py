"""A.003 2.5.2 to 2.5.5. Counts are of 1000 unless given, so 799 is 79.9 %."""

from datetime import date, timedelta

import pytest

from mcc.core.qms.standing import history, last_assessed, standings
from mcc.store.shelves import deserialise, serialise
from tests.core.qms.days import Desk, Nodal, figure, leo, meo_accuracy, meo_location


def shown(metric, *days):
    desk, seen = Nodal(), []
    for figures in days:
        desk.assess(figures, metric[:3])
        seen.append(desk.standing(metric).shown)
    return seen


@pytest.mark.parametrize("metric", ["leo_availability", "geo_availability"])
def test_availability_is_red_on_the_fourth_successive_day_below_80_percent(metric):
    low, enough = [figure(metric, 799)], [figure(metric, 800)]
    assert shown(metric, *[enough] * 4) == ["Green"] * 4
    assert shown(metric, *[low] * 5, enough) == ["Green"] * 3 + ["Red", "Red", "Green"]
    assert shown(metric, low, low, low, enough, low, low, low) == ["Green"] * 7


def test_a_day_without_figures_or_not_assessed_ends_the_succession():
    low, no_passes = [figure("leo_availability", 0)], [figure("leo_availability", 0, 0)]
    assert shown("leo_availability", low, low, low, no_passes, low)[3:] == ["n/i", "Green"]
    desk = Nodal()
    for _ in range(3):
        desk.assess(low)
    desk.day += timedelta(days=1)
    desk.assess(low)
    assert desk.standing("leo_availability").days_failing == 1


@pytest.mark.parametrize(
    ("ratios", "after_green", "after_red"),
    [
        ((950, 980, 980), "Green", "Green"),
        ((949, 980, 980), "Green", "Red"),
        ((950, 979, 980), "Green", "Red"),
        ((600, 600, 800), "Green", "Red"),
        ((599, 600, 800), "Red", "Red"),
        ((600, 600, 799), "Red", "Red"),
    ],
)
def test_leolut_accuracy(ratios, after_green, after_red):
    today = leo(1000, *ratios)
    assert shown("leo_accuracy", today) == [after_green]
    assert shown("leo_accuracy", leo(r5=0), today) == ["Red", after_red]


def test_red_accuracy_holds_availability_red_until_both_are_met():
    days = leo(r5=0), leo(r5=900), leo(available=799), leo()
    assert shown("leo_availability", *days) == ["Red", "Red", "Red", "Green"]


@pytest.mark.parametrize(
    ("part", "red"), [("leo", leo(r5=0)), ("meo", meo_accuracy(single_5=0))], ids=["leo", "meo"]
)
def test_no_data_keeps_the_status(part, red):
    desk = Nodal()
    desk.assess(red)
    outcome = desk.assess([], part)
    kept = desk.standing(f"{part}_accuracy")
    assert (kept.status, kept.mark, kept.suppressed) == ("Red", "n/i", True)
    assert (kept.since, kept.day) == (date(2025, 3, 1), date(2025, 3, 2))
    assert not any(each.sent for each in outcome.decisions)


@pytest.mark.parametrize(
    ("single_5", "multi_5", "single_20", "multi_20", "status"),
    [
        (900, 950, 900, 900, "Green+"),
        (899, 950, 900, 900, "Green"),
        (900, 949, 900, 900, "Green"),
        (750, 900, 900, 900, "Green"),
        (749, 900, 900, 900, "Yellow"),
        (750, 899, 900, 900, "Yellow"),
        (900, 950, 899, 900, "Yellow"),
        (900, 950, 900, 899, "Yellow"),
        (500, 650, 800, 800, "Yellow"),
        (499, 650, 800, 800, "Red"),
        (500, 649, 800, 800, "Red"),
        (500, 650, 799, 800, "Red"),
        (500, 650, 800, 799, "Red"),
    ],
)
def test_meolut_accuracy(single_5, multi_5, single_20, multi_20, status):
    assert shown("meo_accuracy", meo_accuracy(single_5, multi_5, single_20, multi_20)) == [status]


@pytest.mark.parametrize(
    ("single", "multi", "status"),
    [
        (900, 980, "Green"),
        (899, 980, "Yellow"),
        (900, 979, "Yellow"),
        (650, 730, "Yellow"),
        (649, 730, "Red"),
        (650, 729, "Red"),
    ],
)
def test_meolut_location_probability(single, multi, status):
    assert shown("meo_location", meo_location(single, multi)) == [status]


@pytest.mark.parametrize(
    ("metric", "expected"),
    [
        ("meo_detection", {991: "Green", 990: "Yellow", 970: "Yellow", 969: "Red"}),
        ("meo_local_antenna", {950: "Green", 949: "Yellow", 800: "Yellow", 799: "Red"}),
        ("meo_timeliness", {950: "Green", 949: "Yellow", 800: "Yellow", 799: "Red"}),
        ("meo_ehe_quality", {990: "Red", 989: "Yellow", 980: "Yellow", 979: "Green"}),
        ("meo_ehe_quality", {921: "Green", 920: "Yellow", 911: "Yellow", 910: "Red"}),
    ],
)
def test_the_meolut_metrics_of_one_ratio(metric, expected):
    assert shown(metric, *([figure(metric, good)] for good in expected)) == [*expected.values()]


@pytest.mark.parametrize(
    ("metric", "short", "others", "least"),
    [
        ("meo_accuracy", "meo_accuracy_single_5", meo_accuracy(), 20),
        ("meo_accuracy", "meo_accuracy_multi_5", meo_accuracy(), 20),
        ("meo_location", "meo_location_single", meo_location(), 20),
        ("meo_location", "meo_location_multi", meo_location(), 20),
        ("meo_detection", "meo_detection", [], 100),
        ("meo_local_antenna", "meo_local_antenna", [], 20),
        ("meo_timeliness", "meo_timeliness", [], 20),
        ("meo_ehe_quality", "meo_ehe_quality", [], 20),
    ],
)
def test_minimum_samples(metric, short, others, least):
    rest = [each for each in others if each["measure"] != short]
    counts = {"total": least - 1}, {"sample": least - 1}, {"total": least}, {"sample": least}
    days = ([figure(short, 0, **each), *rest] for each in counts)
    assert shown(metric, *days) == ["n/i", "n/i", "Red", "Red"]


def test_a_meolut_that_is_not_networked_has_no_local_antenna_status():
    networked = [figure("meo_local_antenna", 1000)]
    days = meo_location(), [], networked, []
    assert shown("meo_local_antenna", *days) == ["n/a", "n/a", "Green", "n/i"]


def test_each_beacon_has_its_own_status_and_decides_nothing():
    desk = Nodal()
    desk.assess(
        [
            *meo_location(),
            figure("meo_location_single", 1, 2, beacon="A"),
            figure("meo_location_multi", 0, 0, beacon="A"),
        ]
    )
    standing = desk.standing("meo_location")
    assert standing.status == "Green"
    assert [each.status for each in standing.components] == ["Green", "Green", "Red", None]


def test_a_day_assessed_again_changes_and_sends_nothing():
    desk = Nodal()
    desk.assess(leo())
    again = desk.command("qms-assess", day="2025-03-01", part="leo", figures=leo(r5=0))
    assert (again.changes, again.alarms, again.decisions[0].sent) == ({}, (), ())
    assert last_assessed(desk.state, "leo") == date(2025, 3, 1)
    assert last_assessed(desk.state, "meo") is None


def test_the_history_holds_400_days():
    desk = Nodal()
    for skipped in (0, 0, 398):
        desk.day += timedelta(days=skipped)
        desk.assess([figure("geo_availability", 72, 72)])
    days = history(desk.state, desk.standing("geo_availability"))
    assert [(each.day - date(2025, 3, 1)).days for each in days] == [1, 400]
    assert days[-1].figures[0].good == 72


def test_the_store_can_keep_everything():
    desk = Nodal()
    changes = {**desk.assess(leo(r5=0)).changes, **desk.assess(meo_accuracy(0)).changes}
    assert len(changes) > 8
    for (shelf, _), value in changes.items():
        assert deserialise(shelf, serialise(shelf, value, desk.now).json) == value


@pytest.mark.parametrize(
    ("mcc", "day", "figures", "problem"),
    [
        ("ITMCC", "2025-03-09", leo(), "only a nodal MCC"),
        ("FMCC", "2025-03-10", leo(), "has not ended"),
        ("FMCC", "2025-03-09", leo(1001), "good from 0 to total"),
        ("FMCC", "2025-03-09", leo(lut="BARI"), "four digits"),
        ("FMCC", "2025-03-09", leo(satellite=None), "expected a satellite"),
        ("FMCC", "2025-03-09", leo() * 2, "figures.4: it is given twice"),
        ("FMCC", "2025-03-09", meo_location(), "no measure of the part leo"),
    ],
)
def test_refusals(mcc, day, figures, problem):
    desk = Desk(mcc)
    assert problem in desk.command("qms-assess", day=day, part="leo", figures=figures).refusal
    assert standings(desk.state) == []


@pytest.mark.parametrize(
    ("good", "status"), [(901, "Green"), (900, "Yellow"), (800, "Yellow"), (799, "Red")]
)
def test_a_rate_from_the_settings_outranks_the_standard_and_leaves_the_others(good, status):
    desk = Nodal("qms.rates.meo_timeliness.green_from=90.1")
    desk.assess([figure("meo_timeliness", good)])
    assert desk.standing("meo_timeliness").shown == status
