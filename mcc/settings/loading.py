"""Reads `mcc.toml` and `--set` overrides, and says where a bad value came from."""

import re
import tomllib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from mcc.settings.model import Settings
from mcc.settings.section import BadSettingError, SettingsError
from mcc.settings.toml_text import BACKSLASH_ADVICE, parse_toml

FILE_NAME = "mcc.toml"
# A drive, a backslash, or what TOML makes of one before b, f, n, r or t.
_WINDOWS_PATH = re.compile(r"^[A-Za-z]:(/|$)|[\\\b\f\n\r\t]")


@dataclass(frozen=True, slots=True)
class SettingsSource:
    """A configuration file, if any, and `KEY=VALUE` overrides, of which the last wins."""

    file: Path | None = None
    overrides: Sequence[str] = ()

    def load(self) -> Settings:
        values = _read(self.file) if self.file else {}
        for override in self.overrides:
            _override(values, override)
        folder = self.file.resolve().parent if self.file else Path.cwd()
        try:
            settings = Settings.model_validate(values, context={"folder": folder})
        except ValidationError as error:
            lines = (
                self._blame(
                    _key_of(fault["loc"], values),
                    "no such setting" if fault["type"] == "extra_forbidden" else fault["msg"],
                )
                for fault in error.errors()
            )
            raise SettingsError("\n".join(lines)) from None
        for key, path in _paths(settings):
            if path.is_relative_to(folder) and _WINDOWS_PATH.search(str(path.relative_to(folder))):
                problem = f"a Windows path, with a drive or backslashes; {BACKSLASH_ADVICE}"
                raise SettingsError(self._blame(key, problem))
        return settings

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Adds the file's name to a fault that is found when a setting is put to use."""
        try:
            yield
        except BadSettingError as error:
            raise SettingsError(self._blame(error.key, error.problem)) from None

    def _blame(self, key: str, problem: str) -> str:
        given = (override.partition("=")[0].strip() for override in self.overrides)
        overridden = any(f"{name}.".startswith(f"{key}.") for name in given)
        origin = self.file if self.file and not overridden else "command line"
        return f"{origin}: {key}: {problem}"


def _read(file: Path) -> dict[str, Any]:
    try:
        return parse_toml(file.read_bytes())
    except OSError as error:
        raise SettingsError(f"{file}: {error.strerror}") from None
    except ValueError as error:
        raise SettingsError(f"{file}: {error}") from None


def _paths(value: object, steps: tuple[str, ...] = ()) -> Iterator[tuple[str, Path]]:
    """Every path in the settings, with its dotted key."""
    if isinstance(value, Path):
        yield ".".join(steps), value
    elif isinstance(value, BaseModel | dict | tuple):
        for step, inner in enumerate(value) if isinstance(value, tuple) else dict(value).items():
            yield from _paths(inner, (*steps, str(step)))


def _override(values: dict[str, Any], override: str) -> None:
    key, equals, text = (part.strip() for part in override.partition("="))
    if not equals or not key:
        start = re.split(r"[^\w.-]", key)[0]  # What follows may be a secret.
        raise SettingsError(f"--set {start}: expected KEY=VALUE")
    *tables, name = key.split(".")
    for table in tables:
        values = values.setdefault(table, {})
        if not isinstance(values, dict):
            raise SettingsError(f"--set {key}: {table} is a value, not a table")
    try:
        values[name] = tomllib.loads(f"value = {text}")["value"]
    except tomllib.TOMLDecodeError:
        values[name] = text  # A bare word needs no quotes.


def _key_of(location: tuple[int | str, ...], values: Any) -> str:
    """The dotted key, less the steps that pydantic adds for a union's member or a table's key."""
    steps = []
    for index, step in enumerate(location):
        if isinstance(values, dict) and str(step) in values:
            values = values[str(step)]
        elif isinstance(values, list) and isinstance(step, int):
            values = values[step]
        elif index < len(location) - 1 or not isinstance(values, dict) or step == "[key]":
            continue
        steps.append(str(step))
    return ".".join(steps)
