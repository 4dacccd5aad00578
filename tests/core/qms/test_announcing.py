"""The messages of A.003 Annex D, and the days on which they go."""

from datetime import timedelta

import pytest

from tests.core.qms.days import (
    Nodal,
    figure,
    flat,
    leo,
    meo_accuracy,
    meo_location,
    messages,
    subjects,
)

ACCURACY_WARNING = (915, "LEOLUT LOCATION ACCURACY STATUS WARNING MESSAGE")
ACCURACY_RED = (605, "LEOLUT LOCATION ACCURACY NON-CONFORMITY STATUS MESSAGE")
ACCURACY_GREEN = (605, "LEOLUT LOCATION ACCURACY CONFORMITY STATUS MESSAGE")


def told(*days):
    desk = Nodal()
    return [subjects(desk.assess(figures)) for figures in days]


@pytest.mark.parametrize("part", ["leo", "geo"])
def test_availability(part):
    low, enough = ([figure(f"{part}_availability", good)] for good in (799, 800))
    topic = f"{part.upper()}LUT AVAILABILITY"
    warning = (915, f"{topic} STATUS WARNING MESSAGE")
    assert told(low, enough, *[low] * 5, enough, enough) == [
        [warning],
        [],
        *[[warning]] * 3,
        [warning, (605, f"{topic} NON-CONFORMITY STATUS MESSAGE")],
        [warning],
        [(605, f"{topic} CONFORMITY STATUS MESSAGE")],
        [],
    ]


def test_the_words_of_a_warning():
    desk = Nodal("luts.2471.name=BARI")
    (message,) = messages(desk.assess([*leo(799), *leo(500, satellite=114)]))
    assert (
        "/915/2470 /DATE: 1400 UTC, 02 MARCH 2025 FROM: FMCC TO: ITMCC SUBJECT: LEOLUT "
        "AVAILABILITY STATUS WARNING MESSAGE 1. IN ACCORDANCE WITH COSPAS-SARSAT QMS"
    ) in flat(message)
    assert (
        "FOR THE 3 DAY PERIOD ENDING AT 0000 UTC, 02 MARCH 2025. "
        "LEOLUT BARI 2471 AND SATELLITE 012 AVAILABILITY: 79 PERCENT "
        "LEOLUT BARI 2471 AND SATELLITE 114 AVAILABILITY: 50 PERCENT "
        "2. REQUEST A CHECK FOR THE CAUSE OF THE REDUCED AVAILABILITY. REGARDS"
    ) in flat(message)


def test_leolut_accuracy_speaks_for_the_availability_that_follows_it():
    desk = Nodal()
    days = [desk.assess(each) for each in (leo(r5=949), leo(), leo(r5=599, r20=990), leo())]
    assert list(map(subjects, days)) == [
        [ACCURACY_WARNING],
        [],
        [ACCURACY_WARNING, ACCURACY_RED],
        [ACCURACY_GREEN],
    ]
    assert "R.5: 94 PERCENT, R.10: 100 PERCENT" in flat(messages(days[0])[0])
    assert "R.5: 59 PERCENT, R.20: 99 PERCENT" in flat(messages(days[2])[1])
    assert "ACCURACY AND AVAILABILITY HAS RETURNED" in flat(messages(days[3])[0])


def test_availability_that_returns_after_accuracy_has_its_own_notice():
    desk = Nodal()
    desk.assess(leo(r5=0))
    assert "LOCATION ACCURACY HAS RETURNED" in flat(messages(desk.assess(leo(799)))[1])
    assert subjects(desk.assess(leo())) == [(605, "LEOLUT AVAILABILITY CONFORMITY STATUS MESSAGE")]


