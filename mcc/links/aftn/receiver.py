"""From transmissions to arrivals. Parts that wait for the rest are kept on disk."""

import asyncio
import hashlib
import time
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from pathlib import Path

from mcc.links.aftn.cutter import Piece
from mcc.links.aftn.framing import Heading, is_channel_check, read_frame
from mcc.links.aftn.parts import Assembler, Message, as_part
from mcc.links.link import Arrival, Intake
from mcc.links.spool.outgoing import write_files
from mcc.settings.links.aftn import StationSettings


class Receiver:
    """Its methods raise `OSError` if the folder fails, but only after handing on what is whole."""

    def __init__(self, settings: StationSettings, folder: Path) -> None:
        self._settings = settings
        self._folder = folder
        self._assembler = Assembler(settings.incomplete_seconds)
        self._on_disk: dict[bytes, Path] = {}
        self._has_resumed = False
        self._lock = asyncio.Lock()

    async def resume(self, intake: Intake) -> None:
        """Takes up the parts that were waiting when the daemon stopped."""
        if not self._has_resumed:
            self._on_disk.update(await asyncio.to_thread(self._load))
            self._has_resumed = True
            await self.take(intake, [("state", Piece(frame)) for frame in self._on_disk])

    async def take(self, intake: Intake, pieces: Iterable[tuple[str, Piece]]) -> None:
        """Each piece comes with where it is from. Returns once all are on disk."""
        async with self._lock:
            arrivals = [each for place, piece in pieces for each in self._read(place, piece)]
            await self._hand_on(intake, arrivals)

    async def give_up_on_overdue(self, intake: Intake) -> None:
        async with self._lock:
            if overdue := self._assembler.overdue(time.monotonic()):
                await self._hand_on(intake, [self._joined("", message) for message in overdue])

    async def _hand_on(self, intake: Intake, arrivals: Sequence[Arrival]) -> None:
        if arrivals:
            await intake.accept(arrivals)
        waiting = self._assembler.frames()
        if set(waiting) != self._on_disk.keys():
            await asyncio.to_thread(self._keep_only, waiting)

    def _read(self, place: str, piece: Piece) -> Iterator[Arrival]:
        heading, text = read_frame(piece.data)
        if piece.too_long:
            fault = f"It is over max_bytes. Its first {len(piece.data)} bytes are kept."
            yield self._arrival(place, heading, piece.data, fault)
        elif heading and (part := as_part(heading, text, piece.data)):
            for message in self._assembler.add(part, time.monotonic()):
                yield self._joined(place if message.is_whole else "", message)
        elif not is_channel_check(piece.data):
            # With its envelope, so that the archive has it as it came.
            yield self._arrival(place, heading, piece.data)

    def _joined(self, place: str, message: Message) -> Arrival:
        parts = message.in_order()
        if message.is_whole:
            return self._arrival(place, message.heading, b"".join(part.text for part in parts))
        numbers = ", ".join(str(part.number) for part in parts[:20])
        fault = f"It is incomplete. Of {message.total or 'its'} parts, these came: {numbers}."
        return self._arrival(place, message.heading, b"".join(p.frame for p in parts), fault)

    def _arrival(
        self, place: str, heading: Heading | None, data: bytes, fault: str | None = None
    ) -> Arrival:
        names = (heading.transmission, heading.filed, heading.originator) if heading else ()
        origin = " ".join(filter(None, (place, *names)))
        senders = self._settings.senders_of(heading.originator if heading else "")
        return Arrival(origin, data, datetime.now(UTC), fault, senders)

    def _load(self) -> dict[bytes, Path]:
        return {file.read_bytes(): file for file in sorted(self._folder.glob("*.TXT"))}

    def _keep_only(self, frames: Sequence[bytes]) -> None:
        new = {
            hashlib.sha256(frame).hexdigest()[:32]: frame
            for frame in frames
            if frame not in self._on_disk
        }
        if new:
            write_files(self._folder, list(new.items()))
        self._on_disk.update({frame: self._folder / f"{stem}.TXT" for stem, frame in new.items()})
        for frame in self._on_disk.keys() - frames:
            self._on_disk[frame].unlink(missing_ok=True)
            del self._on_disk[frame]
