"""Writes files so that a reader sees each whole or not at all, even after a power cut."""

import errno
import os
import time
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

import structlog

from mcc.disk import sync

log = structlog.get_logger()

SYNCED_TOGETHER = 32

_durable_folders: set[Path] = set()
"""One that merely exists may be left from an attempt that failed or died before its sync."""


def make_folder(folder: Path) -> None:
    """Syncs the parent too, or the folder could vanish with the files that were synced in it."""
    if not folder.is_dir():
        _durable_folders.discard(folder)
        make_folder(folder.parent)
        folder.mkdir(exist_ok=True)
        sync(folder.parent)
    elif folder not in _durable_folders:
        try:
            sync(folder.parent)
        except OSError as error:
            # Someone else made it, in a parent that we may not read or cannot sync.
            if error.errno not in (errno.EACCES, errno.EPERM, errno.EINVAL, errno.EROFS):
                raise
    _durable_folders.add(folder)


def write_files(folder: Path, files: Sequence[tuple[str, bytes]]) -> None:
    """Writes each `<stem>.TMP`, syncs it and renames it `<stem>.TXT`, in order."""
    make_folder(folder)
    directory = os.open(folder, os.O_RDONLY | os.O_DIRECTORY)
    try:
        for start in range(0, len(files), SYNCED_TOGETHER):
            group = files[start : start + SYNCED_TOGETHER]
            _write_synced(directory, group)
            for stem, data in group:
                _keep_namesake(directory, stem, data)
                os.rename(f"{stem}.TMP", f"{stem}.TXT", src_dir_fd=directory, dst_dir_fd=directory)
        os.fsync(directory)
    finally:
        os.close(directory)


def _write_synced(directory: int, files: Sequence[tuple[str, bytes]]) -> None:
    flags = os.O_WRONLY | os.O_CREAT | os.O_TRUNC | os.O_NOFOLLOW | os.O_NONBLOCK
    with ExitStack() as stack:
        written = []
        for stem, data in files:
            file = os.open(f"{stem}.TMP", flags, 0o666, dir_fd=directory)
            stack.callback(os.close, file)
            while data:
                data = data[os.write(file, data) :]
            written.append(file)
        if hasattr(os, "posix_fadvise"):
            # Linux starts writing on this hint, so the syncs below share one wait for the disk.
            with suppress(OSError):
                for file in written:
                    os.posix_fadvise(file, 0, 0, os.POSIX_FADV_DONTNEED)
        for file in written:
            os.fsync(file)


def _keep_namesake(directory: int, stem: str, data: bytes) -> None:
    """Numbers come round again. An older message that was never collected is not overwritten."""
    name = f"{stem}.TXT"
    with suppress(FileNotFoundError):
        with os.fdopen(os.open(name, os.O_RDONLY | os.O_NONBLOCK, dir_fd=directory), "rb") as file:
            if file.read(len(data) + 1) == data:
                return
        kept_as = f"{stem}.{time.time_ns()}.TXT"
        os.rename(name, kept_as, src_dir_fd=directory, dst_dir_fd=directory)
        log.warning("uncollected", file=name, kept_as=kept_as)
