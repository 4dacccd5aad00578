"""One period of one MCC's archive, with its alerts read again."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from mcc.core.centre import Centre
from mcc.core.commands.by_hand import EnterMessage
from mcc.distribution.alert import Alert
from mcc.distribution.causes import Cause
from mcc.messages.reading import Fields
from mcc.messages.sit_numbers import SUBJECTS
from mcc.store import StoreReader
from mcc.store.decisions import Verdict
from mcc.store.journal import Journal, RaisedAlarm, Record
from sid_formats import FormatError, Message

Progress = Callable[[int, int], None]
"""Is told how many records of how many have been read."""


@dataclass(frozen=True, slots=True)
class Observation:
    """One solution of an alert message, and what was done with it."""

    record: Record
    verdict: Verdict
    message: Message
    fields: Fields
    alert: Alert | None
    """As it came, before any position was dropped. None if a value in it is impossible."""


class Period:
    """Each method reads the archive afresh, in bounded memory. An open end is None."""

    def __init__(
        self,
        centre: Centre,
        store: StoreReader,
        since: datetime | None = None,
        until: datetime | None = None,
        progress: Progress | None = None,
    ) -> None:
        self.centre = centre
        self.store = store
        """The state as it is now."""
        self.since, self.until = since, until
        self._journal = Journal(store)
        self._progress = progress
        self._reader = centre.reader

    @cached_property
    def _ids(self) -> range:
        return self._journal.span(self.since, self.until)

    def records(
        self, *, kind: str | None = None, sits: Collection[int] | None = None
    ) -> Iterator[Record]:
        """In the order processed. `kind` is `message`, `command` or `timer`."""
        done = 0
        for count, page in self._journal.records(
            self._ids, self.since, self.until, kind=kind, sits=sits
        ):
            yield from page
            done += count
            if self._progress:
                self._progress(done, len(self._ids))

    def observations(self) -> Iterator[Observation]:
        for record in self.records(sits=SUBJECTS):
            yield from self.observations_of(record)

    def observations_of(self, record: Record) -> Iterator[Observation]:
        """None of a corrupt message, or of one that holds no beacon's alert."""
        if record.sit not in SUBJECTS or (message := self.parsed(record)) is None:
            return
        sender = self.centre.network.mcc_with_id(message.header["sender"])
        sending_mcc = sender.name if sender and sender.name != self.centre.name else None
        for verdict in record.verdicts:
            if verdict.solution is None:
                continue
            fields, alert = message.solutions[verdict.solution], None
            if verdict.cause != Cause.OUT_OF_RANGE:
                alert = self._reader.read(message, fields, record.processed_at, sending_mcc)
            yield Observation(record, verdict, message, fields, alert)

    def parsed(self, record: Record) -> Message | None:
        """The SIT that a record holds, also one that the operator typed."""
        text = record.text
        try:
            if record.kind == "command" and record.sit is not None:
                text = EnterMessage.model_validate_json(text).one_message()
            return self.centre.formats.parse(text)
        except FormatError:
            return None

    def alarms(self) -> Iterator[RaisedAlarm]:
        return self._journal.alarms(self.since, self.until)
