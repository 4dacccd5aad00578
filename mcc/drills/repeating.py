"""Work that goes on beside a drill's script."""

import threading
from collections.abc import Callable


class Repeating:
    """Calls `step` in a thread of its own, with a pause between calls, until stopped."""

    def __init__(self, step: Callable[[], None], pause_seconds: float) -> None:
        self._step = step
        self._pause_seconds = pause_seconds
        self._stopping = threading.Event()
        self._error: Exception | None = None
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    def check(self) -> None:
        """Raises whatever ended the work."""
        if self._error:
            raise self._error

    def stop(self) -> None:
        self._stopping.set()
        self._thread.join()

    def _run(self) -> None:
        try:
            while not self._stopping.wait(self._pause_seconds):
                self._step()
        except Exception as error:
            self._error = error
