"""A real daemon in a child process, followed through its log and its spool."""

import json
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

from mcc.drills.processes import Process, ProcessError

T = TypeVar("T")
Event = dict[str, Any]

MCC_COMMAND = (sys.executable, "-m", "mcc")
POLL_SECONDS = 0.02


class LocalDaemon(Process):
    def __init__(
        self,
        folder: Path,
        mcc: str,
        *,
        seconds: float,
        settings: Sequence[str] = (),
        overrides: Sequence[str] = (),
        name: str = "the daemon",
    ) -> None:
        """`settings` are lines of TOML, and `overrides` are as for `--set`. No wait lasts over
        `seconds`."""
        options = [word for each in overrides for word in ("--set", each)]
        super().__init__(name, [*MCC_COMMAND, "run", ".", *options], folder)
        self.mcc = mcc
        self.spool = folder / "spool"
        """To be changed if the settings put it elsewhere."""
        self._seconds = seconds
        self._read_up_to = 0
        self.configure(settings)

    @property
    def in_folder(self) -> Path:
        return self.spool / "in"

    @property
    def out_folder(self) -> Path:
        return self.spool / "out"

    def configure(self, settings: Sequence[str]) -> None:
        """For the next start."""
        lines = [f'mcc = "{self.mcc}"', 'log.format = "json"', "console.port = 0", *settings]
        (self.folder / "mcc.toml").write_text("\n".join(lines) + "\n")

    def start(self) -> None:
        self.new_events()  # An earlier run's `ready` must not pass for this one's.
        super().start()

    def freeze(self) -> None:
        """Returns once it has stopped. `kill` ends it even so."""
        os.kill(self.pid, signal.SIGSTOP)
        _, status = os.waitpid(self.pid, os.WUNTRACED)
        if not os.WIFSTOPPED(status):
            raise self.error(f"{self.name} ended before it could be frozen")

    def thaw(self) -> None:
        os.kill(self.pid, signal.SIGCONT)

    def operate(self, *words: str) -> str:
        """Runs `mcc` with these words in its folder, as its operator would. Returns its output."""
        call = f"`mcc {' '.join(words)}` at {self.name}"
        try:
            done = subprocess.run(
                [*MCC_COMMAND, *words],
                cwd=self.folder,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                text=True,
                timeout=self._seconds,
            )
        except subprocess.TimeoutExpired:
            raise self.error(f"gave up waiting for {call}") from None
        if done.returncode:
            raise ProcessError(f"{call} ended with status {done.returncode}: {done.stderr.strip()}")
        return done.stdout

    def new_events(self) -> list[Event]:
        """What it has logged since the last call."""
        with self.log_file.open("rb") as log:
            log.seek(self._read_up_to)
            whole_lines, line_end, _ = log.read().rpartition(b"\n")
        self._read_up_to += len(whole_lines + line_end)
        return list(_events(whole_lines.splitlines()))

    def all_events(self) -> Iterator[Event]:
        with self.log_file.open("rb") as log:
            yield from _events(log)

    def role(self) -> str | None:
        """`leading` or `standby`, whichever it logged last. On SQLite it logs neither."""
        roles = [e["event"] for e in self.all_events() if e["event"] in ("leading", "standby")]
        return roles[-1] if roles else None

    def wait_for(self, what: str, look: Callable[[], T | None]) -> T:
        """The first true value that `look` returns."""
        deadline = time.monotonic() + self._seconds
        while not (found := look()):
            self.check()
            if time.monotonic() > deadline:
                raise self.error(f"gave up waiting for {what}")
            time.sleep(POLL_SECONDS)
        return found

    def wait_for_event(self, name: str, **fields: object) -> Event:
        """Events that are read on the way are passed over."""
        wanted = {"event": name, **fields}.items()
        return self.wait_for(
            f"{self.name} to log '{name}'",
            lambda: next((each for each in self.new_events() if wanted <= each.items()), None),
        )


def _events(lines: Iterable[bytes]) -> Iterator[Event]:
    """A traceback is no event, and nor is a line that a kill cut short."""
    for line in lines:
        if line.startswith(b'{"'):
            with suppress(ValueError):
                yield json.loads(line)


@contextmanager
def local_daemon(folder: Path, mcc: str, *, seconds: float) -> Iterator[LocalDaemon]:
    """Runs `mcc run` on the default settings in an empty folder, and yields once it is ready.

    The process never outlives the block.
    """
    daemon = LocalDaemon(folder, mcc, seconds=seconds)
    try:
        daemon.start()
        daemon.wait_for_event("ready")
        yield daemon
        daemon.stop()
    finally:
        daemon.kill()
