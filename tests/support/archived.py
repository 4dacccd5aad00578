"""An MCC with a real store and a clock that the test sets: an archive for reports to read."""

import json
from contextlib import ExitStack
from datetime import datetime, timedelta

from mcc.core import Core
from mcc.core.timer_loop import due_timers
from mcc.monitoring.period import Period
from mcc.reports import parts_of
from mcc.reports.report_parts import Request, Table
from mcc.settings import SettingsSource
from mcc.store import Entry, StoreReader, open_store
from tests.support.desk import START


class ArchivedMcc:
    """Use it in a `with` block. `mcc report NAME <folder>` works on it too."""

    def __init__(self, folder, mcc="FMCC", settings=""):
        folder.mkdir(parents=True, exist_ok=True)
        self.folder = folder
        (folder / "mcc.toml").write_text(f'mcc = "{mcc}"\n{settings}\n')
        self.settings = SettingsSource(folder / "mcc.toml").load()
        self.core = Core(self.settings)
        self.now = START
        self.delivery_seconds = 1
        """How long each message takes to deliver. None leaves them waiting."""
        self._stack = ExitStack()

    def __enter__(self):
        self.store = self._stack.enter_context(open_store(self.settings.store))
        return self

    def __exit__(self, *_):
        self._stack.close()

    def take(self, *texts, now=None):
        """The outcomes. Each arrives a minute after its transmit time, unless `now` is given."""
        with self.store.batch() as batch:
            outcomes = []
            for text in texts:
                self.now = now or max(
                    self.now, _transmit_time(text, self.now) + timedelta(minutes=1)
                )
                outcomes.append(self._run(batch, "message", text, self.core.process))
        return outcomes

    def command(self, name, **fields):
        with self.store.batch() as batch:
            text = json.dumps({"command": name, **fields}, default=str)
            return self._run(batch, "command", text, self.core.command)

    def period(self, since=None, until=None):
        return Period(self.core.centre, StoreReader(self.settings.store), since, until)

    def report(self, name, since=None, until=None, **options):
        """Each table by name, as a list of rows by column."""
        request = Request(self.period(since, until), self.now, **options)
        return {
            part.name: [dict(zip(part.columns, row, strict=True)) for row in part.rows]
            for part in parts_of(name, request)
            if isinstance(part, Table)
        }

    def _run(self, batch, kind, text, decide):
        for _ in due_timers(batch, self.now):
            self._add(batch, "timer", "{}", self.core.tick(self.now, batch))
        return self._add(batch, kind, text, decide(text, self.now, batch))

    def _add(self, batch, kind, text, outcome):
        before = batch.last_outbox_id
        entry = Entry("spool", "test", self.now, text.encode(), 0, text, None, kind)
        batch.add(entry, self.now, outcome)
        if self.delivery_seconds is not None:
            delivered = self.now + timedelta(seconds=self.delivery_seconds)
            batch.mark_delivered(range(before + 1, batch.last_outbox_id + 1), "spool", delivered)
        return outcome


def _transmit_time(text, otherwise):
    try:
        return datetime.strptime(f"{text[18:29]} +0000", "%y %j %H%M %z")
    except ValueError:
        return otherwise
