"""The MCC status table (A.003 2.5.6), from the backups that this MCC has been told of."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime

from mcc.core.backup.commands import EndBackup, StartBackup
from mcc.core.centre import Centre
from mcc.core.state import ALL, BACKUPS, Backups, State
from mcc.monitoring.period import Period
from mcc.network.backups import Backup
from mcc.store.journal import Record


@dataclass(frozen=True, slots=True)
class MccStatus:
    mcc: str
    backed_up: bool
    comment: str
    last_change: datetime | None


def mccs_now(centre: Centre, state: State) -> list[MccStatus]:
    kept = state.get(BACKUPS, ALL) or Backups()
    return _statuses(centre, kept.active, dict(kept.released))


def mccs_at_end(period: Period) -> list[MccStatus]:
    """The state has only today's backups, so the commands are read again."""
    centre, until = period.centre, period.until
    duties: dict[tuple[str, bool], Backup] = {}
    ended: dict[str, datetime] = {}
    for record, command in commands(Period(centre, period.store, None, until)):
        if command == "start-backup":
            start = StartBackup.model_validate_json(record.text)
            area, role = start.duties != "nodal", start.duties != "area"
            by = start.backup or centre.name
            backup = Backup(start.mcc, by, record.processed_at, area, role)
            duties |= {(start.mcc, is_area): backup for is_area in {area, not role}}
        elif command == "end-backup":
            mcc = EndBackup.model_validate_json(record.text).mcc
            duties = {key: each for key, each in duties.items() if each.mcc != mcc}
            ended[mcc] = record.processed_at
    # A backup may be older than the archive.
    for each in (period.store.get(BACKUPS, ALL) or Backups()).active:
        if until is None or each.since < until:
            duties |= {(each.mcc, is_area): each for is_area in {each.area, not each.nodal_role}}
    return _statuses(centre, dict.fromkeys(duties.values()), ended)


def commands(period: Period) -> Iterator[tuple[Record, str]]:
    """Those that were carried out, with their names."""
    for record in period.records(kind="command"):
        if record.refusal is None:
            yield record, json.loads(record.text)["command"]


def _statuses(
    centre: Centre, backups: Iterable[Backup], ended: dict[str, datetime]
) -> list[MccStatus]:
    """This region's MCCs, and any other that is backed up."""
    active, mccs = list(backups), centre.network.mccs
    region = {name for name, its in mccs.items() if its.region == mccs[centre.name].region}
    statuses = []
    for name in sorted(region | {each.mcc for each in active}):
        its = [each for each in active if each.mcc == name]
        changed = max((each.since for each in its), default=ended.get(name))
        statuses.append(MccStatus(name, bool(its), "; ".join(map(_comment, its)), changed))
    return statuses


def _comment(backup: Backup) -> str:
    share = "" if backup.area else " of its nodal role"
    share = share if backup.nodal_role else " of its service area"
    return f"Temporary backup{share} by {backup.by}"
