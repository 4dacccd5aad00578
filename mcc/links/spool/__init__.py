"""The spool link: files in `in/`, and in `out/<destination>/`."""

from collections.abc import Sequence
from typing import NoReturn

from mcc.links.link import Intake, Parcel
from mcc.links.spool.folders import Folders, make_folders
from mcc.settings.links import LINE_ENDS, SpoolSettings

__all__ = ["SpoolLink", "make_folders"]


class SpoolLink:
    def __init__(self, _name: str, settings: SpoolSettings, mcc: str) -> None:
        self._line_end = LINE_ENDS[settings.line_end]
        self._folders = Folders(settings, mcc)

    async def run(self, intake: Intake) -> NoReturn:
        await self._folders.watch(intake.opened, intake.accept)

    async def send(self, destination: str, parcels: Sequence[Parcel]) -> None:
        files = [(f"{parcel.number:05}", parcel.encode(self._line_end)) for parcel in parcels]
        await self._folders.write(destination, files)

    async def probe(self, destination: str | None) -> None:
        await self._folders.probe(destination)
