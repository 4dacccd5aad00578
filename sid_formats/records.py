"""What the package hands back, and how it refuses."""

from collections.abc import Mapping
from dataclasses import dataclass

_LONGEST_QUOTE = 70


@dataclass(frozen=True, slots=True)
class Message:
    """A SIT. Values are the text on the wire, so that a forwarded solution loses nothing."""

    sit: int
    header: Mapping[str, str]
    solutions: tuple[Mapping[str, str], ...] = ()
    text: str | None = None
    """The narrative, or the body lines of a SIT that has no layout."""


class Verbatim(str):
    """A narrative that is being passed on: it is written with its own lines and characters."""


@dataclass(frozen=True, slots=True)
class Finding:
    """A well-formed value that is out of range (A.001 4.2.1.1.2)."""

    solution: int | None
    """An index into the solutions, or None for the header."""
    field: str
    problem: str
    suppress: bool

    def __str__(self) -> str:
        return f"{self.field}: {self.problem}"


@dataclass(frozen=True, slots=True)
class Description:
    """What a SIT and its keys are called, for people."""

    title: str
    grade: str | None
    """Whether the layout was `seen` or is `recalled`. None if the SIT has no layout."""
    labels: Mapping[str, tuple[str, str]]
    """For each key, its message field and its name, such as ("MF 25", "A latitude")."""


class LayoutError(Exception):
    """A layout file that cannot be used. The text names the file and the entry."""


class FormatError(ValueError):
    """A corrupt message (A.001 4.2.1.1.1), or a record that would be written as one."""

    def __init__(self, line: int, field: str | None, expected: str, found: str) -> None:
        super().__init__(line, field, expected, found)
        self.line = line
        self.field = field
        self.expected = expected
        self.found = found
        self.sit: int | None = None
        self.sender: str | None = None

    def __str__(self) -> str:
        place = f"Line {self.line}, {self.field}" if self.field else f"Line {self.line}"
        return f"{place}: expected {self.expected}, found {self.found}."


def quote(value: object) -> str:
    """Outside text made short, and safe for a log or a terminal."""
    shown = ascii(value[: _LONGEST_QUOTE + 1] if isinstance(value, str) else value)
    return shown if len(shown) <= _LONGEST_QUOTE + 2 else f"{shown[:_LONGEST_QUOTE]}..."
