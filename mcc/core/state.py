"""What the core remembers between messages, as it sees it: values on named shelves.

The core only reads a `State`. What it would change comes back in the outcome, so a message
that fails half-way leaves no trace.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar, cast

from mcc.distribution.instructions import Instructions
from mcc.distribution.site import Site, short_id

T = TypeVar("T")


@dataclass(frozen=True, slots=True, eq=False)
class Shelf(Generic[T]):
    """Immutable values of one type, by key. A store keeps them under the shelf's name."""

    name: str
    value_type: type[T]


@dataclass(frozen=True, slots=True)
class Sent:
    sit: int
    purpose: str
    text: str
    geojson: str | None
    delivered: bool


SENT = Shelf("sent", Sent)
"""By `destination/number`, the latest message so numbered. It is a view of the archive, and is
never written."""

SITES = Shelf("sites", Site)
"""The latest activation of each beacon, by `site_key`."""

INSTRUCTIONS = Shelf("instructions", Instructions)
"""Requests and suppressions, all under one key."""

ALL = "all"

MESSAGE_NUMBERS = Shelf("message_numbers", int)
"""The last number used, by destination."""

COUNTERS = Shelf("counters", int)

Changes = Mapping[tuple[Shelf[Any], str], Any]
"""New values by shelf and key. None removes one."""


class State(Protocol):
    def get(self, shelf: Shelf[T], key: str) -> T | None: ...


def find_site(state: State, hex_id: str) -> Site | None:
    """By an ID of 15 or 23 digits, under either edition of the rules."""
    return state.get(SITES, hex_id) or state.get(SITES, short_id(hex_id))


class MemoryState:
    """A state that lasts as long as the process: for replay and simulation."""

    def __init__(self) -> None:
        self._values: dict[tuple[Shelf[Any], str], Any] = {}

    def get(self, shelf: Shelf[T], key: str) -> T | None:
        return self._values.get((shelf, key))

    def apply(self, changes: Changes) -> None:
        self._values.update(changes)


class Draft:
    """A state with changes laid over it that are not yet kept."""

    def __init__(self, base: State) -> None:
        self._base = base
        self.changes: dict[tuple[Shelf[Any], str], Any] = {}

    def get(self, shelf: Shelf[T], key: str) -> T | None:
        if (shelf, key) in self.changes:
            return cast(T | None, self.changes[shelf, key])
        return self._base.get(shelf, key)

    def put(self, shelf: Shelf[T], key: str, value: T | None) -> None:
        self.changes[shelf, key] = value