@pytest.mark.parametrize(
    ("topic", "figures"), [("ACCURACY", meo_accuracy), ("PROBABILITY", meo_location)]
)
def test_meolut_accuracy_and_location_probability_tell_all_mccs_of_red(topic, figures):
    green, yellow, red = figures(), figures(700), figures(0)
    subject = f"MEOLUT LOCATION {topic}"
    assert told(green, yellow, yellow, red, red, yellow, green, red, green) == [
        [],
        [(915, f"{subject} NON-CONFORMITY YELLOW STATUS")],
        [],
        [(605, f"{subject} NON-CONFORMITY RED STATUS")],
        [],
        [(605, f"{subject} NON-CONFORMITY YELLOW STATUS (CHANGE FROM RED STATUS)")],
        [],
        [(605, f"{subject} NON-CONFORMITY RED STATUS")],
        [(605, f"{subject} CONFORMITY STATUS")],
    ]


@pytest.mark.parametrize(
    ("metric", "topic", "green", "yellow"),
    [
        ("meo_detection", "DETECTION PROBABILITY", 1000, 980),
        ("meo_local_antenna", "LOCAL ANTENNA AVAILABILITY", 1000, 900),
        ("meo_timeliness", "TIMELINESS", 1000, 900),
        ("meo_ehe_quality", "QUALITY OF LOCATION EHE", 950, 985),
    ],
)
def test_the_other_meolut_metrics_tell_only_the_associated_mcc(metric, topic, green, yellow):
    is_yellow, is_red = (
        [(915, f"MEOLUT {topic} NON-CONFORMITY {colour} STATUS")] for colour in ("YELLOW", "RED")
    )
    days = ([figure(metric, good)] for good in (yellow, 0, 0, yellow, green, 0, green))
    assert told(*days) == [is_yellow, is_red, [], is_yellow, [], is_red, []]


def test_a_sit_605_goes_to_the_region_and_the_other_nodal_mccs():
    desk = Nodal()
    sent = [each for decision in desk.assess(meo_accuracy(0)).decisions for each in decision.sent]
    to = [each.to for each in sent]
    assert len(to) == len(set(to))
    assert {"ITMCC", "UKMCC", "NMCC", "USMCC", "AUMCC", "JAMCC", "SPMCC", "CMC"} <= set(to)
    assert not {"CMCC", "FMCC"} & set(to)
    formats = desk.core.centre.formats
    for each in sent:
        assert (each.sit, each.purpose) == (605, "qms")
        assert formats.check(formats.parse(each.text)) == []
        assert "?" not in each.text


def test_a_whole_region_failing_still_fits_in_messages():
    pairs = [(f"247{lut}", satellite) for lut in range(10) for satellite in range(1, 13)]
    figures = [each for lut, at in pairs for each in leo(r5=0, lut=lut, satellite=at)]
    notices = messages(Nodal().assess(figures), "UKMCC")
    assert sum(flat(each).count("R.20: 100") for each in notices) == 120
    assert max(len(each.text) for each in notices) < 25_000


@pytest.mark.parametrize(("lut", "why"), [("2271", "this MCC answers"), ("9991", "is not known")])
def test_a_warning_that_no_other_mcc_can_get_is_an_alarm(lut, why):
    outcome = Nodal().assess(leo(799, lut=lut))
    (alarm,) = outcome.alarms
    assert alarm.kind == "qms"
    assert why in alarm.text
    assert f"{lut} AND SATELLITE 012 AVAILABILITY: 79 PERCENT" in alarm.text
    assert not any(each.sent for each in outcome.decisions)


def test_a_change_of_status_asks_the_operator_to_update_the_website():
    (alarm,) = Nodal().assess(meo_location(700)).alarms
    assert "website. LUT 2471, meo_location: Yellow" in alarm.text


def test_old_days_are_silent_and_the_latest_announces_what_still_holds():
    desk, late = Nodal(), timedelta(days=1)
    for recovered in (leo(r5=0, satellite=13), leo(satellite=13)):
        outcome = desk.assess([*leo(r5=0), *recovered], late=late)
        assert (messages(outcome), outcome.alarms) == ([], ())
    latest = desk.assess(leo(satellite=13), late=late - timedelta(seconds=1))
    assert subjects(latest) == [ACCURACY_RED]
    assert "SATELLITE 012" in flat(messages(latest)[0])
    assert "SATELLITE 013" not in flat(messages(latest)[0])
