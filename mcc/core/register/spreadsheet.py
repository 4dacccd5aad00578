"""A register kept in a spreadsheet, to the commands that enter it."""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice

from mcc.beacon.hex_id import looks_like_id, read_id
from mcc.core.register.csv_rows import Record, TableError, delimiters_for, lines_of, records
from mcc.core.register.entries import MAX_CHARACTERS
from mcc.values import value

ROWS_A_COMMAND = 200
"""An alert may have to wait for one command."""

_SAMPLE = 100

_ID_HEADING = re.compile(
    r"(BEACON)?(15|23)?(HEX(ADECIMAL)?|UIN)(15|23)?(ID|CODE)?(15|23)?|BEACON(ID|CODE)|(ID|CODE)HEX"
)
_ALIASES = {
    alias.replace(" ", ""): label
    for label, aliases in {
        "OWNER": "OWNER NAME, NAME OF OWNER, REGISTERED OWNER",
        "PHONE": "TEL, TEL NO, TELEPHONE, TELEPHONE NUMBER, PHONE NO, PHONE NUMBER",
        "EMAIL": "EMAIL, EMAIL ADDRESS, MAIL",
        "VESSEL": "VESSEL NAME, SHIP, SHIP NAME, BOAT, BOAT NAME",
        "CALL SIGN": "CALL SIGN, RADIO CALL SIGN",
        "AIRCRAFT REGISTRATION": "TAIL NO, TAIL NUMBER, REGISTRATION MARK",
        "EMERGENCY CONTACT": "EMERGENCY CONTACT, EMERGENCY CONTACT NAME",
        "PERSONS ON BOARD": "POB",
        "NOTES": "NOTE, COMMENT, COMMENTS, REMARK, REMARKS",
    }.items()
    for alias in aliases.split(", ")
}
_OTHER_SCRIPT = re.compile("[\u0370-\u1dff\u1f00-\u1fff\u3040-\ud7ff]")


@value
class Remark:
    """On one row."""

    line: int
    text: str
    refused: bool = True

    def __str__(self) -> str:
        return f"line {self.line}: {'' if self.refused else 'warning: '}{self.text}"


@value
class _Header:
    delimiter: str
    line: int
    labels: tuple[str, ...]
    id_columns: tuple[int, ...]
    id_rows: int
    """How many rows of the sample have an ID there."""


class Spreadsheet:
    """Raises `TableError` if the file as a whole cannot be read."""

    def __init__(self, data: bytes, encoding: str | None = None) -> None:
        self._lines = lines_of(data, encoding)
        self._header = _header_of(self._lines)
        self.accepted = 0

    def commands(self, remark: Callable[[Remark], None], **fields: str) -> Iterator[str]:
        """`register-beacons` commands for the good rows. `remark` is told of the others."""
        rows = self._rows(remark)
        while chunk := dict(islice(rows, ROWS_A_COMMAND)):
            self.accepted += len(chunk)
            yield json.dumps({"command": "register-beacons", **fields, "entries": chunk})

    def _rows(self, remark: Callable[[Remark], None]) -> Iterator[tuple[str, tuple[str, ...]]]:
        header = self._header
        seen: dict[str, tuple[int, int]] = {}
        warned = False
        for record in records(self._lines, header.delimiter):
            if record.line <= header.line:
                continue
            try:
                hex_id, lines = _entry(record, header)
            except ValueError as error:
                # Files that were joined end to end repeat their header.
                if _labels(record.cells) != header.labels:
                    remark(Remark(record.line, str(error)))
                continue
            first, content = seen.setdefault(hex_id, (record.line, hash(lines)))
            if first == record.line:
                yield hex_id, lines
            elif content != hash(lines):
                remark(Remark(record.line, f"{hex_id} is on line {first} too, with other details"))
            if not warned and _OTHER_SCRIPT.search("".join(lines)):
                warned = True
                text = "a SIT carries only Latin letters: others, here and below, are sent as ?"
                remark(Remark(record.line, text, refused=False))


def _entry(record: Record, header: _Header) -> tuple[str, tuple[str, ...]]:
    if record.problem:
        raise ValueError(record.problem)
    cells, (column,) = record.cells, header.id_columns
    hex_id = read_id(cells[column] if column < len(cells) else "")
    if any(map(str.strip, cells[len(header.labels) :])):
        raise ValueError(
            f"it has {len(cells)} cells and the header {len(header.labels)};"
            f" put quotes round a value that holds {header.delimiter!r}"
        )
    lines = tuple(
        f"{label}: {value}" if label else value
        for index, (label, cell) in enumerate(zip(header.labels, cells, strict=False))
        if index != column and (value := _one_line(cell))
    )
    if sum(map(len, lines)) + len(lines) > MAX_CHARACTERS:
        raise ValueError(f"it has over {MAX_CHARACTERS} characters")
    return hex_id, lines


def _one_line(cell: str) -> str:
    if cell.isprintable():
        return " ".join(cell.split())
    lines = (" ".join(line.split()) for line in cell.splitlines())
    return "".join(filter(str.isprintable, ", ".join(filter(None, lines))))


def _header_of(lines: Sequence[str]) -> _Header:
    samples = {each: list(islice(records(lines, each), _SAMPLE)) for each in delimiters_for(lines)}
    found = [header for each in samples.items() if (header := _header_in(*each))]
    if not found:
        raise TableError(
            "no header was found above a column of 15- or 23-digit IDs; name that column HEX ID"
        )
    header = max(found, key=lambda each: (each.id_rows, len(each.labels)))
    if len(header.id_columns) > 1:
        names = " and ".join(header.labels[column] or "(no name)" for column in header.id_columns)
        raise TableError(
            f"line {header.line}: the columns {names} could each be the ID; name only one HEX ID"
        )
    return header


def _header_in(delimiter: str, sample: list[Record]) -> _Header | None:
    """The header is above the first ID: a row that names the ID column, or failing that any."""
    ids = [_columns(record.cells, looks_like_id) for record in sample]
    first_id = next((index for index, columns in enumerate(ids) if columns), len(sample))
    above = [record for record in sample[:first_id] if record.cells]
    naming = [record for record in above if _columns(record.cells, _names_id)]
    if not naming and (not above or first_id == len(sample)):
        return None
    # Titles and notes fill fewer cells than the header does.
    widths = [(len(_columns(each.cells, str.strip)), each) for each in naming or above]
    *rivals, record = (each for width, each in widths if width == max(widths)[0])
    if rivals and not naming:
        return None  # One of them may be a row with a bad ID, whose values must not become labels.
    counts = [sum(column in columns for columns in ids) for column in range(len(record.cells))]
    named = _columns(record.cells, _names_id)
    holding = tuple(column for column in named or range(len(counts)) if counts[column])
    if not (columns := holding or named[:1]):
        return None
    return _Header(delimiter, record.line, _labels(record.cells), columns, counts[columns[0]])


def _columns(cells: Iterable[str], test: Callable[[str], object]) -> tuple[int, ...]:
    return tuple(index for index, cell in enumerate(cells) if test(cell))


def _names_id(cell: str) -> bool:
    return bool(_ID_HEADING.fullmatch(_squeezed(cell)))


def _labels(cells: Iterable[str]) -> tuple[str, ...]:
    return tuple(
        _ALIASES.get(_squeezed(cell))
        or _one_line(" ".join(cell.replace("_", " ").split())).upper().rstrip(": ")
        for cell in cells
    )


def _squeezed(heading: str) -> str:
    return "".join(filter(str.isalnum, heading.upper()))
