"""An interface as text, and what a later interface breaks of it.

A line is `command mcc alarms --limit | takes a value`: a path, then what a caller may rely on.
"""

from collections.abc import Iterable, Iterator

Entry = tuple[str, list[str]]
Interface = dict[str, set[str]]

# The one trait that binds the caller, so it may go but not come.
REQUIRED = "required"


def interface_of(entries: Iterable[Entry]) -> Interface:
    """Entries of one path, such as the branches of a union, are merged."""
    interface: Interface = {}
    for path, traits in entries:
        interface.setdefault(path, set()).update(traits)
    return interface


def as_text(interface: Interface) -> str:
    return "".join(
        " | ".join((path, *sorted(interface[path]))) + "\n" for path in sorted(interface)
    )


def from_text(text: str) -> Interface:
    return {path: set(traits) for path, *traits in (its.split(" | ") for its in text.splitlines())}


def breaks(released: Interface, current: Interface) -> Iterator[str]:
    """What is below a path that went or came is not named as well."""
    for path in sorted(released.keys() | current.keys()):
        owner = path.rpartition(" ")[0]
        was, now = released.get(path), current.get(path)
        if now is None:
            if owner in current or owner not in released:
                yield f"{path}: removed"
        elif was is None:
            if REQUIRED in now and owner in released:
                yield f"{path}: new, and required"
        else:
            if lost := was - now - {REQUIRED}:
                yield f"{path}: no longer {_listed(lost)} (now: {_listed(now) or 'nothing'})"
            if REQUIRED in now - was:
                yield f"{path}: now required"


def _listed(traits: set[str]) -> str:
    return ", ".join(sorted(traits))
