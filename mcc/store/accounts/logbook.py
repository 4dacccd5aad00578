"""Who did what, when and why; and the alarms, with who acknowledged them."""

import json
from collections.abc import Collection
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, NamedTuple

from sqlalchemy import Connection, Row, func, literal, select

from mcc.store.accounts.access import Access, insert_if_new
from mcc.store.schema import (
    IS_OPERATORS_COMMAND,
    AnyText,
    UtcTime,
    acknowledgements,
    alarms,
    audit,
    inbox,
)

DETAIL_CHARACTERS = 300


class Actor(NamedTuple):
    by: str
    why: str = ""


@dataclass(frozen=True, slots=True)
class Action:
    at: datetime
    by: str
    action: str
    detail: str
    why: str
    refusal: str | None = None
    message_id: int | None = None
    """Of a command, in the inbox."""


@dataclass(frozen=True, slots=True)
class Acknowledgement:
    by: str
    at: datetime
    why: str


@dataclass(frozen=True, slots=True)
class RaisedAlarm:
    id: int
    raised_at: datetime
    kind: str
    text: str
    message_id: int | None
    acknowledged: Acknowledgement | None


@dataclass(frozen=True, slots=True)
class AlarmList:
    total: int
    alarms: list[RaisedAlarm]


def record(connection: Connection, actor: Actor, action: str, detail: str) -> None:
    values = {"at": datetime.now(UTC), "action": action, "detail": detail, **actor._asdict()}
    connection.execute(audit.insert(), values)


class Logbook:
    """Raises `StoreError`."""

    def __init__(self, access: Access) -> None:
        self._access = access

    def actions(self, limit: int, before: datetime | None = None) -> list[Action]:
        """The latest first. Those of one instant stay together, so that paging skips none."""
        with self._access.transaction() as connection:
            found: list[Action] = []
            for time, query, read in (
                (audit.c.at, select(audit), _noted),
                (inbox.c.processed_at, select(inbox).where(IS_OPERATORS_COMMAND), _command),
            ):
                page = query.where(time < before) if before else query
                found += map(read, connection.execute(page.order_by(time.desc()).limit(limit)))
        found.sort(key=lambda each: each.at, reverse=True)
        return found[:limit] + [each for each in found[limit:] if each.at == found[limit - 1].at]

    def alarms(self, *, only_open: bool, limit: int) -> AlarmList:
        """The latest first."""
        query = select(alarms, acknowledgements).outerjoin_from(alarms, acknowledgements)
        if only_open:
            query = query.where(acknowledgements.c.alarm_id.is_(None))
        with self._access.transaction() as connection:
            rows = connection.execute(query.order_by(alarms.c.id.desc()).limit(limit)).all()
            total = connection.scalar(select(func.count()).select_from(query.subquery()))
        return AlarmList(total or 0, [_alarm(row) for row in rows])

    def acknowledge(self, ids: Collection[int], actor: Actor) -> list[int]:
        """Returns those that were open. Raises `LookupError`, to no effect, for an unknown one."""
        wanted = alarms.c.id.in_(ids)
        with self._access.transaction() as connection:
            known = connection.scalars(select(alarms.c.id).where(wanted))
            if unknown := set(ids).difference(known):
                raise LookupError(f"there is no alarm {_listed(unknown)}")
            now = literal(datetime.now(UTC), UtcTime)
            rows = select(alarms.c.id, now, *(literal(each, AnyText) for each in actor))
            statement = insert_if_new(connection, acknowledgements).from_select(
                ["alarm_id", "at", "by", "why"], rows.where(wanted)
            )
            done = sorted(connection.scalars(statement.returning(acknowledgements.c.alarm_id)))
            if done:
                record(connection, actor, "acknowledge", f"alarms {_listed(done)}")
        return done


def _listed(ids: Collection[int]) -> str:
    return ", ".join(map(str, sorted(ids)))


def _alarm(row: Row[Any]) -> RaisedAlarm:
    acknowledged = Acknowledgement(row.by, row.at, row.why) if row.at else None
    return RaisedAlarm(row.id, row.raised_at, row.kind, row.text, row.inbox_id, acknowledged)


def _noted(row: Row[Any]) -> Action:
    return Action(row.at, row.by, row.action, row.detail, row.why)


def _command(row: Row[Any]) -> Action:
    """A file that was refused may hold anything."""
    try:
        fields = {**json.loads(row.text)}
    except (ValueError, TypeError, RecursionError):
        fields = {"text": row.text}
    by, name, why = (_plain(fields.pop(key, "")) for key in ("by", "command", "why"))
    detail = " ".join(f"{key}={_plain(value)}" for key, value in fields.items())
    return Action(row.processed_at, by, name, detail[:DETAIL_CHARACTERS], why, row.refusal, row.id)


def _plain(value: object) -> str:
    text = value if isinstance(value, str) else json.dumps(value)
    return text.encode(errors="backslashreplace").decode()
