"""A spool's folders, used from the event loop."""

import asyncio
import re
import tempfile
from collections.abc import Awaitable, Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NoReturn, TypeVar

from mcc.links.link import Arrival, LinkError, safe_name
from mcc.links.spool.incoming import SIT_END, InFolder
from mcc.links.spool.outgoing import make_folder, write_files
from mcc.settings.links.spool import FolderSettings

T = TypeVar("T")


def make_folders(settings: FolderSettings) -> None:
    make_folder(settings.folder / "in")
    make_folder(settings.folder / "out")


class Folders:
    def __init__(
        self, settings: FolderSettings, mcc: str, ending: re.Pattern[bytes] = SIT_END
    ) -> None:
        """A file with that `ending` is whole, and is taken at once."""
        self._settings = settings
        self._mcc = mcc
        self._in = InFolder(settings, ending)
        # Threads start on demand. A folder on a mount that hangs holds one, and delays no other.
        self._threads = ThreadPoolExecutor(max_workers=256, thread_name_prefix="spool")

    async def watch(
        self,
        opened: Callable[[], None],
        accept: Callable[[Sequence[Arrival]], Awaitable[None]],
        idle: Callable[[], Awaitable[None]] | None = None,
    ) -> NoReturn:
        """A file is removed once `accept` has returned."""
        await self._in_thread(make_folders, self._settings)
        files = await self._in_thread(self._in.read)
        opened()
        while True:
            if files:
                await accept([file.arrival for file in files])
                await self._in_thread(self._in.clear, files)
            else:
                if idle:
                    await idle()
                await asyncio.sleep(self._settings.poll_seconds)
            files = await self._in_thread(self._in.read)

    async def write(self, destination: str, files: Sequence[tuple[str, bytes]]) -> None:
        """Each is named `SOURCE_DESTINATION_<its own label>.TXT`."""
        name = safe_name(destination)
        named = [(f"{self._mcc}_{name}_{label}", data) for label, data in files]
        await self._in_thread(write_files, self._settings.folder / "out" / name, named)

    async def probe(self, destination: str | None) -> None:
        folder = self._settings.folder / "out" / safe_name(destination or "")
        await self._in_thread(_try_writing, folder)

    async def _in_thread(self, work: Callable[..., T], *arguments: object) -> T:
        try:
            return await asyncio.get_running_loop().run_in_executor(self._threads, work, *arguments)
        except OSError as error:
            raise LinkError(str(error)) from error


def _try_writing(folder: Path) -> None:
    make_folder(folder)
    tempfile.TemporaryFile(dir=folder, suffix=".TMP").close()
