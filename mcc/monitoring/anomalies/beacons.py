"""Beacons that transmit too often, or too long in self-test (A.003 4.2.1)."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mcc.beacon import Kind
from mcc.core import Alarm
from mcc.distribution.alert import Alert, System
from mcc.monitoring.anomalies.recent import Recent

FAST_BURSTS = 10
FAST_PERIOD_SECONDS = 45
INVERTED_BURSTS = 30
INVERTED_SECONDS = 8 * 3600
EPISODE_SECONDS = 8 * 3600
"""A beacon that shows no such fault for this long is reported afresh."""

SAME_BURST_SECONDS = 2
MOST_RUNS = 128


class _Run(NamedTuple):
    """Bursts of which only the first and last have a known time. They sort by their end."""

    last: float
    first: float
    bursts: int


class BeaconFaults:
    def __init__(self) -> None:
        self._runs: Recent[tuple[str, bool], tuple[_Run, ...]] = Recent(5000)
        self._last_fault: Recent[tuple[str, str], float] = Recent(5000)

    def heard(self, alert: Alert) -> Iterator[Alarm]:
        """Of an operational beacon. Only MEOSAR alerts give the times of bursts."""
        beacon, detection = alert.beacon, alert.detection
        if detection.system is not System.MEOSAR or beacon.generation != 1:
            return
        first, last = detection.first.timestamp(), detection.last.timestamp()
        # A count that its span cannot hold is of packets, or is wrong.
        most = 1 + int((last - first) / SAME_BURST_SECONDS)
        run = _Run(last, first, max(1, min(int(alert.received.fields["points"]), most)))
        if beacon.is_self_test:
            if self._has_over(INVERTED_BURSTS, INVERTED_SECONDS, (beacon.hex_id, True), run):
                fault = f"over {INVERTED_BURSTS} bursts with the inverted frame sync in 8 hours"
                yield from self._once(beacon.hex_id, fault, last)
        elif beacon.normal_mode and beacon.kind is not Kind.ELT_DT:  # It is meant to be faster.
            seconds = FAST_BURSTS * FAST_PERIOD_SECONDS
            is_fast = self._has_over(FAST_BURSTS, seconds, (beacon.hex_id, False), run)
            if is_fast or (
                run.bursts > FAST_BURSTS and last - first <= FAST_PERIOD_SECONDS * (run.bursts - 1)
            ):
                fault = f"over {FAST_BURSTS} bursts at {FAST_PERIOD_SECONDS} s or less on average"
                yield from self._once(beacon.hex_id, fault, last)

    def _has_over(self, bursts: int, seconds: float, key: tuple[str, bool], new: _Run) -> bool:
        ends = _Run(new.first, new.first, 1), _Run(new.last, new.last, 1)
        runs = sorted({*self._runs.get(key, ()), new, *ends})
        runs = [run for run in runs if abs(new.last - run.last) <= seconds]
        runs = [run for run in runs if runs[-1].last - run.first <= seconds][-MOST_RUNS:]
        self._runs.keep(key, tuple(runs))
        return sum(run.bursts for run in runs) > bursts and _fewest_bursts(runs) > bursts

    def _once(self, hex_id: str, fault: str, when: float) -> Iterator[Alarm]:
        before = self._last_fault.get((hex_id, fault))
        self._last_fault.keep((hex_id, fault), when)
        if before is None or when - before > EPISODE_SECONDS:
            yield Alarm("beacon_fault", f"Beacon {hex_id} may be malfunctioning: it sent {fault}.")


def _fewest_bursts(runs: Sequence[_Run]) -> int:
    """Alerts overlap, so this is the most that sorted runs give with no burst counted twice."""
    ends, best = [run.last for run in runs], [0]
    for run in runs:
        earlier = bisect_left(ends, run.first - SAME_BURST_SECONDS)
        best.append(max(best[-1], best[earlier] + run.bursts))
    return best[-1]
