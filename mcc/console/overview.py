"""How the MCC stands: what `/api/status` and `mcc status` show."""

from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Literal

from mcc.core.state import ALL, BACKUPS, DIVERSIONS, INSTRUCTIONS, Backups, Diversions
from mcc.daemon import Configuration
from mcc.daemon.health.status import Leadership, Traffic
from mcc.distribution.instructions import Circle, Instructions, Rectangle
from mcc.network.backups import Backup
from mcc.store import StoreError, StoreReader


@dataclass(frozen=True, slots=True)
class LinkState:
    name: str
    type: str
    up: bool
    last_received: datetime | None


@dataclass(frozen=True, slots=True)
class DestinationState:
    name: str
    waiting: int
    oldest_seconds: float
    link: str
    failing: bool
    held: bool
    instead: str | None


@dataclass(frozen=True, slots=True)
class BackupState:
    mcc: str
    by: str
    since: datetime
    duties: list[Literal["area", "nodal_role"]]


@dataclass(frozen=True, slots=True)
class Instruction:
    number: int
    kind: Literal["request", "suppress", "force"]
    hex_id: str | None
    to: str | None
    until: datetime
    area: str | None = None
    """In words."""


@dataclass(frozen=True, slots=True)
class Overview:
    mcc: str
    now: datetime
    ready: bool
    why_not_ready: str | None
    map_is_stand_in: bool
    leader: Leadership
    links: list[LinkState]
    destinations: list[DestinationState]
    backups: list[BackupState]
    instructions: list[Instruction]


def overview(
    configuration: Configuration,
    reader: StoreReader | None,
    leader: Leadership,
    why_not_ready: str | None,
    traffic: Traffic,
) -> Overview:
    """With no store to read, its lists are empty, and it is never `ready`."""
    now = datetime.now(UTC)
    try:
        if reader is None:
            raise StoreError("it does not answer")
        destinations = _destinations(configuration, reader, traffic, now)
        backups = [_backup(each) for each in (reader.get(BACKUPS, ALL) or Backups()).active]
        instructions = _instructions(reader.get(INSTRUCTIONS, ALL) or Instructions(), now)
    except StoreError as error:
        destinations, backups, instructions = [], [], []
        why_not_ready = why_not_ready or f"The store cannot be read: {error}."
    heard = {name: datetime.fromtimestamp(at, UTC) for name, at in traffic.last_received.items()}
    return Overview(
        mcc=configuration.core.name,
        now=now,
        ready=why_not_ready is None,
        why_not_ready=why_not_ready,
        map_is_stand_in=configuration.core.map_is_stand_in,
        leader=leader,
        links=[
            LinkState(name, its.type, traffic.link_up.get(name, False), heard.get(name))
            for name, its in configuration.wiring.links.items()
        ],
        destinations=destinations,
        backups=backups,
        instructions=instructions,
    )


def _destinations(
    configuration: Configuration, reader: StoreReader, traffic: Traffic, now: datetime
) -> list[DestinationState]:
    backlogs = {each.destination: each for each in reader.backlogs()}
    diversions = reader.get(DIVERSIONS, ALL) or Diversions()
    instead = {each.to: each.instead for each in diversions.active}
    return [
        DestinationState(
            name=name,
            waiting=its.waiting if (its := backlogs.get(name)) else 0,
            oldest_seconds=max((now - its.since).total_seconds(), 0) if its else 0,
            link=traffic.link_in_use.get(name) or configuration.wiring.links_to(name)[0],
            failing=name in traffic.failing,
            held=diversions.is_held(name),
            instead=instead.get(name),
        )
        for name in sorted({*backlogs, *instead, *traffic.link_in_use})
    ]


def _backup(backup: Backup) -> BackupState:
    state = BackupState(backup.mcc, backup.by, backup.since, [])
    if backup.area:
        state.duties.append("area")
    if backup.nodal_role:
        state.duties.append("nodal_role")
    return state


def _instructions(kept: Instructions, now: datetime) -> list[Instruction]:
    live = kept.keeping(lambda each: now < each.until)
    listed = [
        *(
            Instruction(its.number, "request", its.hex_id, its.to, its.until, _words(its.area))
            for its in live.requests
        ),
        *(
            Instruction(its.number, "suppress", its.hex_id, its.only_for, its.until)
            for its in live.suppressions
        ),
        *(Instruction(its.number, "force", its.hex_id, None, its.until) for its in live.forcings),
    ]
    return sorted(listed, key=lambda each: each.number)


def _words(area: Circle | Rectangle | None) -> str | None:
    if area is None:
        return None
    corners = [area.centre] if isinstance(area, Circle) else [area.corner, area.opposite]
    places = " to ".join(f"{its.latitude:g}, {its.longitude:g}" for its in corners)
    return f"{area.radius_nm:g} NM around {places}" if isinstance(area, Circle) else places
