"""AFTN over a spool: one transmission a file on the way out, any number on the way in."""

import asyncio
import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice
from typing import NoReturn

from mcc.links.aftn.cutter import Cutter, Piece
from mcc.links.aftn.receiver import Receiver
from mcc.links.aftn.transmitter import Transmitter
from mcc.links.link import Arrival, Intake, LinkError, Parcel, safe_name
from mcc.links.spool.folders import Folders
from mcc.settings.links import AftnSpoolSettings

CHUNK_BYTES = 16_384
BATCH_PIECES = 256
_ENDING = re.compile(rb"(?:NNNN|\x03)[\s\x1a]*\Z", re.I)


class AftnSpoolLink:
    def __init__(self, name: str, settings: AftnSpoolSettings, mcc: str) -> None:
        state = settings.folder / "state" / safe_name(name)
        self._max_bytes = settings.max_bytes
        self._folders = Folders(settings, mcc, _ENDING)
        self._receiver = Receiver(settings, state)
        self._transmitter = Transmitter(name, settings, state)
        self._numbering = asyncio.Lock()

    async def run(self, intake: Intake) -> NoReturn:
        try:
            await self._receiver.resume(intake)
            # Only when in/ is empty: until then the missing part may be in the backlog.
            idle = partial(self._receiver.give_up_on_overdue, intake)
            await self._folders.watch(intake.opened, partial(self._accept, intake), idle)
        except OSError as error:
            raise LinkError(str(error)) from error

    async def send(self, destination: str, parcels: Sequence[Parcel]) -> None:
        async with self._numbering:
            transmissions = await self._transmitter.frames(destination, parcels)
        files = [
            (f"{parcel.number:05}" + (f"_{part:02}" if len(frames) > 1 else ""), frame)
            for parcel, frames in zip(parcels, transmissions, strict=True)
            for part, frame in enumerate(frames, 1)
        ]
        await self._folders.write(destination, files)

    async def probe(self, destination: str | None) -> None:
        if destination is not None:
            self._transmitter.addressees(destination)
        await self._folders.probe(destination)

    async def _accept(self, intake: Intake, files: Sequence[Arrival]) -> None:
        if faulty := [file for file in files if file.fault]:
            await intake.accept(faulty)
        pieces = ((file.origin, piece) for file in files for piece in self._pieces(file.data))
        while batch := list(islice(pieces, BATCH_PIECES)):
            await self._receiver.take(intake, batch)

    def _pieces(self, data: bytes) -> Iterator[Piece]:
        cutter = Cutter(self._max_bytes)
        for start in range(0, len(data), CHUNK_BYTES):
            yield from cutter.feed(data[start : start + CHUNK_BYTES])
        yield from cutter.flush()
