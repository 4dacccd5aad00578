"""Pauses between attempts."""

import asyncio

FIRST_SECONDS = 0.1
LONGEST_SECONDS = 5.0


class Backoff:
    """Doubles from a tenth of a second to five: an alert should not wait long for a mended link."""

    def __init__(self) -> None:
        self._seconds = 0.0

    @property
    def failing(self) -> bool:
        return self._seconds > 0

    async def pause(self) -> None:
        self._seconds = min(self._seconds * 2 or FIRST_SECONDS, LONGEST_SECONDS)
        await asyncio.sleep(self._seconds)

    def reset(self) -> None:
        self._seconds = 0
