"""What the figures of one run share: sizes, traffic, folders, and whatever is slow to make."""

import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime
from itertools import islice
from pathlib import Path
from tempfile import mkdtemp
from typing import Any, TypeVar

from bench.readings import Pair, Reading
from mcc.settings import Settings
from mcc.simulator.feed import FeedMessage, live_feed

T = TypeVar("T")

MCC = "FMCC"


def _size(default: int, least: int, meaning: str) -> int:
    return field(default=default, metadata={"least": least, "help": meaning})


@dataclass(frozen=True, slots=True)
class Sizes:
    """Each is an option. Where a figure compares two sizes, this is the larger."""

    count: int = _size(3000, 20, "messages for a rate")
    samples: int = _size(1000, 2, "messages for a latency or a cost")
    backlog: int = _size(10_000, 10, "messages that wait")
    sites: int = _size(10_000, 10, "open sites")
    archive: int = _size(1_000_000, 10, "archived messages")
    history: int = _size(300, 10, "earlier messages of a site")
    daily: int = _size(300, 1, "messages on each simulated day")


class Run:
    def __init__(self, sizes: Sizes, seed: int, folder: Path) -> None:
        """`folder` is its own, and the caller removes it."""
        self.sizes = sizes
        self.seed = seed
        self.folder = folder
        self.round = 0
        self._feed = live_feed(
            Settings(mcc=MCC), seed=seed, clock=lambda: datetime.now(UTC), distinct=True
        )
        self._messages: list[FeedMessage] = []
        self._made: dict[tuple[Any, ...], Any] = {}

    def messages(self, count: int, after: int = 0) -> list[FeedMessage]:
        """Part of one series, in which each has one solution of a new beacon and gives an alert.

        Every call reads the same series, so it is only for a process that has not seen it.
        """
        self._messages += islice(self._feed, max(0, after + count - len(self._messages)))
        return self._messages[after : after + count]

    def shared(self, make: Callable[..., T], *arguments: object) -> T:
        """`make(run, *arguments)`, which is called only the first time."""
        key = (make, *arguments)
        if key not in self._made:
            self._made[key] = make(self, *arguments)
        made: T = self._made[key]
        return made

    def both(self, subject: Callable[[], Reading], baseline: Callable[[], Reading]) -> Pair:
        """They take turns to go first, since the second inherits the first one's disk."""
        if self.round % 2:
            return Pair(subject(), baseline())
        first = baseline()
        return Pair(subject(), first)

    def new_folder(self) -> Path:
        """It lasts as long as the run."""
        return Path(mkdtemp(dir=self.folder))

    @contextmanager
    def scratch(self) -> Iterator[Path]:
        folder = self.new_folder()
        yield folder
        shutil.rmtree(folder)
