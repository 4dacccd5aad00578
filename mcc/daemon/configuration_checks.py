"""Tries what a daemon would need, without taking its lock, its ports or its sessions."""

import asyncio
import os
from collections.abc import Iterator
from dataclasses import dataclass

from mcc.daemon.configuration import Configuration, secrets_in
from mcc.daemon.upkeep.free_space import FULL_BYTES, MEGABYTE, free_bytes
from mcc.links import Link
from mcc.settings import Settings
from mcc.settings.store import StoreSettings
from mcc.store import StoreError, StoreReader
from mcc.store.copies.backup import verify
from mcc.store.sqlite import files_of

PROBE_SECONDS = 20


@dataclass(frozen=True, slots=True)
class Finding:
    check: str
    passed: bool
    text: str
    link: str | None = None


def check(configuration: Configuration) -> Iterator[Finding]:
    """That there is a configuration shows that the settings and the files they name are good."""
    settings, core = configuration.settings, configuration.core
    yield Finding("configuration", True, f"{configuration.source.file}, for {core.name}")
    yield Finding("secrets", True, f"readable: {', '.join(secrets_in(settings)) or 'none is set'}")
    own = settings.formats.folder
    yield Finding("formats", True, "the shipped layouts" + (f" and those in {own}" if own else ""))
    yield Finding("map", True, _map(settings, core.map_is_stand_in))
    yield _database(settings.store) if settings.store.url else _store(settings.store)
    yield from asyncio.run(_links(configuration))


def _map(settings: Settings, is_stand_in: bool) -> str:
    if settings.map.file is None:
        return "the stand-in: its regions are not the official ones"
    return f"{settings.map.file}" + (", and the stand-in outside it" if is_stand_in else "")


def _database(settings: StoreSettings) -> Finding:
    from mcc.store.leadership.check import survey

    try:
        return Finding("store", True, survey(settings))
    except StoreError as error:
        return Finding("store", False, str(error))


def _store(settings: StoreSettings) -> Finding:
    path = settings.path
    try:
        folder = next(folder for folder in path.resolve().parents if folder.exists())
        if not folder.is_dir():
            raise StoreError(f"{folder} is not a folder")
        for each in (folder, *files_of(path)):
            if each.exists() and not os.access(each, os.R_OK | os.W_OK):
                raise StoreError(f"{each} cannot be written by this user")
        if is_made := path.exists() and path.stat().st_size > 0:
            verify(path, thoroughly=False)
        free, in_use = free_bytes(path), StoreReader(settings).daemon_is_running()
    except (OSError, StoreError) as error:
        return Finding("store", False, str(error))
    state = "is sound" if is_made else "will be made at the first start"
    text = f"{path} {state}{', and in use' if in_use else ''}; {free // MEGABYTE} MB free"
    if free < FULL_BYTES:
        text += ": the disk is full"
    elif free < settings.low_disk_mb * MEGABYTE:
        text += ", which is under store.low_disk_mb"
    return Finding("store", free >= FULL_BYTES, text)


async def _links(configuration: Configuration) -> list[Finding]:
    kinds = configuration.wiring.links
    return await asyncio.gather(
        *(_probe(name, kinds[name].type, link) for name, link in configuration.links.items())
    )


async def _probe(name: str, kind: str, link: Link) -> Finding:
    try:
        await asyncio.wait_for(link.probe(None), PROBE_SECONDS)
    except TimeoutError:
        return Finding("link", False, f"{kind}: no answer in {PROBE_SECONDS} seconds", name)
    except Exception as error:
        return Finding("link", False, f"{kind}: {error}", name)
    return Finding("link", True, f"{kind}: it answers", name)
