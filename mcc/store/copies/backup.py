"""Checks a store, and copies it while its daemon runs."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy.exc import DBAPIError

from mcc.disk import sync
from mcc.store.errors import StoreError, StoreUnavailableError
from mcc.store.migrations import require_known, version_of
from mcc.store.sqlite import files_of, read_only, read_only_uri


def verify(path: Path, *, thoroughly: bool = True) -> None:
    """Raises `StoreError` unless this release can run on the file. It changes nothing."""
    with blaming(path):
        _verify(path, thoroughly)


def back_up(store: Path, target: Path, *, overwrite: bool = False) -> None:
    """`target` appears whole and verified, or not at all. Raises `StoreError`."""
    if not store.exists():
        raise StoreError(f"{store}: there is no store yet")
    if target.resolve() in files_of(store):
        raise StoreError(f"{target} is part of the store itself")
    if os.path.lexists(target) and not overwrite:
        raise StoreError(f"{target} already exists, and was left as it is")
    with blaming(target), checked_copy(store, beside=target) as copy:
        copy.chmod(0o600)  # The register holds personal data.
        if overwrite:
            copy.replace(target)
        else:
            link_or_move(copy, target)
        sync(target.parent)


@contextmanager
def checked_copy(source: Path, *, beside: Path) -> Iterator[Path]:
    """One moment of the source, as a single file that is on disk. It is gone after the block."""
    with TemporaryDirectory(prefix=f".{beside.name}.", dir=beside.parent) as folder:
        copy = Path(folder) / "copy"
        with blaming(f"copying {source} to {beside}"):
            with (
                closing(sqlite3.connect(read_only_uri(source), uri=True)) as original,
                closing(sqlite3.connect(copy)) as new,
            ):
                original.execute("SELECT count(*) FROM sqlite_master")  # Fails if it is locked.
                # In one step, and so in one read transaction, which holds up no writer.
                original.backup(new)
                new.execute("PRAGMA journal_mode = DELETE")
            sync(copy)
        with blaming(source):
            _verify(copy, thoroughly=True)
        yield copy


def link_or_move(source: Path, target: Path) -> None:
    """Gives the file a name that is not taken. It keeps its old one too where it can."""
    try:
        os.link(source, target)
    except OSError:  # Some removable and network disks have no hard links.
        if os.path.lexists(target):
            raise StoreError(f"{target} already exists, and was left as it is") from None
        source.rename(target)


@contextmanager
def blaming(what: Path | str) -> Iterator[None]:
    try:
        yield
    except DBAPIError as error:
        raise StoreError(f"{what}: {error.orig}") from error
    except OSError as error:
        raise StoreError(f"{what}: {error.strerror or error}") from error
    except (sqlite3.Error, StoreUnavailableError, _UnfitError) as error:
        raise StoreError(f"{what}: {error}") from error


class _UnfitError(Exception):
    pass


def _verify(path: Path, thoroughly: bool) -> None:
    with read_only(path).connect() as connection:
        if (version := version_of(connection)) is None:
            raise _UnfitError("it is not a store of an MCC")
        try:
            require_known(connection, version)
        except StoreError as error:
            raise _UnfitError(error) from None
        pragma = connection.exec_driver_sql
        found = pragma(f"PRAGMA {'integrity' if thoroughly else 'quick'}_check(1)").scalar()
        if found != "ok":
            raise _UnfitError(f"it is damaged: {' '.join(str(found).split())}")
        if thoroughly and (orphan := pragma("PRAGMA foreign_key_check").first()):
            raise _UnfitError(f"it is damaged: a row of {orphan[0]} has lost its input")
