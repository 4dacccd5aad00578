"""All that the settings fix, built and checked before any of it is put to use."""

import hashlib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from pydantic import BaseModel

from mcc.core import Core
from mcc.daemon.wiring import Wiring
from mcc.links import Link, make_link
from mcc.settings import BadSettingError, Settings, SettingsSource
from mcc.settings.links import LinkSettings
from mcc.settings.secret import Secret

_FIXED = ("mcc", "store", "console")
"""What a running daemon cannot change."""

LinkMark = tuple[dict[str, object], bytes]
"""Differs once a link's settings have changed, or a secret or certificate that they name."""


@dataclass(frozen=True, slots=True)
class Configuration:
    source: SettingsSource
    folder: Path
    settings: Settings
    core: Core
    wiring: Wiring
    links: dict[str, Link]
    """Made, and not opened."""
    marks: dict[str, LinkMark]

    def reread(self) -> "Configuration":
        return configure(self.source, self.folder, running=self.settings)

    def with_new_links(self) -> "Configuration":
        """Blocks, and raises `BadSettingError`."""
        links, marks = _links(self.wiring, self.core)
        return replace(self, links=links, marks=marks)


def configure(
    source: SettingsSource, folder: Path, running: Settings | None = None
) -> Configuration:
    """Blocks, and raises `SettingsError`, or `StoreError` if the database's driver is missing."""
    with source.blamed():
        settings = source.load()
        if running:
            _refuse_fixed_changes(running, settings)
        core = Core(settings, sees_all_traffic=True)
        wiring = Wiring(settings, folder)
        links, marks = _links(wiring, core)
        if settings.store.url and not running:
            from mcc.store.postgres import Database

            Database(settings.store)
    return Configuration(source, folder, settings, core, wiring, links, marks)


def secrets_in(settings: Settings) -> list[str]:
    """Their keys."""
    values = (*_values(settings.store, "store"), *_values(settings.links, "links"))
    return [key for key, value in values if isinstance(value, Secret)]


def _links(wiring: Wiring, core: Core) -> tuple[dict[str, Link], dict[str, LinkMark]]:
    marks = {name: _mark(name, its) for name, its in wiring.links.items()}
    return {name: make_link(name, its, core.name) for name, its in wiring.links.items()}, marks


def _refuse_fixed_changes(running: Settings, new: Settings) -> None:
    for name in _FIXED:
        before = dict(_values(getattr(running, name), name))
        for key, value in _values(getattr(new, name), name):
            if value != before.get(key):
                problem = f"it changes only at a restart, and is {before.get(key)} until then"
                raise BadSettingError(key, problem)


def _mark(name: str, settings: LinkSettings) -> LinkMark:
    values, contents = dict(_values(settings, f"links.{name}")), hashlib.sha256()
    for key, value in values.items():
        if isinstance(value, Secret):
            contents.update(value.reveal(key).encode(errors="surrogateescape") + b"\0")
        elif isinstance(value, Path):
            with suppress(OSError):  # The link itself says what is wrong with a file.
                contents.update(value.read_bytes() if value.is_file() else b"")
    return values, contents.digest()


def _values(value: object, key: str) -> Iterator[tuple[str, object]]:
    """Every setting within, by its dotted key."""
    if isinstance(value, BaseModel) and not isinstance(value, Secret):
        value = dict(value)
    elif isinstance(value, tuple | list):
        value = dict(enumerate(value))
    if isinstance(value, Mapping):
        for name, its in value.items():
            yield from _values(its, f"{key}.{name}")
    else:
        yield key, value
