"""`DIR/commands/`: operator commands as JSON files, each taken exactly once.

A file is first moved into `taken/` under a name that is never used again. That name, and not the
content, is what the inbox remembers. So a file that a crash left in `taken/` is known again, while
a second file with the same name and content is a new command.
"""

import json
import os
import stat
import time
import uuid
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from mcc.disk import sync
from mcc.links import Arrival
from sid_formats import decode_text

MAX_BYTES = 4_000_000
SETTLE_SECONDS = 2
"""How long a file that is not yet JSON may stay unchanged before it is taken as it is."""


@dataclass(frozen=True, slots=True)
class Claim:
    ticket: str
    """Its name in `taken/`."""
    arrival: Arrival


class CommandFolder:
    """Its methods block, and raise OSError."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / "commands"
        self._taken = self.path / "taken"
        # Listed again only when used up, so that a file costs the same whatever the backlog.
        self._listed: list[Path] = []

    def make(self) -> None:
        for folder in (self.path, self._taken):
            folder.mkdir(mode=0o770, exist_ok=True)

    def put(self, text: str) -> str:
        """Queues a command on disk. Returns its file's name, which is its origin in the inbox."""
        self.path.mkdir(mode=0o770, exist_ok=True)
        file = self.path / f"{time.time_ns()}-{uuid.uuid4().hex[:12]}.json"
        temporary = file.with_suffix(".tmp")
        try:
            with temporary.open("xb") as output:
                output.write(text.encode())
                output.flush()
                os.fsync(output.fileno())
            temporary.rename(file)
        finally:
            temporary.unlink(missing_ok=True)
        sync(self.path)
        return file.name

    def waiting(self) -> list[Path]:
        """In the order in which they will be taken."""
        return [*_oldest_first(self._taken), *_oldest_first(self.path)]

    def claim(self) -> Claim | None:
        """The next command. It comes again, with the same ticket, until it is released."""
        if not self._listed:
            self.make()
            self._listed = self.waiting()[::-1]
        listed, self._listed = self._listed, []  # After a failure, list afresh.
        while listed:
            with suppress(FileNotFoundError):
                if claim := self._claim(listed.pop()):
                    self._listed = listed
                    return claim
        return None

    def release(self, claim: Claim) -> None:
        """Once the inbox has it."""
        listed, self._listed = self._listed, []
        file = self._taken / claim.ticket
        if claim.arrival.fault:
            (self.path / "rejected").mkdir(exist_ok=True)
            file.rename(self.path / "rejected" / claim.ticket)
        else:
            file.unlink(missing_ok=True)
        self._listed = listed

    def _claim(self, file: Path) -> Claim | None:
        if file.parent != self._taken:
            if _is_being_written(file):
                return None
            name = os.fsdecode(os.fsencode(file.stem)[:200])
            file = file.rename(self._taken / f"{uuid.uuid4().hex}.{name}{file.suffix}")
        # Were a power cut to undo the move after the commit, the command would count twice.
        sync(self._taken)
        sync(self.path)
        data, fault = _read(file)
        origin = file.name.partition(".")[2]
        return Claim(file.name, Arrival(origin, data, datetime.now(UTC), fault))


def _oldest_first(folder: Path) -> list[Path]:
    found = []
    with suppress(FileNotFoundError):
        for file in folder.iterdir():
            if file.suffix.lower() == ".json" and not file.name.startswith("."):
                with suppress(FileNotFoundError):
                    found.append((file.lstat().st_mtime_ns, file))
    return [file for _, file in sorted(found)]


def _read(file: Path) -> tuple[bytes, str | None]:
    status = file.lstat()
    if not stat.S_ISREG(status.st_mode):
        problem = "It is not a plain file"
    elif status.st_size > MAX_BYTES:
        problem = f"It has {status.st_size} bytes, over the limit of {MAX_BYTES}"
    else:
        try:
            return file.read_bytes(), None
        except PermissionError as error:
            problem = f"It cannot be read ({error.strerror})"
    return b"", f"{problem}, and is kept in commands/rejected/."


def _is_being_written(file: Path) -> bool:
    if abs(time.time() - file.lstat().st_mtime) > SETTLE_SECONDS:
        return False
    data, fault = _read(file)
    try:
        json.loads(decode_text(data))
    except (ValueError, RecursionError):
        return fault is None
    return False
