"""One TCP connection that carries AFTN transmissions."""

import asyncio
import fcntl
import socket
import sys
import termios
from collections.abc import Awaitable, Callable

from mcc.links.aftn.cutter import Cutter, Piece
from mcc.links.link import LinkError
from mcc.settings.links import AftnSettings

CHUNK_BYTES = 16_384
POLL_SECONDS = 0.005
FRAME_BYTES = 2100
"""The longest transmission that the AFTN allows. A flood with no signals is counted in these."""

# A peer that has vanished is noticed within a minute, where the system has these options.
_KEEPALIVE = {"TCP_KEEPIDLE": 30, "TCP_KEEPINTVL": 10, "TCP_KEEPCNT": 3}


class Circuit:
    def __init__(
        self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter, settings: AftnSettings
    ) -> None:
        self._reader = reader
        self._writer = writer
        self._settings = settings
        self._socket = writer.get_extra_info("socket")
        self.peer: str = (writer.get_extra_info("peername") or ("0.0.0.0",))[0]

    @property
    def is_open(self) -> bool:
        return not self._writer.is_closing() and not self._reader.at_eof()

    def close(self) -> None:
        self._writer.transport.abort()

    async def read(self, take: Callable[[list[Piece]], Awaitable[None]]) -> None:
        """Until the connection ends. Nothing is read while `take` runs, so TCP holds the rest."""
        clock = asyncio.get_running_loop().time
        cutter = Cutter(self._settings.max_bytes)
        self._keep_alive()
        paid_until = 0.0
        while (chunk := await self._next_chunk(is_midway=cutter.held > 0)) != b"":
            pieces = cutter.flush() if chunk is None else cutter.feed(chunk)
            if pieces:
                await take(pieces)
            # A second's worth may come at once.
            cost = max(len(pieces), len(chunk or b"") / FRAME_BYTES)
            paid_until = max(paid_until, clock() - 1) + cost / self._settings.max_per_second
            await asyncio.sleep(max(0, paid_until - clock()))
        self.close()
        await take(cutter.flush())

    async def write(self, data: bytes) -> None:
        """Returns once the other machine has it all, which is as much as TCP can tell."""
        clock = asyncio.get_running_loop().time
        if self.is_open:
            self._writer.write(data)
        least, since = len(data), clock()
        while not self._writer.is_closing():
            if (pending := self._unconfirmed()) == 0 and self.is_open:
                return
            if pending < least:
                least, since = pending, clock()
            if clock() - since > self._settings.timeout_seconds:
                self.close()
                raise LinkError(f"{self.peer} takes nothing")
            await asyncio.sleep(POLL_SECONDS)
        raise LinkError(f"the connection with {self.peer} was lost")

    async def _next_chunk(self, is_midway: bool) -> bytes | None:
        """Empty at the end, and None if a transmission has stalled."""
        patience = asyncio.timeout(self._settings.incomplete_seconds if is_midway else None)
        try:
            async with patience:
                return await self._reader.read(CHUNK_BYTES)
        except OSError:
            return None if patience.expired() else b""

    def _unconfirmed(self) -> int:
        """Bytes that the other machine has not acknowledged. Only Linux tells of the kernel's."""
        count = self._writer.transport.get_write_buffer_size()
        if sys.platform == "linux":
            answer = fcntl.ioctl(self._socket.fileno(), termios.TIOCOUTQ, bytes(4))
            count += int.from_bytes(answer, sys.byteorder)
        return count

    def _keep_alive(self) -> None:
        if self._writer.is_closing():
            return
        self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        for name, value in _KEEPALIVE.items():
            if hasattr(socket, name):
                self._socket.setsockopt(socket.IPPROTO_TCP, getattr(socket, name), value)
