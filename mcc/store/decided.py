"""Reads decisions back, each with the messages that it sent."""

from collections import defaultdict
from collections.abc import Collection
from importlib import import_module
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, Row, select, text

from mcc.core.outcome import Decision, Outgoing, Purpose
from mcc.distribution.addressing.record import Addressed, Obstacle
from mcc.distribution.causes import Cause
from mcc.store.schema import decisions, outbox

# A daemon of a later release may have stored a code that this one lacks.
_CAUSES = {cause.value: cause for cause in Cause}
_BUT_THE_CAUSE = [column for column in decisions.c if column.name != "cause"]


class Decided(NamedTuple):
    row: Row[Any]
    """Of `decisions`."""
    sent: list[Row[Any]]
    """Of `outbox`, in the order sent."""

    def as_decision(self) -> Decision:
        row = self.row
        return Decision(
            row.reason,
            tuple(
                Outgoing(each.destination, each.sit, each.number, Purpose(each.purpose), each.text)
                for each in self.sent
            ),
            row.solution,
            row.hex_id,
            row.site,
            row.input,
            row.status,
            row.action,
            row.details["flags"],
            row.details["distances_km"],
            tuple(row.details["warnings"]),
            cause=_CAUSES.get(row.cause),
            addressed=self.addressed,
        )

    @property
    def addressed(self) -> tuple[Addressed, ...]:
        return tuple(
            Addressed(authority, purpose, way, via, cause and Obstacle(cause))
            for authority, purpose, way, via, cause in self.row.details.get("addressed", ())
        )


def cause_column(connection: Connection) -> ColumnElement[str]:
    """Only a daemon migrates a store, so a reader may meet one that lacks the column."""
    if connection.scalar(text("SELECT version_num FROM alembic_version")) >= "0007":
        return decisions.c.cause
    migration = import_module("mcc.store.migrations.versions.0007_causes")
    derived: ColumnElement[str] = migration.cause_from_wording(decisions).label("cause")
    return derived


def decided_on(connection: Connection, inbox_ids: Collection[int]) -> dict[int, list[Decided]]:
    """By inbox ID, in the order decided. An input that has just been pruned has an empty list."""
    sent = defaultdict(list)
    its_outbox = select(outbox).where(outbox.c.inbox_id.in_(inbox_ids))
    # Sorted here, so that no database prefers walking its key to the index on `inbox_id`.
    for row in sorted(connection.execute(its_outbox), key=lambda row: row.id):
        sent[row.inbox_id, row.decision].append(row)
    found: dict[int, list[Decided]] = {inbox_id: [] for inbox_id in inbox_ids}
    columns = *_BUT_THE_CAUSE, cause_column(connection)
    its_decisions = select(*columns).where(decisions.c.inbox_id.in_(inbox_ids))
    for row in connection.execute(its_decisions.order_by(*decisions.primary_key)):
        found[row.inbox_id].append(Decided(row, sent[row.inbox_id, row.place]))
    return found
