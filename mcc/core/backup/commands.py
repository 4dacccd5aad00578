"""The operator's commands that start and end a backup."""

from typing import Annotated, Literal

from pydantic import StringConstraints

from mcc.core.backup.announcements import announce
from mcc.core.backup.redirecting import Handover
from mcc.core.commands.base import Command, CommandError
from mcc.core.outcome import Decision
from mcc.core.state import ALL, BACKUPS, Backups
from mcc.core.turn import Turn
from mcc.network.backups import Backup
from mcc.values import replace

Name = Annotated[str, StringConstraints(to_upper=True, strip_whitespace=True)]


class StartBackup(Command):
    """Assume another MCC's duties, or record that a third MCC has. Routing changes at once."""

    command: Literal["start-backup"] = "start-backup"
    mcc: Name
    """The MCC that is out of service."""
    backup: Name | None = None
    """The MCC that stands in for it. By default, this one."""
    duties: Literal["all", "area", "nodal"] = "all"
    """Where two MCCs share a nodal MCC's work: its service area, or its nodal role."""

    def apply(self, turn: Turn) -> list[Decision]:
        mccs, here = turn.centre.network.mccs, turn.centre.name
        by = self.backup or here
        _require_mccs(turn, self.mcc, by)
        if self.duties != "all" and not mccs[self.mcc].is_nodal:
            raise CommandError(f"duties: {self.mcc} has no nodal role to share")
        new = Backup(self.mcc, by, turn.now, self.duties != "nodal", self.duties != "area")
        active = turn.backups.active
        if any(replace(each, since=turn.now) == new for each in active):
            raise CommandError(f"{by} already stands in for {self.mcc}")
        rest = (_less(each, new) if each.mcc == self.mcc else each for each in active)
        reason = f"{by} stands in for {self.mcc}."
        decisions = _change(turn, (*(e for e in rest if e.area or e.nodal_role), new), reason)
        if by not in mccs[self.mcc].backups:
            warning = f"A.001 5.3 does not name {by} as the backup of {self.mcc}."
            decisions[0] = replace(decisions[0], warnings=(warning,))
        return decisions


class EndBackup(Command):
    """Give an MCC its duties back, or record that it has them again."""

    command: Literal["end-backup"] = "end-backup"
    mcc: Name
    """The MCC that is in service again."""

    def apply(self, turn: Turn) -> list[Decision]:
        _require_mccs(turn, self.mcc)
        rest = tuple(each for each in turn.backups.active if each.mcc != self.mcc)
        if rest == turn.backups.active:
            raise CommandError(f"nobody stands in for {self.mcc}")
        return _change(turn, rest, f"{self.mcc} has its duties back.")


COMMANDS: tuple[type[Command], ...] = (StartBackup, EndBackup)


def _require_mccs(turn: Turn, *names: str) -> None:
    for name in names:
        if name not in turn.centre.network.mccs:
            raise CommandError(f"{name} is not one of {', '.join(turn.centre.network.mccs)}")


def _less(old: Backup, new: Backup) -> Backup:
    return replace(
        old, area=old.area and not new.area, nodal_role=old.nodal_role and not new.nodal_role
    )


def _change(turn: Turn, active: tuple[Backup, ...], reason: str) -> list[Decision]:
    before, old_router, here = turn.backups, turn.router, turn.centre.name
    try:
        turn.router = turn.centre.router(active)
    except ValueError as error:
        raise CommandError(str(error)) from None
    began = [
        each
        for each in active
        if each.by == here and each.since == turn.now and each not in before.active
    ]
    still_ours = {each.mcc for each in active if each.by == here}
    ended = [each for each in before.active if each.by == here and each.mcc not in still_ours]
    released = {**dict(before.released), **{each.mcc: turn.now for each in ended}}
    out = {each.mcc for each in active}
    turn.backups = Backups(active, tuple(item for item in released.items() if item[0] not in out))
    turn.state.put(BACKUPS, ALL, turn.backups)

    notices = [
        *(sent for each in began for sent in announce(turn, each, starting=True)),
        *(sent for each in ended for sent in announce(turn, each, starting=False)),
    ]
    return [Decision(f"{reason} (A.001 3.7.1)", tuple(notices)), *Handover(turn, old_router).run()]
