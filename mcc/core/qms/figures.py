"""The command that brings a day's figures to the core."""

from datetime import date
from typing import Literal

from mcc.core.command import Command, CommandError
from mcc.core.outcome import Decision
from mcc.core.qms.ratios import PARTS, Figure, Measure, Part
from mcc.core.turn import Turn

__all__ = ["PARTS", "Assess", "Figure", "Measure", "Part"]


class Assess(Command):
    """Assess one day's QMS figures. A nodal MCC's daemon submits this by itself."""

    command: Literal["qms-assess"] = "qms-assess"
    day: date
    """The last day of the period, which ends at 24:00 UTC."""
    part: Part
    figures: tuple[Figure, ...]

    def apply(self, turn: Turn) -> list[Decision]:
        raise CommandError("this MCC does not assess yet")
