"""What the measures share: their rows by satellite and month, and their statistics."""

from collections import Counter
from collections.abc import Iterable
from datetime import datetime, timedelta
from itertools import accumulate
from math import sqrt

from mcc.core.commands.annual_facts import FINDINGS
from mcc.core.register.beacon_ids import short_id
from mcc.core.state import State
from mcc.reports.report_parts import Cell, NotAvailable, Table, ratio

ALL = "all"
Key = tuple[str, str]
"""Satellite and month."""
SPREAD_COLUMNS = ("Mean (min)", "Median (min)", "Standard deviation (min)")


def label(satellite: int | None) -> str:
    return ALL if satellite is None else f"{satellite:03}"


def keys(satellite: int | None, when: datetime) -> tuple[Key, Key]:
    return (label(satellite), f"{when:%Y-%m}"), (label(satellite), ALL)


def in_order(found: Iterable[Key]) -> list[Key]:
    """The total comes last, and is there even with nothing to count."""
    return sorted({*found, (ALL, ALL)})


def percent(part: int, whole: int, reason: str) -> float | NotAvailable:
    return ratio(100 * part, whole, reason, digits=1)


def measures(name: str, title: str, *rows: tuple[str, str, Cell], note: str = "") -> Table:
    return Table(name, title, ("Measure", "Meaning", "Value"), rows, note)


class Spread:
    """Counted by the whole second, so that the median needs no list of every value."""

    def __init__(self) -> None:
        self._seconds: Counter[int] = Counter()

    def add(self, time: timedelta) -> None:
        self._seconds[round(time.total_seconds())] += 1

    def __len__(self) -> int:
        return self._seconds.total()

    def cells(self) -> list[Cell]:
        """Mean, median and the sample's standard deviation, in minutes."""
        if not (count := len(self)):
            return [NotAvailable("no cases")] * 3
        values, weights = zip(*sorted(self._seconds.items()), strict=True)
        mean = sum(value * weight for value, weight in self._seconds.items()) / count
        ranked = list(zip(values, accumulate(weights), strict=True))
        low, high = (
            next(value for value, rank in ranked if rank > place)
            for place in ((count - 1) // 2, count // 2)
        )
        squares = sum(weight * (value - mean) ** 2 for value, weight in self._seconds.items())
        deviation: Cell = NotAvailable("only one case")
        if count > 1:
            deviation = round(sqrt(squares / (count - 1)) / 60, 1)
        return [round(mean / 60, 1), round((low + high) / 120, 1), deviation]


def was_processing_anomaly(state: State, hex_id: str, site: int) -> bool | None:
    """None while that is not known."""
    finding = state.get(FINDINGS, f"{short_id(hex_id)}/{site}")
    if finding is None or finding.classed_as == "undetermined":
        return None
    return finding.classed_as == "processing-anomaly"
