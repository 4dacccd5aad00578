"""Writes a site as JSON, at a cost that grows little with its history."""

from collections import OrderedDict
from typing import Any

from pydantic import TypeAdapter

from mcc.distribution.site import Site

HISTORIES = ("dopplers", "doas", "encoded", "sightings")
LONG = 4
MOST_KEPT = 400
"""Histories, each of at most some 10 kB as text."""


class SiteWriter:
    """A message changes few of a site's histories. The text of the others is used again."""

    def __init__(self, adapter: TypeAdapter[Any]) -> None:
        self._adapter = adapter
        self._kept: OrderedDict[tuple[str, str], tuple[object, bytes]] = OrderedDict()

    def write(self, site: Site) -> str:
        long = [name for name in HISTORIES if len(getattr(site, name)) >= LONG]
        rest = self._adapter.dump_json(site, exclude=set(long) or None, warnings="error")
        members = [rest[:-1], *(self._member(site, name) for name in long)]
        return (b",".join(members) + b"}").decode()

    def _member(self, site: Site, name: str) -> bytes:
        key, history = (site.hex_id, name), getattr(site, name)
        before, text = self._kept.pop(key, (None, b""))
        if before is not history:  # It is immutable, so the same object has the same text.
            text = self._adapter.dump_json(site, include={name}, warnings="error")[1:-1]
        self._kept[key] = history, text
        if len(self._kept) > MOST_KEPT:
            self._kept.popitem(last=False)
        return text
