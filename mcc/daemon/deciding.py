"""Puts what arrived through the core and into the store, and then logs it."""

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime

import structlog

from mcc.core import Alarm, Core, Decision, Outcome
from mcc.links import Arrival
from mcc.store import Batch, Entry, Store, StoreUnavailableError

log = structlog.get_logger()


@dataclass(frozen=True, slots=True)
class Input:
    entry: Entry
    fault: Alarm | None = None
    """Why it is to be set aside unprocessed."""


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


class Decider:
    def __init__(self, core: Core, store: Store, wake: Callable[[str], None]) -> None:
        """`wake` is told of each destination whose queue has grown."""
        self._core = core
        self._store = store
        self._wake = wake

    def split(self, link: str, arrival: Arrival) -> Iterator[Input]:
        origin, data, received_at = arrival.origin, arrival.data, arrival.received_at
        whole = Entry(link, origin, received_at, data, part=0, text="", digest=None)
        if arrival.fault:
            yield Input(whole, Alarm("input_rejected", f"{origin} on {link}: {arrival.fault}"))
            return
        try:
            texts = self._core.split(data)
        except Exception as error:
            yield Input(whole, _crash_alarm(whole, error))
            return
        for part, text in enumerate(texts):
            yield Input(Entry(link, origin, received_at, data, part, text, digest_of(text)))

    def commit(self, work: Work) -> None:
        """If the database refuses a row, finds the message to blame and sets it aside."""
        try:
            self._commit(work)
        except StoreUnavailableError:
            raise
        except Exception as error:
            match work.inputs:
                case [only] if not only.fault:
                    aside = Input(only.entry, _crash_alarm(only.entry, error))
                    self._commit(replace(work, inputs=[aside]))
                case [_, _, *_]:
                    middle = len(work.inputs) // 2
                    self.commit(Work(work.inputs[:middle]))
                    self.commit(replace(work, inputs=work.inputs[middle:]))
                case _:
                    raise

    def _commit(self, work: Work) -> None:
        decided: list[tuple[int, Entry, Outcome]] = []
        repeats: list[Entry] = []
        with self._store.batch() as batch:
            for item in work.inputs:
                if item.entry.digest and batch.has_seen(item.entry.digest):
                    repeats.append(item.entry)
                else:
                    decided.append(self._decide(batch, item))
            for delivery in work.deliveries:
                batch.mark_delivered(*delivery)
            for alarm in work.alarms:
                batch.add_alarm(*alarm)

        for inbox_id, entry, outcome in decided:
            for decision in outcome.decisions:
                for message in decision.sent:
                    self._wake(message.to)
            _log_outcome(inbox_id, entry, outcome)
        for entry in repeats:
            log.info("duplicate", link=entry.link, origin=entry.origin)
        for row in batch.alarms:
            log.error("alarm", kind=row["kind"], text=row["text"], inbox=row["inbox_id"])

    def _decide(self, batch: Batch, item: Input) -> tuple[int, Entry, Outcome]:
        entry, fault = item.entry, item.fault
        now = datetime.now(UTC)
        if fault is None:
            try:
                outcome = self._core.process(entry.text, now, batch)
                return batch.add(entry, now, outcome), entry, outcome
            except Exception as error:
                batch.check_reads()
                fault = _crash_alarm(entry, error)
        outcome = Outcome((Decision(fault.text),), {}, refusal=fault.text, alarms=(fault,))
        return batch.add(replace(entry, digest=None), now, outcome), entry, outcome


def _crash_alarm(entry: Entry, error: Exception) -> Alarm:
    log.error("crashed", link=entry.link, origin=entry.origin, exc_info=error)
    cause = f"{type(error).__name__}: {error}"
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
