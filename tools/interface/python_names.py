"""What packages export, by where it is exported and not by where it is defined.

The classes are inspected as they run, since `@value` and pydantic make their constructors.
"""

import ast
import inspect
import textwrap
from collections.abc import Iterator
from enum import Enum
from importlib import import_module
from inspect import Parameter
from pathlib import Path
from typing import Any, Protocol

from pydantic import BaseModel

from tools.interface.snapshot import REQUIRED, Entry

ROOTS = ("geosort", "mcc", "sid_formats")
PUBLIC = (
    "geosort",
    "geosort.importing",
    "mcc.beacon",
    "mcc.core",
    "mcc.network",
    "mcc.orbits",
    "mcc.settings",
    "mcc.simulator.system_test",
    "mcc.simulator.world",
    "sid_formats",
)
_OPERATORS = {f"__{name}__" for name in ("call", "contains", "enter", "getitem", "iter", "len")}


def exporting_packages() -> Iterator[str]:
    for root in ROOTS:
        folder = Path(import_module(root).__path__[0])
        for file in folder.rglob("__init__.py"):
            if "__all__" in file.read_text():
                yield ".".join(file.parent.relative_to(folder.parent).parts)


def exports(package: str, *, signatures: bool) -> Iterator[Entry]:
    module = import_module(package)
    yield f"python {package}", []
    for name in module.__all__:
        if not hasattr(module, name):
            continue
        path, thing = f"python {package} {name}", getattr(module, name)
        yield path, []
        if signatures and inspect.isclass(thing):
            yield from _class(path, thing)
        elif signatures and inspect.isroutine(thing):
            yield from _call(path, thing)


def _call(path: str, function: Any, *, takes_self: bool = False) -> Iterator[Entry]:
    yield f"{path} ()", ["awaited" if inspect.iscoroutinefunction(function) else "called"]
    parameters = list(inspect.signature(function).parameters.values())[takes_self:]
    for place, each in enumerate(parameters, 1):
        if each.kind in (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD):
            yield f"{path} () {'*' if each.kind is Parameter.VAR_POSITIONAL else '**'}", []
            continue
        traits = {
            f"at position {place}": each.kind is not Parameter.KEYWORD_ONLY,
            "by keyword": each.kind is not Parameter.POSITIONAL_ONLY,
            REQUIRED: each.default is Parameter.empty,
        }
        yield f"{path} () {each.name}", [trait for trait, holds in traits.items() if holds]


def _class(path: str, cls: type) -> Iterator[Entry]:
    roots = (*ROOTS, cls.__module__.partition(".")[0])
    ours = [each for each in cls.__mro__ if each.__module__.partition(".")[0] in roots]
    built_in = [each for each in cls.__mro__[:-1] if each.__module__ == "builtins"]
    yield path, ["a class", *(f"a kind of {each.__name__}" for each in built_in)]
    is_protocol = Protocol in cls.__bases__
    if issubclass(cls, BaseModel):
        yield f"{path} ()", ["called"]
        for name, field in cls.model_fields.items():
            yield f"{path} () {name}", ["by keyword", *[REQUIRED] * field.is_required()]
    elif issubclass(cls, Enum):
        yield from ((f"{path} {name}", [f"= {it.value!r}"]) for name, it in cls.__members__.items())
    elif not is_protocol and (not built_in or any(map(_has_constructor, ours))):
        yield from _call(path, cls)
    for name in {name for each in ours for name in _members(each)}:
        if name in _OPERATORS or not name.startswith(("_", "model_")):
            # Programs implement these themselves, so a new one breaks them.
            is_owed = is_protocol or name in getattr(cls, "__abstractmethods__", ())
            yield f"{path} {name}", [REQUIRED] * is_owed
            yield from _member(f"{path} {name}", cls, name)


def _has_constructor(cls: type) -> bool:
    return "__init__" in vars(cls) or "__new__" in vars(cls)


def _member(path: str, cls: type, name: str) -> Iterator[Entry]:
    member = inspect.getattr_static(cls, name, None)
    if isinstance(member, staticmethod | classmethod):
        yield path, ["on the class"]
        yield from _call(path, getattr(cls, name))
    elif inspect.isroutine(member) and callable(member):
        yield from _call(path, member, takes_self=True)
    else:
        yield path, ["an attribute"]


def _members(cls: type) -> Iterator[str]:
    yield from inspect.get_annotations(cls)
    # An enum or a named tuple holds a copy of some of its base's methods.
    yield from (name for name in vars(cls) if not any(name in vars(it) for it in cls.__mro__[1:]))
    for node in ast.walk(ast.parse(textwrap.dedent(inspect.getsource(cls)))):
        match node:
            case ast.Attribute(value=ast.Name(id="self"), attr=name, ctx=ast.Store()):
                yield name
