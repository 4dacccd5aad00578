"""The bytes of a CSV file, as a spreadsheet in any locale saves it, to rows of cells."""

import csv
import json
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

DELIMITERS = ",;\t|"

_LINE = re.compile(r"[^\r\n]*+(?:\r*+\n|\r)|[^\r\n]++")
_DECLARATION = re.compile(r'\s*"?sep=(.)"?[,;\t ]*\s*', re.IGNORECASE)
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class TableError(Exception):
    """The file as a whole cannot be read. The text says why, and what to do."""


class Record(NamedTuple):
    line: int
    """Where it starts, from 1."""
    cells: list[str]
    problem: str | None = None


def lines_of(data: bytes, encoding: str | None) -> list[str]:
    """A byte-order mark outranks `encoding`. A code page is never guessed."""
    if data.startswith(_WORKBOOKS):
        raise TableError("this is a workbook, not CSV; save it as CSV UTF-8")
    # JSON's rule for telling the UTFs apart holds for any text that starts in ASCII.
    detected = json.detect_encoding(data[:4])
    chosen = encoding if encoding and detected == "utf-8" else detected
    try:
        text = data.decode(chosen)
    except LookupError:
        raise TableError(f"no text encoding is named {encoding}") from None
    except UnicodeDecodeError as error:
        before = error.object[: error.start].decode(chosen, "replace")
        line = len(_LINE.findall(before + "x"))
        raise TableError(
            f"line {line}: byte 0x{error.object[error.start]:02X} is not {chosen.upper()}; save the"
            " file as CSV UTF-8, or name its code page, as in --encoding cp1252"
        ) from None
    except UnicodeError as error:
        raise TableError(str(error)) from None
    return _LINE.findall(text.rstrip("\x1a\0").replace("\ufeff", ""))


def delimiters_for(lines: Sequence[str]) -> str:
    """The one that a `sep=` line declares, or else all that are worth trying."""
    declared = lines and _DECLARATION.fullmatch(lines[0])
    return declared[1] if declared and declared[1] != '"' else DELIMITERS


def records(lines: Sequence[str], delimiter: str) -> Iterator[Record]:
    """Those that are not empty. A quote that is never closed spoils only its own line."""
    start = 1 if lines and _DECLARATION.fullmatch(lines[0]) else 0
    while start < len(lines):
        first = start
        rest = map(lines.__getitem__, range(first, len(lines)))
        reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            for cells in reader:
                if any(map(str.strip, cells)):
                    yield Record(start + 1, cells)
                start = first + reader.line_num
        except csv.Error:
            yield _alone(lines[start], start + 1, delimiter)
            start += 1


def _alone(line: str, number: int, delimiter: str) -> Record:
    """Quotes that pair up within the line are only untidy, as in `"A" , "B"`."""
    if line.count('"') % 2:
        return Record(number, [], "a quote is not closed")
    try:
        return Record(number, next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)))
    except csv.Error as error:
        return Record(number, [], str(error))
