"""What a report is, whatever it is printed as."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Literal

from mcc.monitoring.period import Period


@dataclass(frozen=True, slots=True)
class NotAvailable:
    """A figure that the data cannot give. It is never shown as zero."""

    reason: str

    def __str__(self) -> str:
        return f"not available: {self.reason}"


Cell = str | int | float | bool | datetime | NotAvailable | None
"""None is a cell that does not apply to its row."""


@dataclass(frozen=True, slots=True)
class Table:
    name: str
    """Short and stable: `--table` picks it."""
    title: str
    columns: Sequence[str]
    rows: Iterable[Sequence[Cell]]
    """May be read once only, so that a long table need not be held."""
    note: str = ""
    dbase: Sequence[str] = ()
    """For a table with a dBase structure, each column's type, such as `N(7,3)`, `C(8)` or `L`."""


@dataclass(frozen=True, slots=True)
class Series:
    label: str
    x: Sequence[float] | Sequence[str] | Sequence[datetime]
    y: Sequence[float]


@dataclass(frozen=True, slots=True)
class Plot:
    """Shown in HTML only, so its figures belong in a table too."""

    title: str
    x_label: str
    y_label: str
    series: Sequence[Series]
    style: Literal["bars", "lines", "points"] = "bars"
    limits: Sequence[tuple[str, float]] = ()
    """Labelled horizontal lines."""


@dataclass(frozen=True, slots=True)
class Attachment:
    """A file in a format of the standard's own, written by `--files`."""

    name: str
    lines: Iterable[str]


Part = Table | Plot | Attachment


@dataclass(frozen=True, slots=True)
class Request:
    period: Period
    now: datetime
    lut: str | None = None
    inputs: Sequence[Path] = ()
    """Files to report on, in place of the archive."""


class ReportError(Exception):
    """The request cannot be met. The text says why."""


def ratio(part: float, whole: float, reason: str, digits: int = 3) -> float | NotAvailable:
    return round(part / whole, digits) if whole else NotAvailable(reason)
