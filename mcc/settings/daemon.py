"""The store and the log."""

from pathlib import Path
from typing import Literal

from pydantic import Field, NonNegativeInt, PositiveInt

from mcc.settings.section import LocalPath, Section


class StoreSettings(Section):
    """Where messages and sites are kept."""

    path: LocalPath = Path("mcc.db")
    """The SQLite file. It must be on a local disk."""

    cached_sites: PositiveInt = 2000
    """How many sites are also held in memory. The rest are read when needed."""

    archive_days: int = Field(default=90, ge=30, le=36500)
    """How long messages, decisions, alarms and silent sites are kept. At least 30."""

    low_disk_mb: NonNegativeInt = 500
    """An alarm is raised when the store's disk has fewer megabytes free."""


class LogSettings(Section):
    """The log, on standard error."""

    level: Literal["debug", "info", "warning", "error"] = "info"
    """The least severe events that are written: debug, info, warning or error."""

    format: Literal["auto", "json", "text"] = "auto"
    """json, text, or auto: text on a terminal and JSON anywhere else."""
