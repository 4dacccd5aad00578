"""The real core on a real store, with faults put in at single messages."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest
from sqlalchemy.exc import OperationalError
from structlog.testing import capture_logs

from mcc.core import SITES, Core, Decision, Draft, Outcome, timers
from mcc.daemon.health.event_log import EventLog
from mcc.daemon.intake.deciding import Decider
from mcc.daemon.intake.inputs import Work, message_inputs
from mcc.links import Arrival
from mcc.settings import Settings
from mcc.store import Entry, StoreUnavailableError, open_store
from mcc.store.shelves import Shelves
from tests.support.daemon import alerts, assert_promise_kept

NOW = datetime.now(UTC)


class Bench:
    def __init__(self, place, store):
        self.query = place.query
        self.store = store
        self.core = Core(Settings(mcc="FMCC"))
        self.decider = Decider(self.core, store, lambda _: None, EventLog())

    def offer(self, *texts, link="spool", name="A.TXT"):
        arrivals = [Arrival(name, text.encode(), datetime.now(UTC)) for text in texts]
        inputs = [item for arrival in arrivals for item in message_inputs(link, arrival)]
        self.decider.commit(Work(inputs))

    def outbox(self):
        rows = self.query("SELECT destination, text FROM outbox")
        return [(destination, text.encode()) for destination, text in rows]


@pytest.fixture
def bench(place):
    # Left to itself, the log takes seconds to draw a traceback.
    with open_store(place.settings) as store, capture_logs():
        yield Bench(place, store)


def test_an_input_seen_before_has_no_effect(bench):
    first, second = alerts(2)
    text = "\n".join(first.text.splitlines())
    bench.offer(text, text)
    bench.offer(text.replace("\n", "\r\r\n"), link="broker", name="sit/FMCC")
    bench.offer(text + "\n" + second.text, name="BOTH.TXT")
    assert bench.query("SELECT origin, part FROM inbox ORDER BY id") == [
        ("A.TXT", 0),
        ("BOTH.TXT", 1),
    ]
    assert_promise_kept([first, second], bench.outbox())


def test_a_reused_name_and_number_with_other_content_is_new(bench):
    first, second = alerts(2)
    bench.offer(first.text)
    bench.offer(first.text.splitlines()[0] + "\n" + second.text.split("\n", 1)[1])
    assert bench.query("SELECT count(*), count(DISTINCT number) FROM inbox") == [(2, 1)]
    assert_promise_kept([first, second], bench.outbox())


def test_a_file_of_several_messages_is_archived_once_as_it_came(bench):
    text = "ZCZC HEADING\r\n" + "".join(message.text for message in alerts(3))
    bench.offer(text)
    rows = bench.query("SELECT raw, raw_id, part FROM inbox ORDER BY id")
    assert rows == [(text.encode(), 1, 0), (None, 1, 1), (None, 1, 2)]


def crash(outcome):
    raise ZeroDivisionError


def unserialisable(outcome):
    return replace(outcome, changes={**outcome.changes, (SITES, "X"): object()})


def refused_by_the_database(outcome):
    return replace(outcome, number=2**80)


@pytest.mark.parametrize("fault", [crash, unserialisable, refused_by_the_database])
def test_a_message_that_crashes_is_set_aside_and_can_be_offered_again(bench, monkeypatch, fault):
    fed = alerts(5)
    process = bench.core.process

    def faulty(_, text, now, state):
        outcome = process(text, now, state)
        return fault(outcome) if outcome.decisions[0].hex_id == fed[2].hex_id else outcome

    with monkeypatch.context() as patch:
        patch.setattr(Core, "process", faulty)
        bench.offer(*(message.text for message in fed))
    assert_promise_kept(fed[:2] + fed[3:], bench.outbox())
    assert bench.query("SELECT inbox_id FROM alarms WHERE kind = 'set_aside'") == [(3,)]
    assert bench.query("SELECT raw FROM inbox WHERE refusal LIKE '%set aside%'") == [
        (fed[2].text.encode(),)
    ]

    bench.offer(fed[2].text)
    assert_promise_kept(fed, bench.outbox())


def test_a_failed_read_of_the_store_is_not_blamed_on_the_message(bench, monkeypatch):
    def broken(*_):
        raise OperationalError("SELECT", None, OSError("disk I/O error"))

    monkeypatch.setattr(Shelves, "read", broken)
    with pytest.raises(StoreUnavailableError, match="disk I/O error"):
        bench.offer(alerts(1)[0].text)
    assert bench.query("SELECT id FROM inbox") == []


def set_timers(store, **due):
    with store.batch() as batch:
        draft = Draft(batch)
        for key, when in due.items():
            timers.schedule(draft, "tracking", key, when)
        entry = Entry("test", "test", NOW, b"", 0, "", None)
        batch.add(entry, NOW, Outcome((Decision("Set."),), draft.changes))


def stalls(outcome):
    return replace(outcome, changes={})


@pytest.mark.parametrize("fault", [crash, unserialisable, refused_by_the_database, stalls])
def test_a_faulty_timer_is_dropped_with_an_alarm_and_holds_up_nothing(bench, monkeypatch, fault):
    later = NOW + timedelta(days=1)
    set_timers(bench.store, BAD=NOW - timedelta(seconds=1), GOOD=NOW, LATER=later)
    tick = bench.core.tick

    def faulty(_, now, state):
        outcome = tick(now, state)
        return fault(outcome) if timers.first(state).key == "BAD" else outcome

    monkeypatch.setattr(Core, "tick", faulty)
    (message,) = alerts(1)
    bench.offer(message.text)

    assert_promise_kept([message], bench.outbox())
    ((alarm,),) = bench.query("SELECT text FROM alarms WHERE kind = 'timer_dropped'")
    assert "BAD" in alarm
    *_, good, last = bench.query("SELECT kind, text, refusal FROM inbox ORDER BY id")
    assert (good[0], "GOOD" in good[1], good[2], last[0]) == ("timer", True, None, "message")
    assert bench.decider.next_due == later


def test_unreadable_timers_or_registration_cost_no_alert(bench):
    (message,) = alerts(1)
    for shelf, key in (("timers", "all"), ("register", message.hex_id)):
        bench.query(f"INSERT INTO shelves VALUES ('{shelf}', '{key}', '[', '2025-01-01')")
    bench.offer(message.text)
    assert_promise_kept([message], bench.outbox())
    assert bench.query("SELECT count(*) FROM alarms WHERE kind = 'state_unreadable'") == [(2,)]
