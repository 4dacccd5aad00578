"""`mcc report`: writes a report from an MCC's archive."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from datetime import UTC, date, datetime, timedelta
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TextIO

import typer

from mcc.cli.shared.options import REFUSED, Config, Json, Overrides, configured, fail, print_json

if TYPE_CHECKING:
    from mcc.reports.report_parts import Part, Request, Table

PROGRESS_FROM = 20_000


class Format(StrEnum):
    TEXT = "text"
    CSV = "csv"
    JSON = "json"
    HTML = "html"
    DBF = "dbf"


def _option(name: str, metavar: str, text: str) -> object:
    return typer.Option(name, metavar=metavar, help=text)


def command(
    name: Annotated[str | None, typer.Argument(metavar="NAME")] = None,
    folder: Annotated[Path, typer.Argument(metavar="DIR")] = Path(),
    since: Annotated[
        str | None, _option("--since", "TIME", "The first day or time, in UTC.")
    ] = None,
    until: Annotated[str | None, _option("--until", "TIME", "The last day, or the end.")] = None,
    form: Annotated[Format, typer.Option("--format", case_sensitive=False)] = Format.TEXT,
    out: Annotated[Path | None, _option("--out", "FILE", "In place of standard output.")] = None,
    table: Annotated[str | None, _option("--table", "NAME", "Only this table.")] = None,
    lut: Annotated[str | None, _option("--lut", "ID", "The LUT that a report is on.")] = None,
    inputs: Annotated[list[Path] | None, _option("--from", "FILE", "T.005 Annex E files.")] = None,
    files: Annotated[Path | None, _option("--files", "DIR", "For the report's data files.")] = None,
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """Write a report from the archive. With no NAME, list the reports."""
    from mcc.core.centre import Centre
    from mcc.monitoring.period import Period
    from mcc.reports import REPORTS, parts_of
    from mcc.reports.report_parts import ReportError, Request
    from mcc.settings import FILE_NAME
    from mcc.store import StoreError, StoreReader

    if name is None:
        for each, title in REPORTS.items():
            if as_json:
                print_json({"name": each, "title": title})
            else:
                print(f"{each:22}{title}")
        return
    if name not in REPORTS:
        fail(f"expected one of {', '.join(REPORTS)}, not {name}")
    if form is Format.DBF and out is None:
        fail("a dBase file needs --out FILE")
    start, end = _time(since, "--since", days=0), _time(until, "--until", days=1)
    if start and end and end <= start:
        fail("--until lies before --since")
    with suppress(OSError):
        os.nice(10)  # The daemon's alerts come first.
    with configured(config or folder / FILE_NAME, overrides) as settings:
        centre = Centre(settings)
        try:
            period = Period(centre, StoreReader(settings.store), start, end, _show_progress)
            request = Request(period, datetime.now(UTC), lut, inputs or ())
            parts = _chosen(parts_of(name, request), table, files)
            _write(name, request, parts, None if as_json else form, out)
        except BrokenPipeError:
            raise  # The reader has left, which Typer takes quietly.
        except (OSError, StoreError, ReportError) as error:
            fail(error, REFUSED)


def _time(text: str | None, option: str, days: int) -> datetime | None:
    """A bare date is the start of that day, and `days` later."""
    if text is None:
        return None
    try:
        with suppress(ValueError):
            day = date.fromisoformat(text) + timedelta(days)
            return datetime(day.year, day.month, day.day, tzinfo=UTC)
        when = datetime.fromisoformat(text)
        return when.astimezone(UTC) if when.tzinfo else when.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        fail(f"{option}: expected a time such as 2025-03-10 or 2025-03-10T12:00")


def _show_progress(done: int, total: int) -> None:
    if total < PROGRESS_FROM:
        return
    if sys.stderr.isatty():
        print(f"\r{done:,} of {total:,} read", end="\n" * (done == total), file=sys.stderr)
    elif done == total or done % PROGRESS_FROM == 0:
        print(f"{done:,} of {total:,} read", file=sys.stderr)


def _chosen(parts: Iterable["Part"], table: str | None, files: Path | None) -> Iterator["Part"]:
    from mcc.reports.report_parts import Attachment, ReportError, Table

    names = []
    for part in parts:
        if isinstance(part, Attachment):
            if files:
                files.mkdir(parents=True, exist_ok=True)
                with (files / part.name).open("w") as file:
                    file.writelines(f"{line}\n" for line in part.lines)
        elif table is None or (isinstance(part, Table) and part.name == table):
            yield part
        if isinstance(part, Table):
            names.append(part.name)
            for _ in part.rows:  # Later parts may rest on these rows.
                pass
    if table and table not in names:
        raise ReportError(f"--table: expected one of {', '.join(names)}")


def _write(
    name: str, request: "Request", parts: Iterable["Part"], form: Format | None, out: Path | None
) -> None:
    from mcc.reports import REPORTS
    from mcc.reports.formats import plain
    from mcc.reports.formats.cells import as_json, as_text
    from mcc.reports.report_parts import Table

    period = request.period
    tables = (part for part in parts if isinstance(part, Table))
    start = as_text(period.since) or "the archive's start"
    about = f"{period.centre.name}, from {start} to {as_text(period.until or request.now)}."
    if form is Format.DBF and out:
        _write_dbase(out, tables)
        return
    with _opened(out) as file:
        match form:
            case Format.CSV:
                plain.write_csv(file, tables)
            case Format.JSON:
                times = {"since": as_json(period.since), "until": as_json(period.until)}
                plain.write_json(file, {"report": name, "mcc": period.centre.name, **times}, tables)
            case Format.HTML:
                from mcc.reports.formats.html_page import write_page

                write_page(file, REPORTS[name], about, parts)
            case Format.TEXT:
                plain.write_text(file, f"{REPORTS[name]}\n{about}", tables)
            case _:
                plain.write_json_lines(file, tables)


def _write_dbase(out: Path, tables: Iterable["Table"]) -> None:
    from mcc.reports.formats.dbase import write_dbase
    from mcc.reports.report_parts import ReportError

    if (table := next((each for each in tables if each.dbase), None)) is None:
        raise ReportError("this report has no dBase structure")
    write_dbase(out, table)


@contextmanager
def _opened(out: Path | None) -> Iterator[TextIO]:
    """A report that fails half-way leaves no file that could pass for whole."""
    if out is None or (out.exists() and not out.is_file()):
        with nullcontext(sys.stdout) if out is None else out.open("w") as stream:
            yield stream
        return
    partial = out.with_name(f"{out.name}.part")
    try:
        with partial.open("w", encoding="utf-8") as file:
            yield file
        partial.replace(out)
    finally:
        partial.unlink(missing_ok=True)
