"""From parcels to transmissions, numbered in the channel's sequence."""

import asyncio
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

import structlog

from mcc.links.aftn.framing import Heading, write_frame
from mcc.links.aftn.text import fit
from mcc.links.link import LinkError, Parcel
from mcc.settings.links import LINE_ENDS
from mcc.settings.links.aftn import StationSettings

log = structlog.get_logger()


class Transmitter:
    """One call at a time."""

    def __init__(self, name: str, settings: StationSettings, folder: Path) -> None:
        self._name = name
        self._settings = settings
        self._file = folder / "sequence"
        self._day, self._count = "", 0
        with suppress(OSError, ValueError):
            day, count = self._file.read_text().split()
            self._day, self._count = day, int(count)

    def addressees(self, destination: str) -> tuple[str, ...]:
        if not self._settings.reaches(destination):
            raise LinkError(f"links.{self._name}.addressees has no {destination}")
        return self._settings.addressees[destination.upper()]

    async def frames(self, destination: str, parcels: Sequence[Parcel]) -> list[list[bytes]]:
        """For each parcel, its transmissions."""
        addressees, now = self.addressees(destination), datetime.now(UTC)
        frames = [self._frames_of(parcel, addressees, now) for parcel in parcels]
        await asyncio.to_thread(self._remember)
        return frames

    def _frames_of(self, parcel: Parcel, addressees: tuple[str, ...], now: datetime) -> list[bytes]:
        settings = self._settings
        ita2, line_end = settings.alphabet == "ita2", LINE_ENDS[settings.line_end]
        texts = fit(parcel.text, ita2=ita2, line_end=len(line_end), is_sit_185=parcel.sit == 185)
        priority = "SS" if parcel.urgent else settings.routine_priority
        reference = f"{parcel.number:05}" if len(texts) > 1 else ""
        common = (priority, addressees, f"{now:%d%H%M}", settings.address, reference)
        return [
            write_frame(Heading(self._next(now), *common), text, ita2=ita2, line_end=line_end)
            for text in texts
        ]

    def _next(self, now: datetime) -> str:
        """From 001 each day. The thousandth is 000."""
        day = f"{now:%F}"
        self._day, self._count = day, self._count + 1 if day == self._day else 1
        return f"{self._settings.channel}{self._count % 1000:03}"

    def _remember(self) -> None:
        """A wrong sequence number is a nuisance, and no reason to hold back an alert."""
        try:
            self._file.parent.mkdir(parents=True, exist_ok=True)
            self._file.write_text(f"{self._day} {self._count}\n")
        except OSError as error:
            log.warning("aftn_state_not_kept", link=self._name, problem=str(error))
