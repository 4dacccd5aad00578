"""Tables for a terminal, a spreadsheet or a script. All are written as their rows come."""

import csv
import json
import pickle
import re
import tempfile
import textwrap
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import TextIO

from mcc.reports.formats.cells import as_json, as_text
from mcc.reports.report_parts import Cell, Table
from mcc.store.archive.exports import INNER_FORMULA

ROWS_THAT_SET_WIDTHS = 500
WIDEST_COLUMN = 48
_FORMULA = re.compile(r"\s*(?:[=@]|[+-](?![\d.]*$))")


def write_text(out: TextIO, heading: str, tables: Iterable[Table]) -> None:
    print(heading, file=out)
    for table in tables:
        rows = ([as_text(cell) for cell in row] for row in table.rows)
        first = [list(table.columns), *islice(rows, ROWS_THAT_SET_WIDTHS)]
        widths = [min(max(map(len, column)), WIDEST_COLUMN) for column in zip(*first, strict=True)]
        print(f"\n{table.title}", file=out)
        for row in chain(first, rows):
            cells = (cell.ljust(width) for cell, width in zip(row, widths, strict=True))
            print("  ".join(cells).rstrip(), file=out)
        if len(first) == 1:
            print("(no rows)", file=out)
        if table.note:
            print(textwrap.fill(table.note, 100), file=out)


def write_csv(out: TextIO, tables: Iterable[Table]) -> None:
    """Several tables share one header, whose first column names each row's table."""
    columns: dict[str, None] = {}
    count = 0
    with tempfile.TemporaryFile() as held:
        for table in tables:
            count += 1
            columns |= dict.fromkeys(table.columns)
            for row in table.rows:
                cells = dict(zip(table.columns, map(_for_a_spreadsheet, row), strict=True))
                pickle.dump({"table": table.name, **cells}, held)
        header = ["table", *columns] if count > 1 else list(columns)
        writer = csv.DictWriter(out, header, extrasaction="ignore", lineterminator="\n")
        writer.writeheader()
        held.seek(0)
        with suppress(EOFError):
            while True:
                writer.writerow(pickle.load(held))


def _for_a_spreadsheet(cell: Cell) -> str:
    text = as_text(cell)
    if not isinstance(cell, str):
        return text
    return "'" * bool(_FORMULA.match(text)) + INNER_FORMULA.sub("'", text)


def write_json_lines(out: TextIO, tables: Iterable[Table]) -> None:
    for table in tables:
        for row in _objects(table):
            print(json.dumps({"table": table.name, **row}), file=out)


def write_json(out: TextIO, about: dict[str, object], tables: Iterable[Table]) -> None:
    out.write(f'{json.dumps(about)[:-1]}, "tables": [')
    for index, table in enumerate(tables):
        head = {"name": table.name, "title": table.title, "note": table.note}
        head_text = json.dumps({**head, "columns": list(table.columns)})[:-1]
        out.write(f'{", " * bool(index)}{head_text}, "rows": [')
        for place, row in enumerate(_objects(table)):
            out.write(", " * bool(place) + json.dumps(row))
        out.write("]}")
    out.write("]}\n")


def _objects(table: Table) -> Iterator[dict[str, object]]:
    return (dict(zip(table.columns, map(as_json, row), strict=True)) for row in table.rows)
