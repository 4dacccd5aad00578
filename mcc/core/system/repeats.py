"""Recognises a message that has been here before, whatever its envelope."""

from datetime import datetime
from hashlib import blake2b

from mcc.core.state import Shelf
from mcc.core.turn import Turn
from mcc.values import value
from sid_formats import Message

_MOST_KEPT = 200


@value
class Sighting:
    fingerprint: str
    at: datetime


SIGHTINGS = Shelf("system_sightings", tuple[Sighting, ...])
"""The latest of each SIT number, so that a flood of one does not push out the others."""


def fingerprint(*texts: str) -> str:
    """Blind to case and spacing, which an MCC on the way may have changed."""
    plain = "".join("|".join(texts).upper().split())
    return blake2b(plain.encode(errors="replace"), digest_size=12).hexdigest()


def content(message: Message) -> str:
    return fingerprint(message.header.get("rest", "") + (message.text or ""))


def seen(turn: Turn, sit: int, mark: str) -> list[datetime]:
    known = turn.state.get(SIGHTINGS, str(sit)) or ()
    return [each.at for each in known if each.fingerprint == mark]


def remember(turn: Turn, sit: int, mark: str, at: datetime) -> None:
    known = turn.state.get(SIGHTINGS, str(sit)) or ()
    turn.state.put(SIGHTINGS, str(sit), (*known, Sighting(mark, at))[-_MOST_KEPT:])
