"""Reads decisions back, each with the messages that it sent."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any, NamedTuple

from sqlalchemy import Connection, Row, select

from mcc.core.outcome import Decision, Outgoing, Purpose
from mcc.store.schema import decisions, outbox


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
        )


def decided_on(connection: Connection, inbox_ids: Collection[int]) -> dict[int, list[Decided]]:
    """By inbox ID, in the order decided. An input that has just been pruned has an empty list."""
    sent = defaultdict(list)
    its_outbox = select(outbox).where(outbox.c.inbox_id.in_(inbox_ids))
    # Sorted here, so that no database prefers walking its key to the index on `inbox_id`.
    for row in sorted(connection.execute(its_outbox), key=lambda row: row.id):
        sent[row.inbox_id, row.decision].append(row)
    found: dict[int, list[Decided]] = {inbox_id: [] for inbox_id in inbox_ids}
    its_decisions = select(decisions).where(decisions.c.inbox_id.in_(inbox_ids))
    for row in connection.execute(its_decisions.order_by(*decisions.primary_key)):
        found[row.inbox_id].append(Decided(row, sent[row.inbox_id, row.place]))
    return found
