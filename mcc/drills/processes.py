"""Child processes that never outlive the program that starts them."""

import os
import shutil
import signal
import socket
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

LOOPBACK = "127.0.0.1"
STOP_SECONDS = 10
ENDING_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
SERVER_FOLDERS = ("/usr/sbin", "/usr/local/sbin", "/opt/homebrew/sbin")
"""Servers are installed here, off an ordinary user's PATH."""


class ProcessError(Exception):
    """A process did not do what was expected of it."""


class MissingProgramError(Exception):
    """A server that is needed is not installed."""


def find_program(name: str) -> str:
    found = shutil.which(name) or shutil.which(name, path=os.pathsep.join(SERVER_FOLDERS))
    if not found:
        raise MissingProgramError(
            f"the program {name} is missing: it is not on PATH or in {', '.join(SERVER_FOLDERS)}"
        )
    return str(Path(found).absolute())


def free_port() -> int:
    """For a server that sets SO_REUSEADDR. It is left in TIME_WAIT, so that for a minute the
    kernel gives it to nobody who asks for any port."""
    with socket.create_server((LOOPBACK, 0)) as listener:
        address = listener.getsockname()
        with socket.create_connection(address):
            listener.accept()[0].close()
        return int(address[1])


def exit_on_signals() -> None:
    """Makes each of them unwind the program's `with` blocks."""
    for number in ENDING_SIGNALS:
        signal.signal(number, lambda number, _: sys.exit(128 + number))


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Puts off those signals until the block ends. Only for the main thread."""
    caught: list[int] = []
    # A signal mask would be inherited by the children.
    handlers = {n: signal.signal(n, lambda n, _: caught.append(n)) for n in ENDING_SIGNALS}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if caught:
            signal.raise_signal(caught[0])


class Process:
    """A program that may be started and ended many times. All its output goes to one file."""

    def __init__(self, name: str, command: Sequence[str], folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.name = name
        self.folder = folder
        self.log_file = folder / "output.log"
        self.log_file.touch()
        self._command = command
        self._child: subprocess.Popen[bytes] | None = None

    @property
    def running(self) -> bool:
        """It was started, and has not been ended from here."""
        return self._child is not None

    @property
    def pid(self) -> int:
        assert self._child, f"{self.name} is not running"
        return self._child.pid

    def start(self) -> None:
        assert not self._child, f"{self.name} is running"
        with uninterrupted(), self.log_file.open("ab") as log:
            self._child = subprocess.Popen(
                self._command, cwd=self.folder, stdin=subprocess.DEVNULL, stdout=log, stderr=log
            )

    def check(self) -> None:
        """Raises if it has ended by itself."""
        if self._child and (status := self._child.poll()) is not None:
            self._child = None
            raise self.error(f"{self.name} ended with status {status}")

    def kill(self) -> None:
        if self._child:
            self._child.kill()
            self._child.wait()
            self._child = None

    def stop(self) -> None:
        if not self._child:
            return
        self._child.terminate()
        try:
            status = self._child.wait(STOP_SECONDS)
        except subprocess.TimeoutExpired:
            raise self.error(f"{self.name} did not stop when asked") from None
        self._child = None
        if status:
            raise self.error(f"{self.name} ended with status {status}")

    def error(self, problem: str) -> ProcessError:
        tail = "\n".join(self.log_file.read_text(errors="replace").splitlines()[-15:])
        return ProcessError(f"{problem}. Its log ends:\n{tail}" if tail else problem)
