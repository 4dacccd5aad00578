"""A command's fields, described for the help and read from `key=value` arguments."""

import inspect
import json
import textwrap
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Annotated, Any

from pydantic import TypeAdapter, ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import to_jsonable_python

from mcc.core.commands.base import Command, CommandError
from mcc.settings.field_docs import field_docs
from sid_formats import decode_text

WIDTH = 79
_NOT_ARGUMENTS = ("command", "by", "why")


def described(name: str, kind: type[Command]) -> Iterator[str]:
    yield name
    yield _wrapped(inspect.getdoc(kind) or "", "    ")
    docs = field_docs(kind)
    for key, field in _fields(kind).items():
        default = None if field.is_required() else field.get_default(call_default_factory=True)
        if field.is_required():
            note = ""
        elif default in (None, "", (), [], {}):
            note = "Optional."
        else:
            note = f"Default: {json.dumps(to_jsonable_python(default))}."
        text = f"{docs.get(key, '')} {note}"
        yield _wrapped(text, f"    {key + '=':19} ") or f"    {key}="


def read_values(kind: type[Command], arguments: list[str]) -> dict[str, Any]:
    """As JSON values. Raises CommandError."""
    fields = _fields(kind)
    values: dict[str, Any] = {}
    for argument in arguments:
        key, equals, text = argument.partition("=")
        key = key.strip().lower().replace("-", "_")
        if not equals:
            raise CommandError(f"expected key=value, not {argument!r}")
        if key not in fields:
            raise CommandError(f"{key} is not one of its fields: {', '.join(fields) or 'none'}")
        if key in values:
            raise CommandError(f"{key} is given twice")
        values[key] = _value(fields[key], _expanded(text))
    return values


def _fields(kind: type[Command]) -> dict[str, FieldInfo]:
    return {key: field for key, field in kind.model_fields.items() if key not in _NOT_ARGUMENTS}


def _expanded(text: str) -> str:
    if not text.startswith("@") or text.startswith("@@"):
        return text.removeprefix("@")
    try:
        return decode_text(Path(text[1:]).expanduser().read_bytes())
    except OSError as error:
        raise CommandError(f"{text[1:]} cannot be read: {error.strerror}") from None


def _value(field: FieldInfo, text: str) -> Any:
    """The first reading that suits the field. If none does, the command's own check says why."""
    annotated: Any = field.annotation
    if field.metadata:
        annotated = Annotated[annotated, *field.metadata]
    adapter: TypeAdapter[Any] = TypeAdapter(annotated)
    readings = list(_readings(text))
    nearest = None
    for reading in readings:
        try:
            value = adapter.validate_json(json.dumps(reading))
        except ValidationError as error:
            # It has the right shape, so its fault is the one worth reporting.
            if nearest is None and not any(e["type"].endswith("_type") for e in error.errors()):
                nearest = reading
            continue
        if not (isinstance(value, datetime) and value.tzinfo is None):
            return reading
    return text if nearest is None else nearest


def _readings(text: str) -> Iterator[Any]:
    """Text comes first, so that an ID of digits stays text."""
    yield text
    if not text.strip():
        yield from ([], None)
        return
    with suppress(ValueError):
        yield datetime.fromisoformat(text).isoformat() + "Z"  # A time with no zone is UTC.
    with suppress(ValueError, RecursionError):
        if (parsed := json.loads(text)) is not None:
            yield parsed
    if ";" not in text:
        yield _items(text)
    yield [_items(part) for part in text.replace("\n", ";").split(";") if part.strip()]


def _items(text: str) -> list[str]:
    return [item.strip() for item in text.replace("\n", ",").split(",") if item.strip()]


def _wrapped(text: str, label: str) -> str:
    words = " ".join(text.split())
    return textwrap.fill(words, WIDTH, initial_indent=label, subsequent_indent=" " * len(label))
