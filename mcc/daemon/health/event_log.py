"""Logs what has happened, and counts it for the metrics."""

import time
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from typing import Protocol

import structlog

from mcc.core import Outcome
from mcc.links import Parcel
from mcc.store import Entry

log = structlog.get_logger()

ALARM_KINDS = (
    "anomaly",
    "beacon_fault",
    "clock_jump",
    "commands_down",
    "counter_restarted",
    "delivery_failed",
    "disk_full",
    "disk_low",
    "footprint",
    "format_errors",
    "gap",
    "input_rejected",
    "interferer",
    "link_down",
    "link_switched",
    "lut_quality",
    "lut_silent",
    "misrouted",
    "nobody_told",
    "reference_position",
    "narrative",
    "notice",
    "old_data",
    "qms",
    "qms_failed",
    "refused",
    "registration",
    "reload_failed",
    "set_aside",
    "site_unreadable",
    "spoc_test",
    "state_unreadable",
    "status",
    "store_unavailable",
    "tac_data",
    "takeover",
    "timer_dropped",
    "timing",
    "undeliverable",
    "undelivered",
    "unhandled",
    "wrong_sender",
)
"""Counted from zero, since Prometheus sees no increase in a series that is born at one."""

BOUNDS_SECONDS = (0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1.0, 2.5, 10.0, 60.0)


class Listener(Protocol):
    """Is told of what has been committed. It must return at once, and never raise."""

    def decided(self, entry: Entry, outcome: Outcome) -> None: ...

    def delivered(self, destination: str, parcels: Sequence[Parcel]) -> None: ...


class EventLog:
    """Only the event loop writes its counts. Another thread may copy them, and takes no lock."""

    def __init__(self) -> None:
        self.received: Counter[str] = Counter()
        self.last_received: dict[str, float] = {}
        self.refused = 0
        self.decisions: Counter[str] = Counter()
        self.deliveries: Counter[str] = Counter()
        self.alarms = Counter(dict.fromkeys(ALARM_KINDS, 0))
        self.processing = [0] * (len(BOUNDS_SECONDS) + 1)
        """Messages by the first bound that their time did not exceed."""
        self.processing_seconds = 0.0
        self.listener: Listener | None = None

    def accepted(self, link: str, count: int, seconds: float) -> None:
        self.last_received[link] = time.time()
        self.processing[bisect_left(BOUNDS_SECONDS, seconds)] += count
        self.processing_seconds += count * seconds

    def duplicate(self, entry: Entry) -> None:
        log.info("duplicate", link=entry.link, origin=entry.origin)

    def alarm(self, kind: str, text: str, inbox_id: int | None = None) -> None:
        self.alarms[kind] += 1
        log.error("alarm", kind=kind, text=text, inbox=inbox_id)

    def delivered(self, destination: str, link: str, parcels: Sequence[Parcel]) -> None:
        self.deliveries[destination] += len(parcels)
        numbers = [parcel.number for parcel in parcels]
        log.info("delivered", to=destination, link=link, numbers=numbers)
        if self.listener:
            self.listener.delivered(destination, parcels)

    def decided(self, inbox_id: int, entry: Entry, outcome: Outcome) -> None:
        if self.listener:
            self.listener.decided(entry, outcome)
        if entry.kind == "message":
            self.received[entry.link] += 1
            self.refused += bool(outcome.refusal)
        if reason := outcome.refusal:
            log.warning(
                "refused", inbox=inbox_id, link=entry.link, origin=entry.origin, reason=reason
            )
        for decision in outcome.decisions:
            self.decisions[decision.action or "none"] += 1
            log.info(
                "decided",
                inbox=inbox_id,
                origin=entry.origin,
                hex_id=decision.hex_id,
                input=decision.input,
                status=decision.status,
                action=decision.action,
                cause=decision.cause and decision.cause.value,
                reason=decision.reason,
                sent=[
                    {
                        "to": sent.to,
                        "sit": sent.sit,
                        "purpose": str(sent.purpose),
                        "number": sent.number,
                    }
                    for sent in decision.sent
                ],
                **({"warnings": decision.warnings} if decision.warnings else {}),
            )
