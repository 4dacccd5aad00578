"""Limits the guessing of passwords. It has no say over a session that is already open."""

import math
import time
from collections import OrderedDict
from collections.abc import Callable

WINDOW_SECONDS = 300
KEYS_KEPT = 10_000

# A guesser is stopped at its own address long before the owner of the name is stopped at theirs.
OF_A_NAME_AT_AN_ADDRESS = 5
OF_AN_ADDRESS = 30
OF_A_NAME = 100

_Key = tuple[str | None, str | None]


class Attempts:
    """For one thread. An attempt counts from its start, so parallel ones gain nothing."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._times: OrderedDict[_Key, list[float]] = OrderedDict()

    def begin(self, name: str, address: str) -> int:
        """The seconds to wait, or 0 if the attempt may go ahead."""
        now, limits = self._clock(), _limits(name, address)
        recent = {
            key: [at for at in self._times.get(key, ()) if now - at < WINDOW_SECONDS]
            for key in limits
        }
        if full := [times[0] for key, times in recent.items() if len(times) >= limits[key]]:
            return math.ceil(max(full) + WINDOW_SECONDS - now)
        for key, times in recent.items():
            self._times[key] = [*times, now]
            self._times.move_to_end(key)
        while len(self._times) > KEYS_KEPT:
            self._times.popitem(last=False)
        return 0

    def take_back(self, name: str, address: str) -> None:
        """The attempt was no wrong guess."""
        for key in _limits(name, address):
            del self._times.get(key, [])[-1:]


def _limits(name: str, address: str) -> dict[_Key, int]:
    return {
        (name, address): OF_A_NAME_AT_AN_ADDRESS,
        (None, address): OF_AN_ADDRESS,
        (name, None): OF_A_NAME,
    }
