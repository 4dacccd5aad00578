"""Immutable values that are quick to make.

A frozen dataclass takes several times as long to build as a plain one, and an alert builds dozens.
So these are frozen for mypy, which refuses any assignment, and plain when the program runs.
"""

import dataclasses
from collections.abc import Callable
from operator import attrgetter
from typing import TYPE_CHECKING, Any, TypeVar, dataclass_transform

__all__ = ["replace", "value"]

T = TypeVar("T")

_FIELD_READERS: dict[type, Callable[[Any], tuple[Any, ...]]] = {}


@dataclass_transform(frozen_default=True, field_specifiers=(dataclasses.field,))
def value(cls: type[T]) -> type[T]:
    made = dataclasses.dataclass(slots=True, unsafe_hash=True)(cls)
    fields = dataclasses.fields(made)  # type: ignore[arg-type]
    # For one name, attrgetter gives no tuple.
    if len(fields) > 1 and not any(each.kw_only for each in fields):
        _FIELD_READERS[made] = attrgetter(*(each.name for each in fields))
    return made


if TYPE_CHECKING:
    # mypy checks the names and types of this one's arguments.
    from dataclasses import replace
else:

    def replace(original, /, **changes):
        """As `dataclasses.replace`, but quicker for a `value`."""
        kind = type(original)
        read_fields = _FIELD_READERS.get(kind)
        if read_fields is None:
            return dataclasses.replace(original, **changes)
        copy = kind(*read_fields(original))
        for name, new in changes.items():
            setattr(copy, name, new)
        return copy
