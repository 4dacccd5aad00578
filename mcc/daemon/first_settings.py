"""Writes a first `mcc.toml` from the settings' own docstrings and defaults."""

import json
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pydantic import BaseModel
from pydantic_core import to_jsonable_python

from mcc.settings import Settings
from mcc.settings.field_docs import field_docs

_HEADING = """\
# The settings of one MCC. A line that starts with # and a key shows that setting's default.
# Relative paths start at this file's folder. `--set KEY=VALUE` overrides any key.
"""

_EXAMPLES = """
# ---- Examples

# Also take input from an MQTT broker, and send one SPOC's alerts through it:
#   links.broker.type = "mqtt"
#   links.broker.host = "127.0.0.1"
#   links.broker.port = 1883
#   destinations.SPOC-FR.links = ["broker"]
"""

_FIRST = ("mcc", "links", "destinations", "store", "log", "map")


def first_settings(settings: Settings, folder: Path) -> str:
    """Keys are dotted, with no table headings, so that any line can be uncommented alone."""
    lines = [_HEADING]
    for name in dict.fromkeys((*_FIRST, *Settings.model_fields)):
        lines += _field(settings, name, "", folder)
    return "\n".join(lines) + _EXAMPLES


def _field(section: BaseModel, name: str, prefix: str, folder: Path) -> Iterator[str]:
    key, value = prefix + _key(name), getattr(section, name)
    if isinstance(value, BaseModel):
        yield from _section(value, key, folder)
    elif (
        isinstance(value, dict) and value and all(isinstance(v, BaseModel) for v in value.values())
    ):
        for entry, its in value.items():
            yield from _section(its, f"{key}.{_key(entry)}", folder)
    elif description := field_docs(type(section)).get(name):
        yield from _comment(description)
        if name in section.model_fields_set:
            yield f"{key} = {_value(value, folder)}\n"
        elif value is None or value == {}:
            yield f"# {key} is not set\n"
        else:
            yield f"# {key} = {_value(value, folder)}\n"
    elif name in section.model_fields_set:
        yield f"{key} = {_value(value, folder)}\n"


def _section(section: BaseModel, key: str, folder: Path) -> Iterator[str]:
    summary = (type(section).__doc__ or "").strip().partition("\n")[0]
    yield f"# ---- {key}: {summary}\n"
    for name in sorted(type(section).model_fields, key=lambda name: name != "type"):
        yield from _field(section, name, f"{key}.", folder)


def _comment(text: str) -> list[str]:
    return textwrap.wrap(text, 100, initial_indent="# ", subsequent_indent="# ")


def _key(key: object) -> str:
    return str(key) if re.fullmatch(r"[A-Za-z0-9_-]+", str(key)) else _value(str(key), Path())


def _value(value: Any, folder: Path) -> str:
    match value:
        case Path():
            return _value(
                str(value.relative_to(folder) if value.is_relative_to(folder) else value), folder
            )
        case BaseModel():
            given = sorted(value.model_fields_set)
            return _value({name: getattr(value, name) for name in given}, folder)
        case dict():
            pairs = (f"{_key(key)} = {_value(its, folder)}" for key, its in value.items())
            return f"{{{', '.join(pairs)}}}"
        case list() | tuple() | set() | frozenset():
            return f"[{', '.join(_value(item, folder) for item in value)}]"
        case _:
            # TOML reads JSON's strings, numbers and booleans.
            return json.dumps(to_jsonable_python(value), ensure_ascii=False)
