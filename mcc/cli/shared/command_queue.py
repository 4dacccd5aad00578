"""Queues commands for the daemon of a folder, and waits for what it decides."""

import os
import pwd
import shlex
import sys
import time
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from mcc.cli.shared.folder import settings_file
from mcc.cli.shared.options import REFUSED, configured, fail, print_json
from mcc.cli.shared.printing import decision_json, print_decision

if TYPE_CHECKING:
    from mcc.core import Outcome
    from mcc.settings import Settings

IN_FLIGHT = 8
"""Of a long series, so that another operator's command is not queued behind all of it."""

PATIENCE_SECONDS = 60
POLL_SECONDS = 0.02


class CommandQueue:
    def __init__(self, folder: Path, settings: "Settings") -> None:
        from mcc.daemon.intake.command_folder import CommandFolder
        from mcc.store import StoreReader

        self.settings = settings
        self.files = CommandFolder(folder)
        self.store = StoreReader(settings.store)
        self._last_id = self.store.last_inbox_id()
        self._answering = True

    def submit(self, texts: Iterable[str]) -> Iterator["Outcome | None"]:
        """The outcome of each, or None for one that is still queued."""
        if elsewhere := self._where_else():
            fail(f"nothing was queued. {elsewhere}: run the command there", REFUSED)
        names: deque[str] = deque()
        for text in texts:
            names.append(self.files.put(text))
            if len(names) >= IN_FLIGHT:
                yield self._outcome(names.popleft())
        yield from map(self._outcome, names)

    def say_queued(self, what: str) -> None:
        """Ends the command with status 1 if a daemon is running, since that is a fault."""
        place = self.files.path
        if elsewhere := self._where_else():
            fail(f"{what} queued in {place}, until its daemon leads again. {elsewhere}", REFUSED)
        if self.store.daemon_is_running():
            fail(f"{what} queued in {place}, but the daemon has not taken it: see its log", REFUSED)
        start = f"mcc run {shlex.quote(str(place.parent))}"
        print(f"No daemon is running. {what} queued in {place}, until: {start}", file=sys.stderr)

    def _where_else(self) -> str | None:
        """A command that waited in a standby's folder would take effect at some later takeover."""
        leader = self.store.leader()
        if leader is None or leader.runs_in(self.files.path.parent):
            return None
        return f"The daemon that leads is on {leader.host}, in {leader.folder}"

    def _outcome(self, name: str) -> "Outcome | None":
        deadline = time.monotonic() + PATIENCE_SECONDS
        while self._answering:
            # Asked first, since a daemon may carry the command out and then stop.
            running = self.store.daemon_is_running() and not self._where_else()
            if outcome := self.store.command_outcome(name, self._last_id):
                return outcome
            self._answering = running and time.monotonic() < deadline
            time.sleep(POLL_SECONDS)
        return None


@contextmanager
def queue_of(
    folder: Path, config: Path | None, overrides: list[str] | None
) -> Iterator[CommandQueue]:
    from mcc.store import StoreError

    file = settings_file(folder, config)
    with configured(file, overrides) as settings:
        try:
            yield CommandQueue(file.resolve().parent, settings)
        except BrokenPipeError:
            raise  # The reader has left, which Typer takes quietly.
        except (OSError, StoreError) as error:
            fail(error, REFUSED)


def carry_out(queue: CommandQueue, name: str, text: str, as_json: bool) -> None:
    """One command, with its decisions printed."""
    (outcome,) = queue.submit([text])
    if outcome is None:
        if as_json:
            print_json({"command": name, "queued": True, "refused": False, "sent": []})
        queue.say_queued("The command is")
        return
    refused = outcome.refusal is not None
    for decision in outcome.decisions:
        if as_json:
            state = {"command": name, "queued": False, "refused": refused}
            print_json({**state, **decision_json(decision)})
        else:
            print_decision(name, decision)
    for alarm in outcome.alarms:
        print(f"Alarm: {alarm.text}", file=sys.stderr)
    if refused:
        raise typer.Exit(REFUSED)


def login_name() -> str:
    try:
        return pwd.getpwuid(os.getuid()).pw_name
    except KeyError:
        return f"uid {os.getuid()}"
