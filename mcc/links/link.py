"""What every transport offers, and what it is given."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import NoReturn, Protocol


@dataclass(frozen=True, slots=True)
class Arrival:
    """A file or payload as it came."""

    origin: str
    """Its file name or topic."""
    data: bytes
    received_at: datetime
    fault: str | None = None
    """Why it cannot be processed, if the link can already tell."""
    senders: frozenset[str] | None = None
    """The IDs that its account may speak for. None allows any."""


@dataclass(frozen=True, slots=True)
class Parcel:
    """A numbered message on its way out. Its lines end in LF."""

    id: int
    number: int
    text: str
    sit: int = 915
    urgent: bool = False
    """It is about a beacon in distress."""
    geojson: str | None = None
    """The same alert as a FeatureCollection. Only a SIT 185 has one."""

    def encode(self, line_end: bytes) -> bytes:
        return self.text.encode().replace(b"\n", line_end)


class LinkError(Exception):
    """The link does not work at present. `delivered` got through all the same."""

    def __init__(self, problem: str, delivered: Sequence[Parcel] = ()) -> None:
        super().__init__(problem)
        self.delivered = delivered


class Intake(Protocol):
    """The daemon, as a link sees it."""

    def opened(self) -> None:
        """The link is taking input."""

    async def accept(self, arrivals: Sequence[Arrival]) -> None:
        """Returns once they are on disk. Only then may the link acknowledge them."""


class Link(Protocol):
    """The daemon calls either method again, after a pause, when it raises."""

    async def run(self, intake: Intake) -> NoReturn:
        """Opens the link and takes input until it fails or is cancelled."""

    async def send(self, destination: str, parcels: Sequence[Parcel]) -> None:
        """Returns once the other side holds them all. One call at a time for a destination."""

    async def probe(self, destination: str | None) -> None:
        """Raises `LinkError` if the other side cannot be reached now. It sends no message, and
        works whether or not `run` is running."""


def safe_name(name: str) -> str:
    """A facility's name, as it stands in the names of files and folders."""
    return re.sub(r"[^A-Z0-9_-]", "_", name.upper())
