"""Takes what is old out of the archive, a few rows at a time.

The last row of the inbox, the outbox and the alarms always stays: the next ID follows from it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import ColumnElement, Connection, Table, delete, exists, func, select, tuple_

from mcc.core.alerts.solutions import KEPT_SOLUTIONS
from mcc.core.state import SITES, TEST_MESSAGES
from mcc.store.schema import alarms, catalogue, decisions, inbox, outbox, shelves, sites
from mcc.store.shelves import Slot

ROWS_A_STEP = 50


@dataclass(slots=True)
class Step:
    """What one short transaction did."""

    removed: int = 0
    resume_at: Any = None
    """None once the table has been gone through."""
    slots: tuple[Slot, ...] = ()
    """Of the state that was removed."""


Pruner = Callable[[Connection, datetime, Any], Step]
"""Takes the time before which rows are old, and the last step's `resume_at`."""


def _inputs(connection: Connection, before: datetime, resume_at: Any) -> Step:
    """Each goes with its decisions, messages and alarms.

    Newest first, so that the later messages of a file go before the row that holds the file.
    """
    place = (inbox.c.processed_at, inbox.c.id)
    # Two bounds would let the planner start at the wrong one.
    is_next = tuple_(*place) < (resume_at or (before, 0))
    page = connection.execute(
        select(*place, _is_needed(before))
        .where(is_next)
        .order_by(*(column.desc() for column in place))
        .limit(ROWS_A_STEP)
    ).all()
    old = [row_id for time, row_id, is_needed in page if time < before and not is_needed]
    part = inbox.alias("part")
    holds_a_kept_part = exists().where(
        part.c.raw_id == inbox.c.id, part.c.raw_id != part.c.id, part.c.id.not_in(old)
    )
    old = list(
        connection.scalars(select(inbox.c.id).where(inbox.c.id.in_(old), ~holds_a_kept_part))
    )
    if old:
        for table in (alarms, catalogue, outbox, decisions):
            connection.execute(delete(table).where(table.c.inbox_id.in_(old)))
        connection.execute(delete(inbox).where(inbox.c.id.in_(old)))
    return Step(len(old), tuple(page[-1][:2]) if len(page) == ROWS_A_STEP else None)


def _is_needed(before: datetime) -> ColumnElement[bool]:
    is_live = outbox.c.delivered_at.is_(None) | (outbox.c.delivered_at >= before)
    return (
        _is_last(inbox)
        | exists().where(outbox.c.inbox_id == inbox.c.id, is_live | _is_last(outbox))
        | exists().where(alarms.c.inbox_id == inbox.c.id, _is_last(alarms))
    )


def _is_last(table: Table) -> ColumnElement[bool]:
    return table.c.id == select(func.max(table.alias().c.id)).scalar_subquery()


def _alarms(connection: Connection, before: datetime, resume_at: Any) -> Step:
    """Those that belong to no input."""
    page = connection.execute(
        select(alarms.c.id, alarms.c.raised_at, _is_last(alarms))
        .where(alarms.c.inbox_id.is_(None), alarms.c.id > (resume_at or 0))
        .order_by(alarms.c.id)
        .limit(ROWS_A_STEP)
    ).all()
    if old := [row_id for row_id, time, is_last in page if time < before and not is_last]:
        connection.execute(delete(alarms).where(alarms.c.id.in_(old)))
    return Step(len(old), page[-1].id if len(page) == ROWS_A_STEP else None)


def _sites(connection: Connection, before: datetime, _resume_at: Any) -> Step:
    """By the index of times, so that the sites that stay cost nothing."""
    is_old, oldest_first = sites.c.changed_at < before, sites.c.changed_at
    query = select(sites.c.key).where(is_old).order_by(oldest_first).limit(ROWS_A_STEP)
    if old := list(connection.scalars(query)):
        connection.execute(delete(sites).where(sites.c.key.in_(old)))
        is_held = shelves.c.shelf == KEPT_SOLUTIONS.name
        connection.execute(delete(shelves).where(is_held, shelves.c.key.in_(old)))
    slots = tuple((shelf, key) for key in old for shelf in (SITES, KEPT_SOLUTIONS))
    return Step(len(old), old[-1] if len(old) == ROWS_A_STEP else None, slots)


def _test_messages(connection: Connection, before: datetime, _resume_at: Any) -> Step:
    is_one = shelves.c.shelf == TEST_MESSAGES.name
    query = select(shelves.c.key).where(is_one, shelves.c.changed_at < before).limit(ROWS_A_STEP)
    if old := list(connection.scalars(query)):
        connection.execute(delete(shelves).where(is_one, shelves.c.key.in_(old)))
    slots = tuple((TEST_MESSAGES, key) for key in old)
    return Step(len(old), old[-1] if len(old) == ROWS_A_STEP else None, slots)


PRUNERS: dict[str, Pruner] = {
    "inbox": _inputs,
    "alarms": _alarms,
    "sites": _sites,
    "test_messages": _test_messages,
}
