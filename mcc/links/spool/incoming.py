"""Reads `in/`, and removes from it exactly what was stored."""

import errno
import fcntl
import os
import re
import signal
import stat
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import NamedTuple

import structlog

from mcc.links.link import Arrival
from mcc.settings.links.spool import FolderSettings

log = structlog.get_logger()

# A batch starts small, so that the first alerts of a backlog leave at once, and then doubles.
FIRST_BATCH_FILES = 32
BATCH_FILES = 1024
BATCH_BYTES = 1_000_000

_READ = os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK
# A slash after the end mark is the start of another message.
SIT_END = re.compile(rb"/ENDMSG[^/]*\Z", re.IGNORECASE)


class Version(NamedTuple):
    """Differs once a file was replaced or written to."""

    inode: int
    size: int
    modified_ns: int
    changed_ns: int

    @classmethod
    def of(cls, status: os.stat_result) -> "Version":
        return cls(status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)

    def is_renamed(self, other: "Version") -> bool:
        return self[:3] == other[:3]


@dataclass(frozen=True, slots=True)
class File:
    arrival: Arrival
    version: Version
    readable: bool = True


class InFolder:
    """Its methods block, and are called by one thread at a time."""

    def __init__(self, settings: FolderSettings, ending: re.Pattern[bytes] = SIT_END) -> None:
        self._settings = settings
        self._ending = ending
        # Listed again only when used up, so that a file costs the same whatever the backlog.
        self._listed: list[str] = []
        self._batch_files = FIRST_BATCH_FILES
        self._unfinished: dict[str, tuple[Version, float]] = {}
        self._stored_but_there: dict[str, File] = {}

    def read(self) -> list[File]:
        """The next files, oldest first."""
        files: list[File] = []
        size = 0
        with self._opened() as directory:
            if not self._listed:
                self._list(directory)
            while self._listed and len(files) < self._batch_files and size < BATCH_BYTES:
                with suppress(FileNotFoundError):
                    if file := self._take(directory, self._listed.pop()):
                        files.append(file)
                        size += len(file.arrival.data)
        self._batch_files = max(FIRST_BATCH_FILES, min(2 * len(files), BATCH_FILES))
        return files

    def clear(self, files: Sequence[File]) -> None:
        """Takes away files whose arrivals are in the store."""
        with self._opened() as directory:
            for file in files:
                try:
                    gone = self._clear(directory, file)
                except OSError as error:
                    log.error("not_removed", file=file.arrival.origin, problem=str(error))
                    gone = False
                if not gone:
                    self._stored_but_there[file.arrival.origin] = file

    @contextmanager
    def _opened(self) -> Iterator[int]:
        directory = os.open(self._settings.folder / "in", os.O_RDONLY | os.O_DIRECTORY)
        try:
            yield directory
        finally:
            os.close(directory)

    def _list(self, directory: int) -> None:
        ages: dict[str, int] = {}
        _add_ages(directory, ages)
        if ages:
            # A listing can miss a file that comes while it runs, and yet show a later one.
            newest = max(ages.values())
            _add_ages(directory, ages)
            names = (name for name, age in ages.items() if age <= newest)
            self._listed = sorted(names, key=lambda name: (ages[name], name), reverse=True)
        for remembered in (self._unfinished, self._stored_but_there):
            for name in [name for name in remembered if name not in ages]:
                del remembered[name]

    def _take(self, directory: int, name: str) -> File | None:
        status = os.lstat(name, dir_fd=directory)
        stored = self._stored_but_there.get(name)
        if stored and stored.version != Version.of(status):
            stored = None
            del self._stored_but_there[name]
        if stored and stored.readable:
            with suppress(OSError):
                self._clear(directory, stored)
            return None
        file = self._load(directory, name, status)
        if stored and not file.readable:
            return None
        return file if file.arrival.fault or self._is_finished(file) else None

    def _load(self, directory: int, name: str, status: os.stat_result) -> File:
        data, fault, readable = b"", None, True
        if not stat.S_ISREG(status.st_mode):
            fault = "It is not a plain file, and is kept in rejected/."
        elif status.st_size > self._settings.max_bytes:
            fault = f"It has {status.st_size} bytes, over max_bytes, and is kept in rejected/."
        else:
            try:
                data = _read(directory, name, status.st_size)
            except FileNotFoundError:
                raise
            except OSError as error:
                fault = f"It cannot be read ({error.strerror}), and stays in in/ until it can."
                readable = False
        arrival = Arrival(name, data, datetime.now(UTC), fault, self._settings.senders)
        return File(arrival, Version.of(status), readable)

    def _is_finished(self, file: File) -> bool:
        # Without its NULs, UTF-16 reads as ASCII.
        if self._ending.search(file.arrival.data[-512:].replace(b"\0", b"")):
            return True
        # Timed on our own clock: a file server's may differ.
        version, since = self._unfinished.get(file.arrival.origin, (None, 0))
        if version != file.version:
            self._unfinished[file.arrival.origin] = (file.version, time.monotonic())
            return False
        return time.monotonic() - since >= self._settings.settle_seconds

    def _clear(self, directory: int, file: File) -> bool:
        """False if the file that was read has to stay for now."""
        name = file.arrival.origin
        if not file.readable:
            return False
        with suppress(FileNotFoundError):
            if Version.of(os.lstat(name, dir_fd=directory)) != file.version:
                return True
            unique = f"{name[:-4][:50]}.{time.time_ns()}.TXT"
            if file.arrival.fault:
                rejected = self._settings.folder / "rejected"
                rejected.mkdir(exist_ok=True)
                os.rename(name, rejected / unique, src_dir_fd=directory)
                return True
            if _is_open_for_writing(directory, name):
                return False
            # The sender may reuse the name at any moment, so the last look is under a name of
            # our own. What is left there, by that race or by a crash, is read like any file.
            os.rename(name, unique, src_dir_fd=directory, dst_dir_fd=directory)
            if Version.of(os.lstat(unique, dir_fd=directory)).is_renamed(file.version):
                os.unlink(unique, dir_fd=directory)
        return True


def _add_ages(directory: int, ages: dict[str, int]) -> None:
    for name in os.listdir(directory):
        if name not in ages and name[-4:].upper() == ".TXT":
            with suppress(FileNotFoundError):
                ages[name] = os.lstat(name, dir_fd=directory).st_mtime_ns


def _read(directory: int, name: str, size: int) -> bytes:
    """A file that has grown meanwhile is cut short, but as a new version it is read again."""
    file = os.open(name, _READ, dir_fd=directory)
    try:
        data = os.read(file, size)
        while len(data) < size and (more := os.read(file, size - len(data))):
            data += more
        return data
    finally:
        os.close(file)


def _is_open_for_writing(directory: int, name: str) -> bool:
    """Linux refuses a read lease on such a file. Where it cannot be told, False."""
    if sys.platform != "linux":
        return False
    file = os.open(name, _READ, dir_fd=directory)
    try:
        # A writer that comes during the lease would end this process with SIGIO.
        fcntl.fcntl(file, fcntl.F_SETSIG, signal.SIGURG)
        fcntl.fcntl(file, fcntl.F_SETLEASE, fcntl.F_RDLCK)
    except OSError as error:
        return error.errno == errno.EAGAIN
    finally:
        os.close(file)
    return False
