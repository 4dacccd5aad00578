"""Counters that the server's threads share."""

import threading
import time

LOCKOUT_SECONDS = 60
LOCKOUTS_REMEMBERED = 10_000


class Pace:
    """Allows `rate` events a second, and a second's worth at once."""

    def __init__(self, rate: float) -> None:
        self._interval = 1 / rate
        self._burst_seconds = max(0, 1 - self._interval)
        self._next = 0.0
        self._lock = threading.Lock()

    def wait(self, at_most: float) -> bool:
        """Sleeps until the next turn. False, at once, if that is more than `at_most` away."""
        with self._lock:
            now = time.monotonic()
            turn = max(self._next, now)
            delay = turn - now - self._burst_seconds
            if delay > at_most:
                return False
            self._next = turn + self._interval
        if delay > 0:
            time.sleep(delay)
        return True


class Lockout:
    """Counts by address and account, so that a guesser shuts out no other sender."""

    def __init__(self, limit: int) -> None:
        self._limit = limit
        self._failures: dict[tuple[str, str], tuple[float, int]] = {}
        self._lock = threading.Lock()

    def admits(self, address: str, account: str, *, password_is_right: bool) -> bool:
        key, now = (address, account), time.monotonic()
        with self._lock:
            since, count = self._failures.pop(key, (now, 0))
            if now - since > LOCKOUT_SECONDS:
                since, count = now, 0
            if password_is_right and count < self._limit:
                return True
            self._failures[key] = since, count + 1
            if len(self._failures) > LOCKOUTS_REMEMBERED:
                del self._failures[next(iter(self._failures))]
            return False
