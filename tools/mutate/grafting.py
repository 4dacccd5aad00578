"""Puts a mutant into the running product, and takes it out again."""

import ast
import inspect
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib import import_module
from types import FunctionType, ModuleType
from typing import Any
from unittest.mock import patch

from tools.mutate.mutants import Mutant

# Its functions run when the other is imported, so that one's constants must be made again.
RUNS_AT_IMPORT_OF = {"mcc.distribution.matching.table_reading": "mcc.distribution.matching.tables"}


@contextmanager
def grafted(mutant: Mutant) -> Iterator[None]:
    module, old = _find(mutant)
    scope = dict(vars(module))
    exec(f"if True:\n{mutant.mutated}" if mutant.mutated[0] == " " else mutant.mutated, scope)
    new = scope[mutant.owner[-1]]
    with ExitStack() as undo:
        if function := _function_of(old):
            donor = _function_of(new)
            for part in ("__code__", "__defaults__", "__kwdefaults__"):
                undo.callback(setattr, function, part, getattr(function, part))
                setattr(function, part, getattr(donor, part))
        else:
            _rebind(mutant.owner[0], old, new, undo)
        if user := RUNS_AT_IMPORT_OF.get(module.__name__):
            _remake_constants(import_module(user), undo)
        yield


def function_with_new_body(mutant: Mutant) -> FunctionType | None:
    """None where a call's result would not show the change."""
    source = mutant.original.lstrip()
    in_body = mutant.lines.start - mutant.owner_lines.start > source.partition(":\n")[0].count("\n")
    if source.startswith("def ") and in_body and mutant.owner[-1] != "__init__":
        return _function_of(_find(mutant)[1])
    return None


def _find(mutant: Mutant) -> tuple[ModuleType, Any]:
    module = import_module(".".join(mutant.path.with_suffix("").parts))
    thing: Any = module
    for name in mutant.owner:
        thing = vars(thing)[name]
    return module, thing


def _function_of(thing: Any) -> FunctionType | None:
    """For a class, the function that holds the defaults of its fields."""
    if isinstance(thing, type):
        thing = thing.__new__ if issubclass(thing, tuple) else vars(thing).get("__init__")
    for inner in ("fget", "func", "__func__"):
        thing = getattr(thing, inner, thing)
    thing = inspect.unwrap(thing)
    return thing if isinstance(thing, FunctionType) else None


def _rebind(name: str, old: object, new: object, undo: ExitStack) -> None:
    for module_name, module in list(sys.modules.items()):
        if module_name.startswith("mcc.") and vars(module).get(name, undo) is old:
            undo.enter_context(patch.object(module, name, new))


def _remake_constants(module: ModuleType, undo: ExitStack) -> None:
    for each in ast.parse(inspect.getsource(module)).body:
        if isinstance(each, ast.Assign):
            name = ast.unparse(each.targets[0])
            _rebind(name, vars(module)[name], eval(ast.unparse(each.value), vars(module)), undo)
