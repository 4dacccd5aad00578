"""What was done and seen, and when."""

from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from typing import NamedTuple

from mcc.drills.local_daemon import Event

_WORDING = {
    "ready": "Ready, as process {pid}.",
    "standby": "Stands by.",
    "leading": "Leads, in epoch {epoch}.",
    "store_available": "The store answers again.",
    "alarm": "Alarm {kind}: {text}",
    "delivery_resumed": "Delivery to {to} resumed, by {link}.",
    "link_restored": "Messages for {to} are back on {link}.",
}


class Entry(NamedTuple):
    at: datetime
    who: str
    text: str


def noted(text: str) -> Entry:
    return Entry(datetime.now(UTC), "Drill", text)


def from_log(who: str, events: Iterable[Event]) -> Iterator[Entry]:
    """What a daemon's operator would have seen. It explains the count, and is no part of it."""
    for event in events:
        wording = _WORDING.get(event["event"])
        if event["event"] == "decided" and event["reason"].startswith("Retransmitted"):
            wording = "{reason}"
        if wording:
            yield Entry(datetime.fromisoformat(event["timestamp"]), who, wording.format(**event))
