"""Reads decisions with their inputs and what they sent."""

import math
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import Connection, Row, select

from mcc.core.outcome import Observation
from mcc.store.archive.records import (
    ErrorEllipse,
    ReportedPosition,
    SentMessage,
    Step,
)
from mcc.store.decisions import Output, Verdict, decided_on, observation
from mcc.store.schema import inbox

Key = tuple[int, int]
"""A decision's inbox ID and place."""


def positions(seen: Observation | None) -> tuple[ReportedPosition, ...]:
    fixes: Sequence[Any] = seen.fixes if seen else ()
    return tuple(
        ReportedPosition(source, latitude, longitude, ErrorEllipse(*ellipse) if ellipse else None)
        for source, latitude, longitude, ellipse in fixes
    )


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
        if (its_input.id, each.place) in wanted
    ]


def _sent(it: Output) -> SentMessage:
    link = it.link if it.state == "delivered" else None
    return SentMessage(
        it.id, it.to, it.sit, it.number, it.purpose, it.text, it.state, it.delivered_at, link
    )


def _step(its_input: Row[Any], verdict: Verdict) -> tuple[Step, str | None]:
    decision, seen = verdict.as_decision(), observation(verdict.details)
    whole = seen if seen and seen.detected else None  # What is salvaged has no detection.
    distances = decision.distances_km.items()
    step = Step(
        message_id=its_input.id,
        kind=its_input.kind,
        time=its_input.processed_at,
        sender=its_input.sender,
        sit=its_input.sit,
        number=its_input.number,
        text=its_input.text,
        hex_id=decision.hex_id,
        source=whole.source if whole else None,
        system=whole.system if whole else None,
        detected=datetime.fromisoformat(whole.detected) if whole else None,
        input=decision.input,
        status=decision.status,
        action=decision.action,
        flags=decision.flags,
        distances_km={name: km for name, km in distances if km is not None and km < math.inf},
        reason=decision.reason,
        warnings=decision.warnings,
        positions=positions(seen),
        sent=tuple(map(_sent, verdict.sent)),
        addressed=decision.addressed,
        cause=verdict.cause,
    )
    return step, seen.beacon_message if seen else None
