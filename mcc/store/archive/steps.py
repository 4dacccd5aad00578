"""Reads decisions with their inputs and what they sent."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import Connection, Row, select

from mcc.core.outcome import Observation
from mcc.store.archive.records import (
    DeliveryState,
    ErrorEllipse,
    ReportedPosition,
    SentMessage,
    Step,
)
from mcc.store.decided import Decided, decided_on
from mcc.store.schema import inbox
from mcc.store.views import WITHDRAWN

Key = tuple[int, int]
"""A decision's inbox ID and place."""


def observation(details: Mapping[str, Any]) -> Observation | None:
    stored = details.get("observed")
    return Observation(*stored) if stored else None


def positions(seen: Observation | None) -> tuple[ReportedPosition, ...]:
    fixes: Sequence[Any] = seen.fixes if seen else ()
    return tuple(
        ReportedPosition(source, latitude, longitude, ErrorEllipse(*ellipse) if ellipse else None)
        for source, latitude, longitude, ellipse in fixes
    )


def delivery_state(delivered_at: datetime | None, link: str | None) -> DeliveryState:
    return "waiting" if delivered_at is None else "withdrawn" if link == WITHDRAWN else "delivered"


def read_steps(connection: Connection, keys: Sequence[Key]) -> list[tuple[Step, str | None]]:
    """Oldest first, each with its beacon message."""
    ids, wanted = sorted({inbox_id for inbox_id, _ in keys}), set(keys)
    decided = decided_on(connection, ids)
    envelope = ("id", "kind", "processed_at", "sender", "sit", "number", "text")
    inputs = select(*(inbox.c[name] for name in envelope)).where(inbox.c.id.in_(ids))
    return [
        _step(its_input, each)
        for its_input in connection.execute(inputs.order_by(inbox.c.id))
        for each in decided[its_input.id]
        if (its_input.id, each.row.place) in wanted
    ]


def _sent(row: Row[Any]) -> SentMessage:
    state = delivery_state(row.delivered_at, row.link)
    when, link = (row.delivered_at, row.link) if state == "delivered" else (None, None)
    return SentMessage(
        row.id, row.destination, row.sit, row.number, row.purpose, row.text, state, when, link
    )


def _step(its_input: Row[Any], decided: Decided) -> tuple[Step, str | None]:
    row = decided.row
    seen = observation(row.details)
    whole = seen if seen and seen.detected else None  # What is salvaged has no detection.
    step = Step(
        message_id=row.inbox_id,
        kind=its_input.kind,
        time=its_input.processed_at,
        sender=its_input.sender,
        sit=its_input.sit,
        number=its_input.number,
        text=its_input.text,
        hex_id=row.hex_id,
        source=whole.source if whole else None,
        system=whole.system if whole else None,
        detected=datetime.fromisoformat(whole.detected) if whole else None,
        input=row.input,
        status=row.status,
        action=row.action,
        flags=row.details["flags"],
        distances_km={
            name: km
            for name, km in row.details["distances_km"].items()
            if km is not None and km < float("inf")
        },
        reason=row.reason,
        warnings=tuple(row.details["warnings"]),
        positions=positions(seen),
        sent=tuple(map(_sent, decided.sent)),
        addressed=decided.addressed,
        cause=row.cause,
    )
    return step, seen.beacon_message if seen else None
