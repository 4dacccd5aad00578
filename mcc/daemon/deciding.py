"""Puts what arrived through the core and into the store, and then logs it."""

import hashlib
import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from typing import NamedTuple

import structlog

from mcc.core import Alarm, Core, Decision, Outcome
from mcc.core.timer_loop import STALLED, dropped, due_timers
from mcc.core.timers import Timer
from mcc.links import Arrival
from mcc.store import Batch, Entry, Store, StoreUnavailableError
from sid_formats import decode_text

log = structlog.get_logger()


@dataclass(frozen=True, slots=True)
class Input:
    entry: Entry
    fault: Alarm | None = None
    """Why it is to be set aside unprocessed."""
    senders: frozenset[str] | None = None
    """The IDs that the account it came by may speak for."""
    outcomes: list[Outcome] = field(default_factory=list)
    """One for each attempt to commit it. The last is the one that was kept."""


class Decided(NamedTuple):
    inbox_id: int
    entry: Entry
    outcome: Outcome


@dataclass(slots=True)
class Work:
    """What one commit is to hold."""

    inputs: list[Input] = field(default_factory=list)
    deliveries: list[tuple[list[int], str, datetime]] = field(default_factory=list)
    alarms: list[tuple[Alarm, datetime]] = field(default_factory=list)


def digest_of(text: str) -> bytes:
    """The same whatever the line ends. Nothing else is ignored: it might be a correction."""
    lines = filter(None, text.replace("\r", "\n").split("\n"))
    return hashlib.sha256("\n".join(lines).encode(errors="surrogatepass")).digest()[:16]


def command_input(link: str, arrival: Arrival, ticket: str) -> Input:
    """A command is known again by its ticket: two with the same text both count."""
    text = decode_text(arrival.data)
    raw = b"" if text.encode() == arrival.data else arrival.data  # Not a register twice over.
    digest = hashlib.sha256(b"\xff" + ticket.encode(errors="surrogatepass")).digest()[:16]
    entry = Entry(link, arrival.origin, arrival.received_at, raw, 0, text, digest, "command")
    return Input(entry, _rejection(link, arrival))


def _rejection(link: str, arrival: Arrival) -> Alarm | None:
    if arrival.fault is None:
        return None
    return Alarm("input_rejected", f"{arrival.origin} on {link}: {arrival.fault}")


