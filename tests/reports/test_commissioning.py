"""The thresholds of A.006 Annex D, on both sides."""

from dataclasses import replace
from datetime import timedelta

import pytest

from mcc.reports.commissioning.integrity import Integrity
from mcc.reports.commissioning.running_counts import Losses, Outages, Timeliness
from mcc.reports.report_parts import NotAvailable
from mcc.store import Entry
from tests.support.archived import ArchivedMcc
from tests.support.desk import FRANCE, ITALY, START, at, doppler, envelope, epirb, plain

SECOND = timedelta(seconds=1)


@pytest.fixture
def centre(tmp_path):
    with ArchivedMcc(tmp_path) as made:
        yield made


def result(centre, paragraph):
    rows = centre.report("commissioning")["results"]
    row = next(row for row in rows if row["Paragraph"] == paragraph)
    return None if isinstance(row["Result"], NotAvailable) else (row["Result"], row["Pass/Fail"])


def test_an_empty_archive_passes_nothing(centre):
    rows = centre.report("commissioning")["results"]
    assert {(type(row["Result"]), row["Pass/Fail"]) for row in rows} == {(NotAvailable, None)}


@pytest.mark.parametrize(("in_time", "expected"), [(99, (99.0, True)), (98, (98.989, False))])
def test_99_percent_with_one_late(in_time, expected):
    tally = Timeliness(SECOND)
    for delay in [SECOND] * in_time + [2 * SECOND]:
        tally.add(delay)
    assert tally.result("")[:2] == expected


@pytest.mark.parametrize(
    ("seconds", "expected"), [(600, (100, "pass")), (601, (0, "fail")), (-26, None)]
)
def test_ten_minutes_from_a_lut(centre, seconds, expected):
    centre.take(plain(epirb()), now=START + seconds * SECOND)
    assert result(centre, "5.2.1.1") == expected


@pytest.mark.parametrize(("seconds", "expected"), [(900, (100, "pass")), (901, (0, "fail"))])
def test_fifteen_minutes_to_an_mcc(centre, seconds, expected):
    centre.delivery_seconds = seconds
    centre.take(plain(epirb(country=247)))
    assert result(centre, "5.2.2.1") == expected


@pytest.mark.parametrize(("seconds", "expected"), [(900, None), (901, (0, "fail"))])
def test_a_waiting_message_counts_once_it_is_late(centre, seconds, expected):
    centre.delivery_seconds = None
    centre.take(plain(epirb(country=247)))
    centre.now += seconds * SECOND
    assert result(centre, "5.2.2.1") == expected


@pytest.mark.parametrize(("seconds", "expected"), [(900, (100, "pass")), (901, (0, "fail"))])
def test_fifteen_minutes_of_processing(centre, seconds, expected):
    text, now = plain(epirb()), START + seconds * SECOND
    with centre.store.batch() as batch:
        entry = Entry("spool", "test", START, text.encode(), 0, text, None)
        batch.add(entry, now, centre.core.process(text, now, batch))
    assert result(centre, "5.6") == expected


def losses(numbers, originals=()):
    tally = Losses()
    for number in numbers:
        tally.add("9991", number, dict(originals).get(number, 0), START)
    return tally.result("")[:2]


def test_one_lost_in_a_thousand_fails_and_one_in_1001_passes():
    assert losses([1, *range(3, 1001)]) == (0.1, False)
    assert losses([1, *range(3, 1002)]) == (0.099, True)


def test_a_late_or_retransmitted_message_is_not_lost():
    assert losses([1, 3, 2]) == losses([1, 3, 4], {4: 2}) == losses([99_999, 1]) == (0, True)


def test_a_gap_from_a_lut_is_found_in_the_archive(centre):
    centre.take(*(plain(epirb()).replace("/00001 ", f"/{n:05} ") for n in (1, 2, 4)))
    assert result(centre, "5.2.1.2") == (25, "fail")


