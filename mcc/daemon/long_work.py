"""Lets another thread do long work without holding up alerts."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_SWITCH_SECONDS = 0.0002
_USUAL_SECONDS = sys.getswitchinterval()
_lock = threading.Lock()
_workers: set[object] = set()


@contextmanager
def giving_way() -> Iterator[None]:
    """After each system call the event loop has to wait for the interpreter's lock, which a busy
    thread keeps for 5 ms by default. An alert makes dozens of them."""
    worker = object()
    with _lock:
        _workers.add(worker)
        sys.setswitchinterval(_SWITCH_SECONDS)
    try:
        yield
    finally:
        with _lock:
            _workers.discard(worker)
            if not _workers:
                sys.setswitchinterval(_USUAL_SECONDS)
