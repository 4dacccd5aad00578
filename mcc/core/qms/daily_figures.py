"""The command that brings a day's figures to the core."""

import re
from datetime import UTC, date
from typing import Literal

from mcc.core.commands.base import Command, CommandError
from mcc.core.outcome import Decision
from mcc.core.qms.advancing import advance
from mcc.core.qms.announcing import announce
from mcc.core.qms.days import DAY, DUE_AFTER_MIDNIGHT, end_of
from mcc.core.qms.ratios import PARTS, Figure, Measure, Part
from mcc.core.qms.standing import ASSESSED, DAYS_KEPT, HISTORY, Assessed, Day, History, Standing
from mcc.core.turn import Turn
from mcc.values import replace

__all__ = ["PARTS", "Assess", "Figure", "Measure", "Part"]


class Assess(Command):
    """Assess one day's QMS figures. A nodal MCC's daemon submits this by itself."""

    command: Literal["qms-assess"] = "qms-assess"
    day: date
    """The last day of the period, which ends at 24:00 UTC."""
    part: Part
    """One of leo, geo and meo."""
    figures: tuple[Figure, ...]
    """A JSON list. Each has lut, measure, good, total, and perhaps satellite, beacon, sample."""

    def apply(self, turn: Turn) -> list[Decision]:
        self._check(turn)
        what = f"{self.part.upper()}SAR quality for {self.day}"
        last = turn.state.get(ASSESSED, self.part)
        if last and self.day <= last.day:
            return [Decision(f"{what} changes nothing: the days to {last.day} are assessed.")]

        before, settings = last.standings if last else (), turn.centre.settings.qms
        standings = advance(before, self.part, self.day, self.figures, settings)
        for standing in standings:
            _add_to_history(turn, standing)
        next_is_due = end_of(self.day + DAY) + DUE_AFTER_MIDNIGHT[self.part]
        if turn.now >= next_is_due:
            decisions = [Decision(f"{what} is caught up. The latest day announces any change.")]
        else:
            notices = announce(turn, self.day, standings)
            decisions = [Decision(f"{what} is assessed (A.003 2.5)."), *notices]
            standings = [replace(each, announced=each.status) for each in standings]
        turn.state.put(ASSESSED, self.part, Assessed(self.day, turn.now, tuple(standings)))
        return decisions

    def _check(self, turn: Turn) -> None:
        here = turn.centre.network.mccs[turn.centre.name]
        if not here.is_nodal:
            raise CommandError(f"only a nodal MCC assesses LUTs, and {here.name}'s is {here.nodal}")
        if self.day >= turn.now.astimezone(UTC).date():
            raise CommandError("day: it has not ended")
        seen = set()
        for index, figure in enumerate(self.figures):
            identity = (figure.lut, figure.satellite, figure.beacon, figure.measure)
            fault = "it is given twice" if identity in seen else _fault(figure, self.part)
            if fault:
                raise CommandError(f"figures.{index}: {fault}")
            seen.add(identity)


def _fault(figure: Figure, part: Part) -> str | None:
    if not re.fullmatch("[0-9]{4}", figure.lut):
        return "expected a LUT's four digits"
    if not figure.measure.startswith(part):
        return f"{figure.measure} is no measure of the part {part}"
    if part == "meo" and figure.satellite is not None:
        return "a MEOLUT's figure has no satellite"
    if part != "meo" and not 0 < (figure.satellite or 0) < 1000:
        return "expected a satellite from 1 to 999"
    if not 0 <= figure.good <= figure.total or (figure.sample or 0) < 0:
        return "expected good from 0 to total, and no negative sample"
    return None


def _add_to_history(turn: Turn, standing: Standing) -> None:
    figures = tuple(each.figure for each in standing.components if each.figure.beacon is None)
    earlier = (turn.state.get(HISTORY, standing.key) or History()).days
    kept = (each for each in earlier if (standing.day - each.day).days < DAYS_KEPT)
    today = Day(standing.day, standing.status, standing.mark, figures)
    turn.state.put(HISTORY, standing.key, History((*kept, today)))


COMMANDS: tuple[type[Command], ...] = (Assess,)
