"""The mutants of one file: those of mutmut's operators, and a few that suit rules."""

import ast
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import import_module
from itertools import accumulate
from pathlib import Path
from typing import Any

cst = import_module("libcst")
metadata = import_module("libcst.metadata")
MUTMUT_OPERATORS = import_module("mutmut.mutation.mutators").mutation_operators

OPPOSITES = {"min": "max", "max": "min", "any": "all", "all": "any"}
# One change of a string is enough, and `CONSTANT = None` only crashes.
UNUSED = {"string.lower", "string.upper"}
UNUSED_OUTSIDE_FUNCTIONS = {"assignment", "argument.removal"}


@dataclass(frozen=True)
class Mutant:
    path: Path
    owner: tuple[str, ...]
    """The name of its function, method, class or constant."""
    lines: range
    owner_lines: range
    old: str
    new: str
    original: str
    """The owner's source, less any decorators of a function."""
    mutated: str


def mutants_of(path: Path) -> Iterator[Mutant]:
    text = path.read_text()
    starts = [0, 0, *accumulate(map(len, text.splitlines(keepends=True)))]
    owners = list(_owners(ast.parse(text).body))
    wrapper = metadata.MetadataWrapper(cst.parse_module(text), unsafe_skip_copy=True)
    spans = wrapper.resolve(metadata.PositionProvider)
    for node in _nodes(wrapper.module):
        start, end = spans[node].start, spans[node].end
        found = [each for each in owners if start.line in each[1]]
        if not found:
            continue
        owner, lines, is_function = found[-1]
        first, last = starts[start.line] + start.column, starts[end.line] + end.column
        before, after = text[starts[lines.start] : first], text[last : starts[lines.stop]]
        old = text[first:last]
        changes = dict.fromkeys(map(wrapper.module.code_for_node, _changes(node, is_function)))
        for new in changes:
            yield Mutant(
                path,
                owner,
                range(start.line, end.line + 1),
                lines,
                old,
                new,
                before + old + after,
                before + new + after,
            )


def _owners(
    body: list[ast.stmt], outer: tuple[str, ...] = ()
) -> Iterator[tuple[tuple[str, ...], range, bool]]:
    for each in body:
        lines = range(each.lineno, (each.end_lineno or each.lineno) + 1)
        if isinstance(each, ast.FunctionDef):
            yield (*outer, each.name), lines, True
        elif isinstance(each, ast.ClassDef):
            if not any("Enum" in ast.unparse(base) for base in each.bases):
                first = min([each.lineno, *(node.lineno for node in each.decorator_list)])
                yield (each.name,), range(first, lines.stop), False
                yield from _owners(each.body, (each.name,))
        elif isinstance(each, ast.Assign) and not outer:
            yield (ast.unparse(each.targets[0]),), lines, False


def _nodes(node: Any) -> Iterator[Any]:
    is_type = isinstance(node, cst.Subscript) and getattr(node.value, "value", "") == "Literal"
    if not (is_type or isinstance(node, cst.Annotation | cst.Decorator | cst.Assert)):
        yield node
        for child in node.children:
            yield from _nodes(child)


def _changes(node: Any, is_function: bool) -> Iterator[Any]:
    unused = UNUSED if is_function else UNUSED | UNUSED_OUTSIDE_FUNCTIONS
    for kind, name, operator in MUTMUT_OPERATORS:
        if isinstance(node, kind) and name not in unused:
            yield from (new for new in operator(node) if not _only_breaks_the_call(node, new))
    if isinstance(node, cst.BooleanOperation):
        yield from (_in_brackets(side) for side in (node.left, node.right))
    if isinstance(node, cst.Name) and node.value in OPPOSITES:
        yield node.with_changes(value=OPPOSITES[node.value])
    if isinstance(node, cst.Call) and getattr(node.func, "value", "") == "abs":
        yield _in_brackets(node.args[0].value)


def _only_breaks_the_call(old: Any, new: Any) -> bool:
    """Dropping a positional argument would only swell the count of the killed."""
    if not (isinstance(old, cst.Call) and isinstance(new, cst.Call)):
        return False
    return sum(not arg.keyword for arg in new.args) < sum(not arg.keyword for arg in old.args)


def _in_brackets(node: Any) -> Any:
    return node.with_changes(lpar=[cst.LeftParen()], rpar=[cst.RightParen()])
