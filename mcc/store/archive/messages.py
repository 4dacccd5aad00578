"""Finds messages through the catalogue, and only then reads the wide tables."""

from dataclasses import fields
from typing import Any

from sqlalchemy import ColumnElement, Connection, Row, select

from mcc.store.archive.filters import KEY, Search, conditions
from mcc.store.archive.records import Direction, Found, FoundMessage, WholeMessage
from mcc.store.archive.steps import positions, read_steps
from mcc.store.decisions import cause_column, delivery_state, observation
from mcc.store.schema import catalogue, decisions, inbox, outbox

LARGEST_ID = 2**63 - 1


def find(connection: Connection, search: Search) -> Found:
    rows = _rows(connection, conditions(search), search.limit + 1)
    page = rows[: search.limit]
    if len(rows) == len(page):
        return Found(tuple(map(_found, page)), None)
    last = page[-1]
    return Found(tuple(map(_found, page)), f"{last.inbox_id}.{last.outbox_id}.{last.place}")


def whole(connection: Connection, direction: Direction, message_id: int) -> WholeMessage | None:
    if direction not in ("in", "out") or not 0 < message_id <= LARGEST_ID:
        return None
    inbox_id, outbox_id = message_id, 0
    if direction == "out":
        its_input = select(outbox.c.inbox_id).where(outbox.c.id == message_id)
        inbox_id, outbox_id = connection.scalar(its_input) or 0, message_id
    is_it = [catalogue.c.inbox_id == inbox_id, catalogue.c.outbox_id == outbox_id]
    rows = _rows(connection, is_it, None)
    steps = [step for step, _ in read_steps(connection, [(inbox_id, row.place) for row in rows])]
    if not steps:
        return None
    found = _found(rows[-1])
    text, link, delivered_at = steps[0].text, rows[-1].came_by, None
    for sent in steps[0].sent:
        if sent.id == outbox_id:
            text, link, delivered_at = sent.text, sent.link, sent.delivered_at
    listed = {each.name: getattr(found, each.name) for each in fields(found)}
    return WholeMessage(
        **listed, text=text, link=link, delivered_at=delivered_at, decisions=tuple(steps)
    )


def _rows(
    connection: Connection, where: list[ColumnElement[bool]], limit: int | None
) -> list[Row[Any]]:
    newest_first = (column.desc() for column in KEY)
    page = select(catalogue).where(*where).order_by(*newest_first).limit(limit).subquery()
    decided = (decisions.c.inbox_id == page.c.inbox_id) & (decisions.c.place == page.c.place)
    query = (
        select(page, decisions.c.action, decisions.c.reason, decisions.c.details, inbox.c.refusal)
        .add_columns(inbox.c.link.label("came_by"), outbox.c.delivered_at, outbox.c.link)
        .add_columns(cause_column(connection))
        .join_from(page, decisions, decided)
        .join(inbox, inbox.c.id == page.c.inbox_id)
        .outerjoin(outbox, outbox.c.id == page.c.outbox_id)
        .order_by(*(page.c[column.name].desc() for column in KEY))
    )
    return list(connection.execute(query))


def _found(row: Row[Any]) -> FoundMessage:
    seen, is_sent = observation(row.details), bool(row.outbox_id)
    return FoundMessage(
        direction="out" if is_sent else "in",
        id=row.outbox_id or row.inbox_id,
        time=row.time,
        sit=row.sit,
        sender=row.sender,
        destination=row.destination,
        number=row.number,
        hex_id=row.hex_id,
        kind=row.kind,
        country_code=row.country_code,
        vessel=seen.vessel if seen else None,
        action=row.action,
        reason=row.reason,
        refusal=None if is_sent else row.refusal,
        state=delivery_state(row.delivered_at, row.link) if is_sent else None,
        positions=positions(seen),
        cause=row.cause,
    )
