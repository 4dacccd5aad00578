"""Reads decisions back, each with the messages that it sent."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import datetime
from importlib import import_module
from typing import Any, Literal

from sqlalchemy import ColumnElement, Connection, Row, select, text

from mcc.core.outcome import Decision, Observation, Outgoing, Purpose
from mcc.distribution.addressing.record import Addressee, Obstacle
from mcc.distribution.causes import Cause
from mcc.store.schema import decisions, outbox
from mcc.store.shelf_queries import WITHDRAWN

# A daemon of a later release may have stored a code that this one lacks.
_CAUSES: dict[str | None, Cause] = {cause.value: cause for cause in Cause}
_BUT_THE_CAUSE = [column for column in decisions.c if column.name != "cause"]


DeliveryState = Literal["waiting", "delivered", "withdrawn"]


def delivery_state(delivered_at: datetime | None, link: str | None) -> DeliveryState:
    return "waiting" if delivered_at is None else "withdrawn" if link == WITHDRAWN else "delivered"


def observation(details: Mapping[str, Any]) -> Observation | None:
    stored = details.get("observed")
    return Observation(*stored) if stored else None


@dataclass(frozen=True, slots=True)
class Output:
    """A message that a decision sent."""

    id: int
    to: str
    sit: int
    number: int
    purpose: str
    text: str
    state: DeliveryState
    delivered_at: datetime | None
    """None while it waits, and if it was withdrawn."""
    link: str | None


@dataclass(frozen=True, slots=True)
class Verdict:
    """A decision as it is stored: a row of `decisions`, and its messages in the order sent."""

    inbox_id: int
    place: int
    solution: int | None
    hex_id: str | None
    site: int | None
    input: str | None
    status: str | None
    action: str | None
    reason: str
    cause: str | None
    details: Mapping[str, Any]
    sent: tuple[Output, ...]

    def as_decision(self) -> Decision:
        return Decision(
            self.reason,
            tuple(Outgoing(m.to, m.sit, m.number, Purpose(m.purpose), m.text) for m in self.sent),
            self.solution,
            self.hex_id,
            self.site,
            self.input,
            self.status,
            self.action,
            self.details["flags"],
            self.details["distances_km"],
            tuple(self.details["warnings"]),
            cause=_CAUSES.get(self.cause),
            addressed=tuple(
                Addressee(authority, purpose, way, via, cause and Obstacle(cause))
                for authority, purpose, way, via, cause in self.details.get("addressed", ())
            ),
        )


def cause_column(connection: Connection) -> ColumnElement[str]:
    """Only a daemon migrates a store, so a reader may meet one that lacks the column."""
    if connection.scalar(text("SELECT version_num FROM alembic_version")) >= "0007":
        return decisions.c.cause
    migration = import_module("mcc.store.migrations.versions.0007_causes")
    derived: ColumnElement[str] = migration.cause_from_wording(decisions).label("cause")
    return derived


def decided_on(connection: Connection, inbox_ids: Collection[int]) -> dict[int, list[Verdict]]:
    """By inbox ID, in the order decided. An input that has just been pruned has an empty list."""
    sent = defaultdict(list)
    its_outbox = select(outbox).where(outbox.c.inbox_id.in_(inbox_ids))
    # Sorted here, so that no database prefers walking its key to the index on `inbox_id`.
    for row in sorted(connection.execute(its_outbox), key=lambda row: row.id):
        sent[row.inbox_id, row.decision].append(_output(row))
    found: dict[int, list[Verdict]] = {inbox_id: [] for inbox_id in inbox_ids}
    columns = *_BUT_THE_CAUSE, cause_column(connection)
    its_decisions = select(*columns).where(decisions.c.inbox_id.in_(inbox_ids))
    for row in connection.execute(its_decisions.order_by(*decisions.primary_key)):
        outputs = tuple(sent[row.inbox_id, row.place])
        found[row.inbox_id].append(Verdict(**row._asdict(), sent=outputs))
    return found


def _output(row: Row[Any]) -> Output:
    state = delivery_state(row.delivered_at, row.link)
    when = row.delivered_at if state == "delivered" else None
    return Output(
        row.id, row.destination, row.sit, row.number, row.purpose, row.text, state, when, row.link
    )
