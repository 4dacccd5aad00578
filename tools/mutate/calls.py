"""Recorded calls of the rules. A test whose calls all give what they gave cannot notice a mutant.

A mistake here can leave a mutant alive. It can never kill one.
"""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import fields, is_dataclass, replace
from types import FunctionType
from typing import Any

Arguments = Mapping[str, object]


def snapshot(value: Any) -> Any:
    """A copy of whatever a rule might change."""
    if type(value) is list:
        return [snapshot(each) for each in value]
    if type(value) is dict:
        return {key: snapshot(each) for key, each in value.items()}
    if is_dataclass(value) and not isinstance(value, Hashable):
        changes = {each.name: snapshot(getattr(value, each.name)) for each in fields(value)}
        return replace(value, **changes)
    return value


def effect(function: FunctionType, arguments: Arguments) -> object:
    """Equal to no other if the call fails or cannot be repeated."""
    if any(isinstance(each, Iterator) or callable(each) for each in arguments.values()):
        return object()
    copies = snapshot(arguments)
    try:
        return function(**copies), copies
    except Exception:
        return object()
