"""Judges well-formed values against their ranges (A.001 4.2.1.1.2)."""

import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from datetime import UTC, datetime

from sid_formats.fields import Field
from sid_formats.layouts import Slot
from sid_formats.records import Finding, quote
from sid_formats.schema import Span
from sid_formats.times import parse_time

_ORDINARY_TIME = re.compile(
    r"\d\d (?!000)(?:[0-2]\d\d|3[0-5]\d|36[0-5]) (?:[01]\d|2[0-3])[0-5]\d(?: [0-5]\d\.\d+)?"
)
# Checking needs no clock: from 1950 to 2049 every fourth year is a leap year.
_ANY_YEAR = datetime(2000, 1, 1, tzinfo=UTC)

Fault = tuple[str, bool]
"""What is wrong with a value, and whether that is certain."""


class Ranges:
    """The checks of one block. A quick test passes the usual value; only the rest are judged."""

    def __init__(self, slots: Iterable[Slot], suppressing_mfs: Collection[str]) -> None:
        self._suppressing_mfs = suppressing_mfs
        self._tests = [
            (slot.key, test, slot) for slot in slots if (test := _quick_test(slot.field))
        ]

    def check(self, values: Mapping[str, str], solution: int | None) -> list[Finding]:
        findings = []
        for key, passes, slot in self._tests:
            text = values.get(key)
            try:
                if text is None or passes(text):
                    continue
                fault = _time_fault(text) if slot.field.is_time else _fault(slot.field, text)
            except ValueError:
                fault = "is not a number", True
            if fault and text != slot.field.entry.not_available:
                problem, certain = fault
                findings.append(
                    Finding(
                        solution,
                        slot.field.label,
                        f"The {slot.title} {quote(text)} {problem}.",
                        certain and slot.field.entry.mf in self._suppressing_mfs,
                    )
                )
        return findings


def _quick_test(field: Field) -> Callable[[str], object] | None:
    """A test that passes only good values, though not every one. None if any value is good."""
    entry = field.entry
    absent = entry.not_available
    if field.is_time:
        if absent:
            return lambda text: text == absent or _ORDINARY_TIME.fullmatch(text)
        return _ORDINARY_TIME.fullmatch
    if not entry.range and not entry.possible:
        return None
    floor, ceiling = entry.possible or (-math.inf, math.inf)
    low, high = max(entry.range, key=lambda span: span[1] - span[0], default=(floor, ceiling))
    low, high = max(low, floor), min(high, ceiling)
    if entry.items == 1:
        return lambda text: text == absent or low <= float(text) <= high

    def every_item(text: str) -> bool:
        for item in text.split():
            if item != absent and not low <= float(item) <= high:
                break
        else:
            return True
        return False

    return every_item


def _fault(field: Field, text: str) -> Fault | None:
    entry = field.entry
    special = (entry.not_available, entry.overflow)
    values = [float(item) for item in text.split() if item not in special]
    if entry.possible and not all(_within(value, [entry.possible]) for value in values):
        return f"is impossible: it lies outside {_spelled([entry.possible])}", True
    if entry.range and not all(_within(value, entry.range) for value in values):
        seen = entry.range_grade == "seen"
        kind = "range" if seen else "recalled range"
        return f"is outside the {kind} {_spelled(entry.range)}", seen
    return None


def _time_fault(text: str) -> Fault | None:
    try:
        parse_time(text, _ANY_YEAR)
    except ValueError as error:
        return f"is impossible: {error}", True
    if text[12:14] == "60" and text[7:11] != "2359":
        return "has second 60, which is read as the start of the next minute", False
    return None


def _within(value: float, spans: Iterable[Span]) -> bool:
    return any(low <= value <= high for low, high in spans)


def _spelled(spans: Iterable[Span]) -> str:
    return ", ".join(
        f"{low:.12g}" if low == high else f"{low:.12g} to {high:.12g}" for low, high in spans
    )
