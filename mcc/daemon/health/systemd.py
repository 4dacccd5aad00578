"""Tells systemd how the daemon is, by the protocol of sd_notify(3)."""

import os
import socket
import time
from contextlib import suppress


def notify(state: str) -> None:
    """Does nothing without NOTIFY_SOCKET. It never waits and never fails."""
    if address := os.environ.get("NOTIFY_SOCKET"):
        with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as channel:
            channel.setblocking(False)
            channel.sendto(state.encode(), "\0" + address[1:] if address[0] == "@" else address)


def notify_reloading() -> None:
    notify(f"RELOADING=1\nMONOTONIC_USEC={time.clock_gettime_ns(time.CLOCK_MONOTONIC) // 1000}")


def heartbeat_seconds() -> float:
    """A second, or less for a watchdog that needs it."""
    microseconds = os.environ.get("WATCHDOG_USEC", "")
    return min(int(microseconds) / 3e6, 1.0) or 1.0 if microseconds.isdecimal() else 1.0
