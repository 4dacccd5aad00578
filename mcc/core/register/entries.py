"""What is held on a beacon: this MCC's own entry, and what other MCCs have sent (A.001 3.4)."""

from mcc.beacon import Beacon
from mcc.core.register.beacon_ids import short_id
from mcc.core.state import Draft, Shelf, State
from mcc.values import value

MAX_CHARACTERS = 4000
"""Of one entry, so that a SIT 185 with several stays within the size of a SIT."""

RECEIVED_KEPT = 3


@value
class Entry:
    hex_id: str
    lines: tuple[str, ...]
    origin: str | None = None
    """The sender of the SIT 925 or 926 that brought it. None for this MCC's own."""


@value
class Entries:
    """All under one key, so that an alert costs one look-up."""

    own: tuple[Entry, ...] = ()
    received: tuple[Entry, ...] = ()
    """The latest first."""


REGISTER = Shelf("register", Entries)
"""By 15-digit ID."""


def held(state: State, hex_id: str) -> Entries:
    """What best fits the ID: at most one entry of our own, and one from each origin."""
    entries = state.get(REGISTER, short_id(hex_id))
    if entries is None:
        return _NOTHING
    own, received = _best(entries.own, hex_id), _best(entries.received, hex_id)
    return Entries(own[:1], received)


def registration_lines(state: State, beacon: Beacon) -> tuple[str, ...]:
    """For SIT 185, from this MCC's register or another MCC's SIT. Empty if not registered."""
    entries = held(state, beacon.hex_id)
    if entries is _NOTHING:
        return ()
    return tuple(
        line for entry in (*entries.own, *entries.received) for line in shown(entry, beacon.hex_id)
    )


def shown(entry: Entry, hex_id: str) -> tuple[str, ...]:
    """Its lines, after whatever a reader must know in order to weigh them."""
    caution = () if _fits(entry, hex_id) else (f"REGISTERED UNDER HEX ID {entry.hex_id}",)
    if entry.origin is None:
        return (*caution, *entry.lines)
    heading = f"REGISTRATION DATA RECEIVED FROM {entry.origin}"
    return (heading, *(f"  {line}" for line in (*caution, *entry.lines)))


def enter_own(state: Draft, hex_id: str, lines: tuple[str, ...]) -> str:
    """Says whether the entry was `added`, `replaced` or `unchanged`."""
    key, entry = short_id(hex_id), Entry(hex_id, lines)
    entries = state.get(REGISTER, key) or _NOTHING
    if entry in entries.own:
        return "unchanged"
    others = tuple(each for each in entries.own if each.hex_id != hex_id)
    state.put(REGISTER, key, Entries((entry, *others), entries.received))
    return "added" if others == entries.own else "replaced"


def enter_received(state: Draft, hex_id: str, text: str, origin: str) -> None:
    key = short_id(hex_id)
    entries = state.get(REGISTER, key) or _NOTHING
    others = [each for each in entries.received if (each.hex_id, each.origin) != (hex_id, origin)]
    received = (Entry(hex_id, quotable_lines(text), origin), *others)
    state.put(REGISTER, key, Entries(entries.own, received[:RECEIVED_KEPT]))


def remove(state: Draft, hex_id: str, *, received: bool) -> int:
    """Removes our own entries of that ID, or else the received ones. Returns how many."""
    key = short_id(hex_id)
    entries = state.get(REGISTER, key) or _NOTHING
    before = entries.received if received else entries.own
    kept = tuple(each for each in before if not _fits(each, hex_id))
    after = Entries(entries.own, kept) if received else Entries(kept, entries.received)
    state.put(REGISTER, key, None if after == _NOTHING else after)
    return len(before) - len(kept)


def quotable_lines(text: str) -> tuple[str, ...]:
    """Another MCC's text, fit to stand inside a message of ours without seeming to end it."""
    lines = [line.rstrip() for line in text[:MAX_CHARACTERS].splitlines()]
    kept = [line for line in lines if line.upper().split() not in ([], ["END", "OF", "MESSAGE"])]
    return (*kept, *(["(CUT SHORT. THE MCC HOLDS THE REST)"] if text[MAX_CHARACTERS:] else []))


_NOTHING = Entries()


def _fits(entry: Entry, hex_id: str) -> bool:
    """Of entries under one key, only two different 23-digit IDs disagree."""
    return entry.hex_id == hex_id or len(entry.hex_id) != len(hex_id)


def _best(entries: tuple[Entry, ...], hex_id: str) -> tuple[Entry, ...]:
    exact = tuple(each for each in entries if each.hex_id == hex_id)
    return exact or tuple(each for each in entries if _fits(each, hex_id)) or entries
