"""The ways between a daemon and its peers, which a drill can cut and mend."""

import asyncio
import threading
from contextlib import closing, suppress
from pathlib import Path

from mcc.drills.processes import LOOPBACK


class TcpLine:
    """Relays `port` to another port on loopback.

    A cut breaks its connections, with what is under way. New ones hang until it is mended.
    """

    def __init__(self, to_port: int) -> None:
        self._to_port = to_port
        self._whole = asyncio.Event()
        self._whole.set()
        self._ends: set[asyncio.StreamWriter] = set()
        self._loop = asyncio.new_event_loop()
        self._server = self._loop.run_until_complete(asyncio.start_server(self._relay, LOOPBACK, 0))
        self.port: int = self._server.sockets[0].getsockname()[1]
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()

    def cut(self) -> None:
        asyncio.run_coroutine_threadsafe(self._cut(), self._loop).result()

    def mend(self) -> None:
        self._loop.call_soon_threadsafe(self._whole.set)

    def close(self) -> None:
        asyncio.run_coroutine_threadsafe(self._close(), self._loop).result()
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    async def _cut(self) -> None:
        self._whole.clear()
        for end in self._ends:
            end.transport.abort()

    async def _close(self) -> None:
        self._server.close()
        await self._cut()
        relays = asyncio.all_tasks() - {asyncio.current_task()}
        for relay in relays:
            relay.cancel()
        await asyncio.gather(*relays, return_exceptions=True)

    async def _relay(self, from_near: asyncio.StreamReader, near: asyncio.StreamWriter) -> None:
        with suppress(OSError, asyncio.CancelledError), closing(near):
            await self._whole.wait()
            from_far, far = await asyncio.open_connection(LOOPBACK, self._to_port)
            with closing(far):
                await self._whole.wait()  # It may have been cut in the meantime.
                self._ends |= {near, far}
                await asyncio.gather(_copy(from_near, far), _copy(from_far, near))
                self._ends -= {near, far}


async def _copy(source: asyncio.StreamReader, sink: asyncio.StreamWriter) -> None:
    with suppress(OSError):
        while data := await source.read(65536):
            sink.write(data)
            await sink.drain()
    sink.close()


class FolderLine:
    """Makes `near` lead to the folder `far`, like a mounted share."""

    def __init__(self, near: Path, far: Path) -> None:
        near.parent.mkdir(parents=True, exist_ok=True)
        far.mkdir(parents=True, exist_ok=True)
        self._near = near
        self._far = far
        self.mend()

    def cut(self) -> None:
        self._lead_to(self._far / "nowhere")

    def mend(self) -> None:
        self._lead_to(self._far)

    def _lead_to(self, target: Path) -> None:
        # Replaced in one step: the daemon would make a folder in any gap.
        new = self._near.with_suffix(".new")
        new.symlink_to(target)
        new.replace(self._near)
