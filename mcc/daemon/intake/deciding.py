"""Puts inputs and due timers through the core, and commits what it decides."""

from collections.abc import Callable, Container, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import UTC, datetime
from typing import NamedTuple

from mcc.core import Alarm, Core, Decision, Outcome
from mcc.core.timer_loop import STALLED, dropped, due_timers
from mcc.core.timers import Timer
from mcc.daemon.health.event_log import EventLog
from mcc.daemon.intake.inputs import Input, Work, crash_alarm, logged_crash, timer_entry
from mcc.store import Batch, Entry, Store, StoreUnavailableError


class Decided(NamedTuple):
    inbox_id: int
    entry: Entry
    outcome: Outcome


class Decider:
    def __init__(
        self, core: Core, store: Store, wake: Callable[[str], None], event_log: EventLog
    ) -> None:
        """`wake` is told of each destination whose queue has grown."""
        self.core = core
        self._store = store
        self._wake = wake
        self._event_log = event_log
        self.next_due: datetime | None = None
        """Of the earliest timer, as of the last commit."""

    def commit(self, work: Work) -> None:
        """If the database refuses a row, finds the timer or input to blame and sets it aside."""
        try:
            self._commit(work)
        except StoreUnavailableError:
            raise
        except Exception as error:
            if self._commit_timers_singly():
                self.commit(work)
                return
            match work.inputs:
                case [only] if not only.fault:
                    aside = replace(only, fault=crash_alarm(only.entry, error))
                    self._commit(replace(work, inputs=[aside]))
                case [_, _, *_]:
                    middle = len(work.inputs) // 2
                    self.commit(Work(work.inputs[:middle]))
                    self.commit(replace(work, inputs=work.inputs[middle:]))
                case _:
                    raise

    def _commit(self, work: Work) -> None:
        repeats: list[Entry] = []
        with self._batch(set(work.alarms)) as (batch, decided):
            batch.look_up(item.entry.digest for item in work.inputs)
            for item in work.inputs:
                if item.entry.digest and batch.has_seen(item.entry.digest):
                    repeats.append(item.entry)
                else:
                    now = datetime.now(UTC)
                    decided += self._run_timers(batch, now)
                    decided.append(self._decide(batch, item, now))
                    item.outcomes.append(decided[-1].outcome)
            decided += self._run_timers(batch, datetime.now(UTC))
            for delivery in work.deliveries:
                batch.mark_delivered(*delivery)
            for alarm in work.alarms:
                batch.add_alarm(*alarm)
        for entry in repeats:
            self._event_log.duplicate(entry)

    @contextmanager
    def _batch(
        self, told: Container[tuple[Alarm, datetime]] = ()
    ) -> Iterator[tuple[Batch, list[Decided]]]:
        """Commits, and only then acts on what the block has listed as decided.

        The alarms in `told` are reported by the pipeline, whether or not they can be stored.
        """
        decided: list[Decided] = []
        with self._store.batch() as batch:
            yield batch, decided
            next_due = self.core.next_due(batch)
        self.next_due = next_due
        for inbox_id, entry, outcome in decided:
            for decision in outcome.decisions:
                for message in decision.sent:
                    self._wake(message.to)
            self._event_log.decided(inbox_id, entry, outcome)
        for row in batch.alarms:
            if (Alarm(row["kind"], row["text"]), row["raised_at"]) not in told:
                self._event_log.alarm(row["kind"], row["text"], row["inbox_id"])

    def _decide(self, batch: Batch, item: Input, now: datetime) -> Decided:
        entry, fault = item.entry, item.fault
        is_command = entry.kind == "command"
        if fault is None:
            try:
                decide = self.core.command if is_command else self.core.process
                outcome = decide(entry.text, now, batch)
                if (fault := item.impersonation(outcome)) is None:
                    return _added(batch, entry, now, outcome)
            except Exception as error:
                batch.check_reads()
                fault = crash_alarm(entry, error)
        outcome = Outcome((Decision(fault.text),), {}, refusal=fault.text, alarms=(fault,))
        # A message may be offered again. A command comes again under a new ticket.
        return _added(batch, entry if is_command else replace(entry, digest=None), now, outcome)

    def _run_timers(self, batch: Batch, now: datetime) -> list[Decided]:
        return [
            self._fire(batch, timer, now, STALLED if stalled else None)
            for timer, stalled in due_timers(batch, now)
        ]

    def _fire(self, batch: Batch, timer: Timer, now: datetime, fault: str | None) -> Decided:
        entry = timer_entry(timer)
        if fault is None:
            try:
                return _added(batch, entry, now, self.core.tick(now, batch))
            except Exception as error:
                batch.check_reads()
                fault = logged_crash(entry, error)
        return _added(batch, entry, now, dropped(timer, batch, fault))

    def _commit_timers_singly(self) -> bool:
        """Drops those that cannot be committed even alone. False if none was due."""
        now, any_due = datetime.now(UTC), False
        for timer, stalled in due_timers(self._store, now):
            any_due = True
            try:
                self._commit_timer(timer, now, STALLED if stalled else None)
            except StoreUnavailableError:
                raise
            except Exception as error:
                self._commit_timer(timer, now, logged_crash(timer_entry(timer), error))
        return any_due

    def _commit_timer(self, timer: Timer, now: datetime, fault: str | None) -> None:
        with self._batch() as (batch, decided):
            decided.append(self._fire(batch, timer, now, fault))


def _added(batch: Batch, entry: Entry, now: datetime, outcome: Outcome) -> Decided:
    return Decided(batch.add(entry, now, outcome), entry, outcome)
