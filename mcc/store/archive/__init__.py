"""Questions to the store: the open sites, a site's story, and the messages."""

from mcc.store.archive.archive import Archive
from mcc.store.archive.filters import Search
from mcc.store.archive.records import (
    Direction,
    Found,
    FoundMessage,
    OpenSite,
    OpenSites,
    Step,
    Story,
    WholeMessage,
)

__all__ = [
    "Archive",
    "Direction",
    "Found",
    "FoundMessage",
    "OpenSite",
    "OpenSites",
    "Search",
    "Step",
    "Story",
    "WholeMessage",
]
