"""LUTs that have stopped sending (A.003 3.1.4.1 a)."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime

from mcc.core import Alarm
from mcc.distribution.alert import System
from mcc.settings import Settings

MOST_LUTS = 200
SAVE_SECONDS = 60


@dataclass(frozen=True, slots=True)
class Silence:
    seconds: float = 0
    """Only those in which this MCC was listening."""
    last_heard: datetime | None = None
    is_leolut: bool = False
    told: bool = False


class Silences:
    def __init__(self, saved: Mapping[str, Silence]) -> None:
        self.luts = dict(saved)
        self._unsaved_seconds = 0.0

    @property
    def save_is_due(self) -> bool:
        return self._unsaved_seconds >= SAVE_SECONDS

    def saved(self) -> None:
        self._unsaved_seconds = 0

    def heard(self, sender: str, system: System | None, now: datetime) -> None:
        """`system` is that of a LUT's alert, which makes its sender one to be watched."""
        before = self.luts.get(sender)
        if before is None and (system is None or len(self.luts) >= MOST_LUTS):
            return
        is_leolut = system is System.LEOSAR or (before is not None and before.is_leolut)
        self.luts[sender] = Silence(0, now, is_leolut)
        # A restart must neither forget a new LUT nor bring back a silence that has ended.
        if before is None or before.told or before.seconds >= SAVE_SECONDS:
            self._unsaved_seconds = SAVE_SECONDS

    def listened(self, seconds: float, settings: Settings) -> Iterator[Alarm]:
        for lut, its in settings.luts.items():
            if its.kind:
                self.luts.setdefault(lut, Silence())
        for lut, before in list(self.luts.items()):
            minutes = _allowed_minutes(lut, before, settings)
            is_listed = lut in settings.luts and settings.luts[lut].kind
            if not minutes or not (is_listed or before.last_heard):
                del self.luts[lut]
            elif not before.told:
                total = before.seconds + seconds
                self.luts[lut] = replace(before, seconds=total, told=total > minutes * 60)
                if self.luts[lut].told:
                    self._unsaved_seconds = SAVE_SECONDS
                    yield Alarm("lut_silent", _text(lut, minutes, before.last_heard))
        if any(not each.told for each in self.luts.values()):
            self._unsaved_seconds += seconds


def _allowed_minutes(lut: str, silence: Silence, settings: Settings) -> float:
    limits = settings.monitoring
    kind = settings.luts[lut].kind if lut in settings.luts else None
    is_leolut = kind == "leolut" if kind else silence.is_leolut
    usual = limits.leolut_silent_minutes if is_leolut else limits.silent_minutes
    return limits.lut_silent_minutes.get(lut, usual)


def _text(lut: str, minutes: float, last_heard: datetime | None) -> str:
    last = f"was last heard at {last_heard:%Y-%m-%d %H:%M} UTC" if last_heard else "was never heard"
    return f"LUT {lut} has sent nothing for over {minutes:g} minutes, and {last}. Check its link."