class Decider:
    def __init__(self, core: Core, store: Store, wake: Callable[[str], None]) -> None:
        """`wake` is told of each destination whose queue has grown."""
        self._core = core
        self._store = store
        self._wake = wake
        self.next_due: datetime | None = None
        """Of the earliest timer, as of the last commit."""

    def split(self, link: str, arrival: Arrival) -> Iterator[Input]:
        origin, data, received_at = arrival.origin, arrival.data, arrival.received_at
        whole = Entry(link, origin, received_at, data, part=0, text="", digest=None)
        if rejection := _rejection(link, arrival):
            yield Input(whole, rejection)
            return
        try:
            texts = self._core.split(data)
        except Exception as error:
            yield Input(whole, _crash_alarm(whole, error))
            return
        for part, text in enumerate(texts):
            entry = Entry(link, origin, received_at, data, part, text, digest_of(text))
            yield Input(entry, senders=arrival.senders)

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
                    aside = replace(only, fault=_crash_alarm(only.entry, error))
                    self._commit(replace(work, inputs=[aside]))
                case [_, _, *_]:
                    middle = len(work.inputs) // 2
                    self.commit(Work(work.inputs[:middle]))
                    self.commit(replace(work, inputs=work.inputs[middle:]))
                case _:
                    raise

    def _commit(self, work: Work) -> None:
        repeats: list[Entry] = []
        with self._batch() as (batch, decided):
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
            log.info("duplicate", link=entry.link, origin=entry.origin)

    @contextmanager
    def _batch(self) -> Iterator[tuple[Batch, list[Decided]]]:
        """Commits, and only then acts on what the block has listed as decided."""
        decided: list[Decided] = []
        with self._store.batch() as batch:
            yield batch, decided
            next_due = self._core.next_due(batch)
        self.next_due = next_due
        for inbox_id, entry, outcome in decided:
            for decision in outcome.decisions:
                for message in decision.sent:
                    self._wake(message.to)
            _log_outcome(inbox_id, entry, outcome)
        for row in batch.alarms:
            log.error("alarm", kind=row["kind"], text=row["text"], inbox=row["inbox_id"])

    def _decide(self, batch: Batch, item: Input, now: datetime) -> Decided:
        entry, fault = item.entry, item.fault
        is_command = entry.kind == "command"
        if fault is None:
            try:
                decide = self._core.command if is_command else self._core.process
                outcome = decide(entry.text, now, batch)
                if (fault := _impersonation(item, outcome)) is None:
                    return _added(batch, entry, now, outcome)
            except Exception as error:
                batch.check_reads()
                fault = _crash_alarm(entry, error)
        outcome = Outcome((Decision(fault.text),), {}, refusal=fault.text, alarms=(fault,))
        # A message may be offered again. A command comes again under a new ticket.
        return _added(batch, entry if is_command else replace(entry, digest=None), now, outcome)

    def _run_timers(self, batch: Batch, now: datetime) -> list[Decided]:
        return [
            self._fire(batch, timer, now, STALLED if stalled else None)
            for timer, stalled in due_timers(batch, now)
        ]

    def _fire(self, batch: Batch, timer: Timer, now: datetime, fault: str | None) -> Decided:
        entry = _timer_entry(timer)
        if fault is None:
            try:
                return _added(batch, entry, now, self._core.tick(now, batch))
            except Exception as error:
                batch.check_reads()
                fault = _logged_crash(entry, error)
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
                self._commit_timer(timer, now, _logged_crash(_timer_entry(timer), error))
        return any_due

    def _commit_timer(self, timer: Timer, now: datetime, fault: str | None) -> None:
        with self._batch() as (batch, decided):
            decided.append(self._fire(batch, timer, now, fault))


def _impersonation(item: Input, outcome: Outcome) -> Alarm | None:
    """Judged on the sender that the core read, so that no spelling of it can slip past."""
    if item.senders is None or outcome.sender is None or outcome.sender in item.senders:
        return None
    where = f"{item.entry.origin} on {item.entry.link}"
    return Alarm("wrong_sender", f"{where}: its account may not speak for {outcome.sender}.")


def _added(batch: Batch, entry: Entry, now: datetime, outcome: Outcome) -> Decided:
    return Decided(batch.add(entry, now, outcome), entry, outcome)


def _timer_entry(timer: Timer) -> Entry:
    text = json.dumps({"timer": timer.kind, "key": timer.key, "due": timer.due.isoformat()})
    return Entry("timers", timer.kind, timer.due, b"", 0, text, digest=None, kind="timer")


def _logged_crash(entry: Entry, error: Exception) -> str:
    log.error("crashed", link=entry.link, origin=entry.origin, exc_info=error)
    return f"{type(error).__name__}: {error}"


def _crash_alarm(entry: Entry, error: Exception) -> Alarm:
    cause = _logged_crash(entry, error)
    return Alarm("set_aside", f"{entry.origin} on {entry.link} was set aside after {cause}")


def _log_outcome(inbox_id: int, entry: Entry, outcome: Outcome) -> None:
    if outcome.refusal:
        log.warning(
            "refused", inbox=inbox_id, link=entry.link, origin=entry.origin, reason=outcome.refusal
        )
    for decision in outcome.decisions:
        log.info(
            "decided",
            inbox=inbox_id,
            origin=entry.origin,
            hex_id=decision.hex_id,
            input=decision.input,
            status=decision.status,
            action=decision.action,
            reason=decision.reason,
            sent=[
                {
                    "to": sent.to,
                    "sit": sent.sit,
                    "purpose": str(sent.purpose),
                    "number": sent.number,
                }
                for sent in decision.sent
            ],
            **({"warnings": decision.warnings} if decision.warnings else {}),
        )
