"""Compares what was sent with what was received (A.006 Annex D, 5.7.1 and 5.7.4)."""

import re
from math import ceil

from mcc.distribution.geometry import Position, distance_km
from mcc.messages.reading import Fields
from mcc.messages.sit_numbers import SUBJECTS
from mcc.monitoring.message_traffic import carries_alert, released_an_earlier_solution
from mcc.monitoring.period import Observation
from mcc.reports.commissioning.running_counts import Result, unknown
from sid_formats import FormatError, Formats

LIMIT_KM = 0.2
IN_WORDS = re.compile(
    r"(?:DOPPLER [AB]|DOA) +- +(\d\d) (\d\d(?:\.\d+)?) ?([NS]) +(\d{3}) (\d\d(?:\.\d+)?) ?([EW])"
)
"""A Doppler or DOA position in a SIT 185."""


class Integrity:
    def __init__(self, formats: Formats) -> None:
        self._formats = formats
        self._positions = self._forwarded = self._corrupted = 0
        self._worst_km = 0.0

    def add(self, seen: Observation) -> None:
        if released_an_earlier_solution(seen):
            return
        received = _in_fields(seen.fields)
        for output in filter(carries_alert, seen.verdict.sent):
            if output.sit in SUBJECTS:
                sent = self._check_forwarded(seen.fields, output.text)
            else:
                sent = _in_words(output.text)
            for position in sent if received else ():
                self._positions += 1
                moved = min(distance_km(position, each) for each in received)
                self._worst_km = max(self._worst_km, moved)

    def _check_forwarded(self, received: Fields, text: str) -> list[Position]:
        self._forwarded += 1
        try:
            fields = self._formats.parse(text).solutions[0]
        except FormatError:
            self._corrupted += 1
            return []
        kept = "beacon_message", "source", "time"
        self._corrupted += any(fields[name] != received[name] for name in kept)
        return _in_fields(fields)

    def accuracy(self) -> Result:
        if not self._positions:
            return unknown("no Doppler or DOA position was sent")
        basis = f"The largest shift among {self._positions} Doppler and DOA positions sent."
        return Result(ceil(self._worst_km * 1000) / 1000, self._worst_km <= LIMIT_KM, basis)

    def corruption(self) -> Result:
        if not self._forwarded:
            return unknown("no alert was passed on as a SIT")
        basis = f"Of {self._forwarded} passed on, by beacon message, source and detect time."
        return Result(self._corrupted, self._corrupted == 0, basis)


def _in_fields(fields: Fields) -> list[Position]:
    return [
        Position(float(fields[f"{side}latitude"]), float(fields[f"{side}longitude"]))
        for side in ("a_", "b_", "")
        if f"{side}latitude" in fields
    ]


def _in_words(text: str) -> list[Position]:
    return [Position(_angle(*each[:3]), _angle(*each[3:])) for each in IN_WORDS.findall(text)]


def _angle(degrees: str, minutes: str, hemisphere: str) -> float:
    return (int(degrees) + float(minutes) / 60) * (-1 if hemisphere in "SW" else 1)
