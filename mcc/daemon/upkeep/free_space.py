"""Warns before the store's disk is full."""

import shutil
from collections.abc import Callable
from pathlib import Path

from mcc.settings.store import StoreSettings

MEGABYTE = 1_000_000
FULL_BYTES = MEGABYTE


def free_bytes(store: Path) -> int:
    """Raises OSError. The store's folder need not exist yet."""
    folder = next(folder for folder in store.resolve().parents if folder.exists())
    return shutil.disk_usage(folder).free


class DiskWatch:
    def __init__(self, settings: StoreSettings, raise_alarm: Callable[[str, str], None]) -> None:
        self._path = settings.path
        self._limits = {"disk_low": settings.low_disk_mb * MEGABYTE, "disk_full": FULL_BYTES}
        self._raise_alarm = raise_alarm
        self._raised: set[str] = set()

    def look(self) -> None:
        try:
            free = free_bytes(self._path)
        except OSError:
            return  # A disk that is gone fails the next commit, which raises its own alarm.
        for kind, limit in self._limits.items():
            if free < limit and kind not in self._raised:
                self._raised.add(kind)
                left = f"The disk of {self._path} has {free / MEGABYTE:.1f} MB free."
                self._raise_alarm(kind, f"{left} No alert can be taken while it is full.")
            elif free > 1.1 * limit:  # So that hovering at the limit raises one alarm.
                self._raised.discard(kind)
