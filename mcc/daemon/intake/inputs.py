"""Turns what arrived into the inputs of a commit."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime

import structlog

from mcc.core import Alarm, Core, Outcome
from mcc.core.timers import Timer
from mcc.links import Arrival
from mcc.store import Entry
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

    def impersonation(self, outcome: Outcome) -> Alarm | None:
        """Judged on the sender that the core read, so that no spelling of it can slip past."""
        if self.senders is None or outcome.sender is None or outcome.sender in self.senders:
            return None
        where = f"{self.entry.origin} on {self.entry.link}"
        return Alarm("wrong_sender", f"{where}: its account may not speak for {outcome.sender}.")


@dataclass(slots=True)
class Work:
    """What one commit is to hold."""

    inputs: list[Input] = field(default_factory=list)
    deliveries: list[tuple[list[int], str, datetime]] = field(default_factory=list)
    alarms: list[tuple[Alarm, datetime]] = field(default_factory=list)


def message_inputs(link: str, arrival: Arrival) -> Iterator[Input]:
    origin, data, received_at = arrival.origin, arrival.data, arrival.received_at
    whole = Entry(link, origin, received_at, data, part=0, text="", digest=None)
    if rejection := _rejection(link, arrival):
        yield Input(whole, rejection)
        return
    try:
        texts = Core.split(data)
    except Exception as error:
        yield Input(whole, crash_alarm(whole, error))
        return
    for part, text in enumerate(texts):
        entry = Entry(link, origin, received_at, data, part, text, _digest_of(text))
        yield Input(entry, senders=arrival.senders)


def command_input(link: str, arrival: Arrival, ticket: str) -> Input:
    """A command is known again by its ticket: two with the same text both count."""
    text = decode_text(arrival.data)
    raw = b"" if text.encode() == arrival.data else arrival.data  # Not a register twice over.
    digest = hashlib.sha256(b"\xff" + ticket.encode(errors="surrogatepass")).digest()[:16]
    entry = Entry(link, arrival.origin, arrival.received_at, raw, 0, text, digest, "command")
    return Input(entry, _rejection(link, arrival))


def timer_entry(timer: Timer) -> Entry:
    text = json.dumps({"timer": timer.kind, "key": timer.key, "due": timer.due.isoformat()})
    return Entry("timers", timer.kind, timer.due, b"", 0, text, digest=None, kind="timer")


def logged_crash(entry: Entry, error: Exception) -> str:
    log.error("crashed", link=entry.link, origin=entry.origin, exc_info=error)
    return f"{type(error).__name__}: {error}"


def crash_alarm(entry: Entry, error: Exception) -> Alarm:
    cause = logged_crash(entry, error)
    return Alarm("set_aside", f"{entry.origin} on {entry.link} was set aside after {cause}")


def _digest_of(text: str) -> bytes:
    """The same whatever the line ends. Nothing else is ignored: it might be a correction."""
    lines = filter(None, text.replace("\r", "\n").split("\n"))
    return hashlib.sha256("\n".join(lines).encode(errors="surrogatepass")).digest()[:16]


def _rejection(link: str, arrival: Arrival) -> Alarm | None:
    if arrival.fault is None:
        return None
    return Alarm("input_rejected", f"{arrival.origin} on {link}: {arrival.fault}")
