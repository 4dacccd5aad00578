"""A real daemon in a child process, followed through its log and its spool."""

import json
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, TypeVar

T = TypeVar("T")
Event = dict[str, Any]

MCC_COMMAND = (sys.executable, "-m", "mcc")
POLL_SECONDS = 0.02
STOP_SECONDS = 5


class DaemonError(Exception):
    """The daemon did not do what was expected of it."""


class LocalDaemon:
    def __init__(
        self, folder: Path, process: subprocess.Popen[bytes], log: IO[bytes], deadline: float
    ) -> None:
        self.in_folder = folder / "spool" / "in"
        self.out_folder = folder / "spool" / "out"
        self.pid = process.pid
        self._process = process
        self._log = log
        self._deadline = deadline
        self._unfinished_line = b""
        self._lines: list[bytes] = []

    def new_events(self) -> list[Event]:
        """What it has logged since the last call. A traceback is no event."""
        *lines, self._unfinished_line = (self._unfinished_line + self._log.read()).split(b"\n")
        self._lines = [*self._lines, *lines][-15:]
        return [json.loads(line) for line in lines if line.startswith(b'{"')]

    def wait_for(self, what: str, look: Callable[[], T | None]) -> T:
        """The first true value that `look` returns."""
        while not (found := look()):
            if self._process.poll() is not None:
                raise self._error(f"the daemon ended with status {self._process.returncode}")
            if time.monotonic() > self._deadline:
                raise self._error(f"gave up waiting for {what}")
            time.sleep(POLL_SECONDS)
        return found

    def wait_for_event(self, name: str, **fields: object) -> Event:
        """Events that are read on the way are passed over."""
        wanted = {"event": name, **fields}.items()
        return self.wait_for(
            f"the daemon to log '{name}'",
            lambda: next((each for each in self.new_events() if wanted <= each.items()), None),
        )

    def stop(self) -> None:
        self._process.terminate()
        try:
            status = self._process.wait(STOP_SECONDS)
        except subprocess.TimeoutExpired:
            raise self._error("the daemon did not stop when asked") from None
        if status:
            raise self._error(f"the daemon ended with status {status}")

    def _error(self, problem: str) -> DaemonError:
        self.new_events()
        tail = b"\n".join(self._lines).decode(errors="replace")
        return DaemonError(f"{problem}. Its log ends:\n{tail}" if tail else problem)


@contextmanager
def local_daemon(folder: Path, mcc: str, *, seconds: float) -> Iterator[LocalDaemon]:
    """Runs `mcc run` on the default settings in an empty folder, and yields once it is ready.

    All waiting ends `seconds` from now. The process never outlives the block.
    """
    deadline = time.monotonic() + seconds
    (folder / "mcc.toml").write_text(f'mcc = "{mcc}"\n\n[log]\nformat = "json"\n')
    log_file = folder / "daemon.log"
    with log_file.open("wb") as writing, log_file.open("rb") as reading:
        process = subprocess.Popen(
            [*MCC_COMMAND, "run", "."],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=writing,
            stderr=writing,
        )
        try:
            daemon = LocalDaemon(folder, process, reading, deadline)
            daemon.wait_for_event("ready")
            yield daemon
            daemon.stop()
        finally:
            process.kill()
            process.wait()
