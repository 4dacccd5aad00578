"""The spool link: files in `in/`, and in `out/<destination>/`."""

import asyncio
import re
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NoReturn

from mcc.links.link import Intake, LinkError, Parcel
from mcc.links.spool.incoming import InFolder
from mcc.links.spool.outgoing import make_folder, write_files
from mcc.settings.links import LINE_ENDS, SpoolSettings


def make_folders(settings: SpoolSettings) -> None:
    make_folder(settings.folder / "in")
    make_folder(settings.folder / "out")


class SpoolLink:
    def __init__(self, _name: str, settings: SpoolSettings, mcc: str) -> None:
        self._settings = settings
        self._mcc = mcc
        self._in = InFolder(settings)
        # Threads start on demand. A folder on a mount that hangs holds one, and delays no other.
        self._threads = ThreadPoolExecutor(max_workers=256, thread_name_prefix="spool")

    async def run(self, intake: Intake) -> NoReturn:
        in_thread = asyncio.get_running_loop().run_in_executor
        try:
            await in_thread(self._threads, make_folders, self._settings)
            files = await in_thread(self._threads, self._in.read)
            intake.opened()
            while True:
                if files:
                    await intake.accept([file.arrival for file in files])
                    await in_thread(self._threads, self._in.clear, files)
                else:
                    await asyncio.sleep(self._settings.poll_seconds)
                files = await in_thread(self._threads, self._in.read)
        except OSError as error:
            raise LinkError(str(error)) from error

    async def send(self, destination: str, parcels: Sequence[Parcel]) -> None:
        name = _folder_name(destination)
        line_end = LINE_ENDS[self._settings.line_end]
        files = [
            (f"{self._mcc}_{name}_{parcel.number:05}", parcel.encode(line_end))
            for parcel in parcels
        ]
        try:
            await asyncio.get_running_loop().run_in_executor(
                self._threads, write_files, self._settings.folder / "out" / name, files
            )
        except OSError as error:
            raise LinkError(str(error)) from error

    async def probe(self, destination: str | None) -> None:
        folder = self._settings.folder / "out" / _folder_name(destination or "")
        try:
            await asyncio.get_running_loop().run_in_executor(self._threads, _try_writing, folder)
        except OSError as error:
            raise LinkError(str(error)) from error


def _folder_name(destination: str) -> str:
    return re.sub(r"[^A-Z0-9_-]", "_", destination.upper())


def _try_writing(folder: Path) -> None:
    make_folder(folder)
    tempfile.TemporaryFile(dir=folder, suffix=".TMP").close()