@pytest.mark.parametrize(
    ("country", "paragraph", "seconds", "expected"),
    [
        (247, "5.2.2.3", 864, None),  # 1% of 86,400 s
        (247, "5.2.2.3", 865, (98.998, "fail")),
        (227, "5.2.3", 4320, None),  # 5%
        (227, "5.2.3", 4321, (94.998, "fail")),
    ],
)
def test_waiting_messages_can_only_fail_a_link(centre, country, paragraph, seconds, expected):
    centre.delivery_seconds = seconds
    centre.take(plain(epirb(country=country)), plain(epirb(country=country, serial=2)))
    assert result(centre, paragraph) == expected


def test_an_outage_is_split_at_midnight():
    outages = Outages(99)
    outages.add("ITMCC", at(720 - 10), at(720 + 144))
    assert outages.result("") == (90, False, "At most this, for ITMCC on 2025-03-11.")


@pytest.mark.parametrize(("count", "expected"), [(15, (15, "pass")), (14, None)])
def test_fifteen_system_messages_a_day(centre, count, expected):
    notice = ["/ALL IS WELL", "QQQQ"]
    centre.delivery_seconds = None
    centre.take(*(envelope(605, "", notice, sender="2470", number=n + 1) for n in range(count)))
    assert result(centre, "5.4") == expected


@pytest.mark.parametrize(("days", "expected"), [((0, 1, 2), (3, "pass")), ((0, 1, 3), None)])
def test_three_days_of_qms_data(tmp_path, days, expected):
    listed = 'rules.reference_beacons = ["1C64000020FFBFF"]'
    with ArchivedMcc(tmp_path, "ITMCC", listed) as centre:
        centre.take(*(plain(epirb(), minutes=1440 * day) for day in days))
        assert result(centre, "5.5") == expected


def test_thirty_days_of_archive(centre):
    centre.take(plain(epirb()))
    centre.now += timedelta(days=30) - SECOND
    assert result(centre, "5.8.1") is None
    centre.now += SECOND
    assert result(centre, "5.8.1") == (30, "pass")


def tampered(centre, old, new):
    centre.take(doppler(epirb(), FRANCE, ITALY))
    (seen,) = centre.period().observations()
    sent = tuple(replace(each, text=each.text.replace(old, new)) for each in seen.verdict.sent)
    integrity = Integrity(centre.core.centre.formats)
    integrity.add(replace(seen, verdict=replace(seen.verdict, sent=sent)))
    return integrity


@pytest.mark.parametrize(
    ("old", "new", "km", "passed"),
    [
        ("+43.000", "+43.001", 0.111, True),  # A degree of latitude is 111.1 km.
        ("+43.000", "+43.002", 0.222, False),
        ("46 30.0N", "46 30.1N", 0.185, True),
        ("46 30.0N", "46 30.2N", 0.370, False),
    ],
)
def test_a_position_may_move_by_200_metres(centre, old, new, km, passed):
    assert tampered(centre, old, new).accuracy()[:2] == (pytest.approx(km, abs=0.002), passed)


def test_a_changed_beacon_message_is_corruption(centre):
    assert tampered(centre, epirb(), epirb(serial=2)).corruption()[:2] == (1, False)


def test_sit_counts(centre):
    corrupt = plain(epirb()).replace("/216/01", "/216/XX")
    centre.take(plain(epirb()), corrupt, doppler(epirb(), FRANCE, ITALY, minutes=1))
    rows = [tuple(row.values()) for row in centre.report("commissioning")["sits"]]
    assert len(rows) == 24  # As Annex D lists.
    assert [row for row in rows if any(row[2:])] == [
        (122, "Incident (no Doppler)", 2, 1, 0),
        (125, "Incident", 1, 0, 1),
        (185, "Incident (no Doppler)", 0, 0, 1),
        (185, "Incident", 0, 0, 1),
    ]
    assert result(centre, "5.7.4") == (0, "pass")
