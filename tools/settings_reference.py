"""The settings reference, from the settings' own types, defaults and docstrings."""

import json
from collections.abc import Iterator
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo
from pydantic_core import to_jsonable_python

from mcc.settings import Settings
from mcc.settings.field_docs import field_docs
from mcc.settings.links.common import CommonLinkSettings
from mcc.settings.secret import Secret

INTRODUCTION = """\
# Settings

<!-- Written by `make docs` from mcc/settings/. -->

Settings live in `mcc.toml`. `--set KEY=VALUE` overrides any of them, as in
`--set rules.reset_hours=12`. A relative path starts at the file's folder. Section numbers are
those of C/S A.001.

`mcc init` writes dotted keys, such as `store.archive_days = 90`. TOML reads one as part of the last
`[table]` above it, so keep them above the first, and add tables at the end.

A password or token is given by where it is kept, as `{file = "..."}` or `{env = "..."}`, and is
never logged. A line end at the end of the file is ignored.
"""


def page() -> str:
    return "\n".join((INTRODUCTION, *_tables(Settings, "")))


def _tables(model: type[BaseModel], table: str) -> Iterator[str]:
    fields, docs = model.model_fields, field_docs(model)
    if table:
        kind = get_args(fields["type"].annotation)[0] if "type" in fields else None
        yield f'## `[{table}]` with `type = "{kind}"`\n' if kind else f"## `[{table}]`\n"
        yield f"{_one_line(model.__doc__)}\n"
    rows = [
        f"| `{name}` | {_default(field)} | {_one_line(docs.get(name))} |\n"
        for name, field in fields.items()
        if name != "type" and not _sections(field.annotation) and not _is_common(model, name)
    ]
    if rows:
        yield "".join(("| Key | Default | Meaning |\n|---|---|---|\n", *rows))
    for name, field in fields.items():
        key = f"{table}.{name}".lstrip(".")
        common: list[type[BaseModel]] = [CommonLinkSettings] if key == "links" else []
        for section in (*common, *_sections(field.annotation)):
            yield from _tables(section, f"{key}.<name>" if _is_keyed(field.annotation) else key)


def _is_common(model: type[BaseModel], name: str) -> bool:
    """Whether a kind of link has this key just as every link does."""
    common = CommonLinkSettings.model_fields.get(name)
    return (
        CommonLinkSettings in model.__mro__[1:]
        and common is not None
        and common.default == model.model_fields[name].default
    )


def _sections(annotation: Any) -> list[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [] if annotation is Secret else [annotation]
    if get_origin(annotation) is Literal:
        return []
    return [section for argument in get_args(annotation) for section in _sections(argument)]


def _is_keyed(annotation: Any) -> bool:
    return get_origin(annotation) is dict


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    value = to_jsonable_python(field.default)
    return "none" if value in (None, {}, []) else f"`{json.dumps(value)}`"


def _one_line(text: str | None) -> str:
    return " ".join((text or "").split()).replace("|", "\\|")
