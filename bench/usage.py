"""What a running process has used, as Linux tells it."""

import os
import re
from pathlib import Path

from bench.readings import CannotMeasureError, Reading


def require_linux() -> None:
    if not Path("/proc/self/status").exists():
        raise CannotMeasureError("memory is read from Linux's /proc")


def resident_mb(pid: int) -> float:
    return _megabytes(pid, "VmRSS")


def peak_mb(pid: int) -> float:
    return _megabytes(pid, "VmHWM")


def _megabytes(pid: int, name: str) -> float:
    found = re.search(rf"{name}:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
    return int(found[1]) * 1024 / 1e6 if found else 0


def processor_seconds(pid: int) -> float | None:
    try:
        ticks = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    except FileNotFoundError:
        return None
    return sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK")


class Meter:
    """Counts a process's time on a processor from now on."""

    def __init__(self, pid: int) -> None:
        self._pid = pid
        self._start = processor_seconds(pid)

    def reading(self, value: float, inputs: int, outputs: int) -> Reading:
        start, end = self._start, processor_seconds(self._pid)
        used = None if start is None or end is None else (end - start) * 1000 / inputs
        return Reading(value, inputs, outputs, used)
