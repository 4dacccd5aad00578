"""Suppresses and resumes a LUT's Doppler or DOA positions (A.003 2.5.4.2, 2.5.4.3, 2.5.5.2)."""

from collections.abc import Sequence
from typing import Annotated, Literal

from pydantic import Field

from mcc.core.commands.base import Command, CommandError
from mcc.core.outcome import Decision, Outgoing, Purpose
from mcc.core.qms import lut_names
from mcc.core.qms.standing import SUPPRESSIONS, Suppression, Suppressions, suppressions
from mcc.core.state import ALL
from mcc.core.turn import Turn
from mcc.messages.sit_numbers import NARRATIVE_SIT

Source = tuple[str, int | None]
"""A LUT and, for a LEOLUT, perhaps one satellite."""


def suppress(turn: Turn, lut: str, satellite: int | None, reason: str) -> None:
    active = suppressions(turn.state).active
    if all((each.lut, each.satellite) != (lut, satellite) for each in active):
        _keep(turn, (*active, Suppression(lut, satellite, turn.now, reason)))


def resume(turn: Turn, lut: str, satellite: int | None) -> None:
    """With no satellite, for every one."""
    active = suppressions(turn.state).active
    _keep(turn, [e for e in active if e.lut != lut or satellite not in (None, e.satellite)])


def tell_nodal_mcc(turn: Turn, sources: Sequence[Source]) -> tuple[Outgoing, ...]:
    """Says how each now stands. Annex D has no template for it."""
    centre, nodal = turn.centre, turn.router.nodal_of(turn.centre.name)
    if turn.next_hop(nodal) == centre.name:
        return ()
    lines = [f"FROM: {centre.name}", f"TO: {nodal}", "SUBJECT: QMS SUPPRESSION OF LOCATION DATA"]
    for lut, satellite in sources:
        name = lut_names.name_and_id(centre, lut)
        if satellite:
            data = f"DOPPLER SOLUTION DATA FOR LEOLUT {name} AND SATELLITE {satellite:03}"
        elif (own := centre.settings.luts.get(lut)) and own.kind == "leolut":
            data = f"DOPPLER SOLUTION DATA FOR LEOLUT {name} AND ALL SATELLITES"
        else:
            data = f"DOA SOLUTION DATA FOR MEOLUT {name}"
        if suppressions(turn.state).covering(lut, satellite):
            lines.append(f"{data} IS BEING SUPPRESSED, EXCEPT FOR QMS DATA.")
        else:
            lines.append(f"{data} IS NO LONGER BEING SUPPRESSED. DISTRIBUTION HAS RESUMED.")
    return (turn.send_towards(nodal, NARRATIVE_SIT, Purpose.QMS, "\n".join((*lines, "REGARDS"))),)


class _ByHand(Command):
    lut: Annotated[str, Field(pattern=r"^[0-9]{4}$", coerce_numbers_to_str=True)]
    """Its four digits, as in MF 11."""
    satellite: Annotated[int, Field(ge=1, le=199)] | None = None
    """For a LEOLUT, a satellite's number in MF 6. By default, every satellite."""
    tell_nodal: bool = False
    """Tell the nodal MCC by SIT 915, as its QMS notice asks."""

    def _done(self, turn: Turn, state: str) -> list[Decision]:
        sent = tell_nodal_mcc(turn, [(self.lut, self.satellite)]) if self.tell_nodal else ()
        source = lut_names.described(self.lut, self.satellite)
        return [Decision(f"The Doppler or DOA positions of {source} are {state}.", sent)]


class SuppressPositions(_ByHand):
    """Stop using a LUT's Doppler or DOA positions. Its beacon messages are still distributed."""

    command: Literal["suppress-positions"] = "suppress-positions"

    def apply(self, turn: Turn) -> list[Decision]:
        known = turn.centre.settings.luts.get(self.lut)
        if self.satellite and known and known.kind == "meolut":
            raise CommandError("satellite: a MEOLUT's positions are suppressed for all or none")
        suppress(turn, self.lut, self.satellite, "the operator has ordered it (A.003 2.5)")
        return self._done(turn, "suppressed")


class ResumePositions(_ByHand):
    """Use a LUT's Doppler or DOA positions again, whatever suppressed them."""

    command: Literal["resume-positions"] = "resume-positions"

    def apply(self, turn: Turn) -> list[Decision]:
        before = suppressions(turn.state)
        resume(turn, self.lut, self.satellite)
        after = suppressions(turn.state)
        if after.covering(self.lut, self.satellite):
            raise CommandError(f"satellite: LUT {self.lut} is suppressed for all; leave it out")
        if after == before:
            raise CommandError(f"{lut_names.described(self.lut, self.satellite)} is not suppressed")
        return self._done(turn, "used again")


def _keep(turn: Turn, active: Sequence[Suppression]) -> None:
    turn.state.put(SUPPRESSIONS, ALL, Suppressions(tuple(active)) if active else None)


COMMANDS: tuple[type[Command], ...] = (SuppressPositions, ResumePositions)
