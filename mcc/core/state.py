"""What the core remembers between messages, as it sees it: values on named shelves.

The core only reads a `State`. What it would change comes back in the outcome, so a message
that fails half-way leaves no trace.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, Generic, Protocol, TypeVar, cast

from mcc.beacon import short_id
from mcc.distribution.instructions import Instructions
from mcc.distribution.site import RememberedTest, Site
from mcc.network.backups import Backup
from mcc.values import value

T = TypeVar("T")


@dataclass(frozen=True, slots=True, eq=False)
class Shelf(Generic[T]):
    """Immutable values of one type, by key. A store keeps them under the shelf's name."""

    name: str
    value_type: type[T]


@value
class Sent:
    sit: int
    purpose: str
    text: str
    geojson: str | None
    delivered_at: datetime | None
    """None while it waits, and if it was withdrawn."""


SENT = Shelf("sent", Sent)
"""By `destination/number`, the latest message so numbered. It is a view of the archive, and is
never written."""


@value
class Listing:
    keys: tuple[str, ...]


WAITING = Shelf("waiting", Listing)
"""By destination, the numbers at the head of its queue. A view, like SENT."""

SITES_SINCE = Shelf("sites_since", Listing)
"""By a time in ISO form, the keys of at least the sites that changed since. A view, like SENT."""


@value
class Backups:
    active: tuple[Backup, ...] = ()
    released: tuple[tuple[str, datetime], ...] = ()
    """MCCs that this one stood in for, and when that ended."""

    def lately_released(self, now: datetime) -> list[str]:
        return [mcc for mcc, ended in self.released if now - ended < timedelta(hours=6)]


BACKUPS = Shelf("backups", Backups)


@value
class Diversion:
    """A destination whose messages are held, or go to another instead."""

    to: str
    since: datetime
    instead: str | None = None


@value
class Diversions:
    active: tuple[Diversion, ...] = ()

    def is_held(self, to: str) -> bool:
        return any(each.to == to and each.instead is None for each in self.active)

    def carrier(self, to: str) -> str:
        for each in self.active:
            if each.to == to and each.instead:
                return each.instead
        return to


DIVERSIONS = Shelf("diversions", Diversions)

SITES = Shelf("sites", Site)
"""The latest activation of each beacon, by `site_key`."""

TEST_MESSAGES = Shelf("test_messages", RememberedTest)
"""Of test and reference beacons, by `site_key`."""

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
        if shelf is SITES_SINCE:
            return cast(T, Listing(tuple(key for on, key in self._values if on is SITES)))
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
            return cast("T | None", self.changes[shelf, key])
        return self._base.get(shelf, key)

    def put(self, shelf: Shelf[T], key: str, value: T | None) -> None:
        self.changes[shelf, key] = value
