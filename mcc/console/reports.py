"""Reports as downloads. Each is written by a process of its own, so that no alert waits for it."""

import asyncio
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from subprocess import DEVNULL, PIPE
from tempfile import TemporaryDirectory
from typing import Annotated, BinaryIO, Literal

import structlog
from fastapi import APIRouter, HTTPException, Query, Request, Response
from fastapi.responses import StreamingResponse
from pydantic import StringConstraints

from mcc.console.context import Body, Context
from mcc.reports import REPORTS
from mcc.settings import SettingsSource

log = structlog.get_logger()

AT_ONCE = 2
_CHUNK_BYTES = 1 << 18
_COMPLAINT = "mcc: "
_FILES = {
    "text": ("txt", "text/plain"),
    "csv": ("csv", "text/csv"),
    "json": ("json", "application/json"),
    "html": ("html", "text/html"),
    "dbf": ("dbf", "application/x-dbf"),
}

Value = Annotated[str, StringConstraints(strip_whitespace=True, max_length=64, pattern="^[ -~]*$")]


class ReportQuery(Body):
    """As the options of `mcc report`."""

    since: Value = ""
    until: Value = ""
    format: Literal["text", "csv", "json", "html", "dbf"] = "text"
    table: Value = ""
    lut: Value = ""


@dataclass(frozen=True, slots=True)
class Offered:
    name: str
    title: str


def router(context: Context) -> APIRouter:
    routes, places = APIRouter(prefix="/api", tags=["reports"]), asyncio.Semaphore(AT_ONCE)

    @routes.get("/reports")
    def reports() -> list[Offered]:
        return [Offered(name, title) for name, title in REPORTS.items()]

    @routes.get(
        "/reports/{name}",
        response_class=StreamingResponse,
        responses={200: {"content": {kind: {} for _, kind in _FILES.values()}}},
    )
    async def report(
        name: str, query: Annotated[ReportQuery, Query()], request: Request
    ) -> Response:
        """The answer starts when the report is whole, so a failure is never a short file."""
        if name not in REPORTS:
            raise HTTPException(404, f"The reports are {', '.join(REPORTS)}.")
        if places.locked():
            text = f"{AT_ONCE} reports are being written. Ask again when one is done."
            raise HTTPException(429, text, {"Retry-After": "10"})
        suffix, kind = _FILES[query.format]
        async with places:
            with TemporaryDirectory(prefix="mcc-report-") as folder:
                out = Path(folder, f"{name}.{suffix}")
                await _run(_command(context.daemon.configuration.source, name, query, out), request)
                # It stays readable when its folder has gone.
                file = await asyncio.to_thread(_opened, out)
        headers = {
            "Content-Disposition": f'attachment; filename="{out.name}"',
            "Content-Length": str(os.fstat(file.fileno()).st_size),
        }
        return StreamingResponse(_chunks(file), 200, headers, kind)

    return routes


def _command(source: SettingsSource, name: str, query: ReportQuery, out: Path) -> list[str]:
    options = [
        ("config", source.file),
        *(("set", override) for override in source.overrides),
        *query.model_dump().items(),
        ("out", out),
    ]
    # -P keeps the working folder, where links may put files, off the import path.
    start = [sys.executable, "-P", "-m", "mcc", "report", name]
    return [*start, *(f"--{option}={value}" for option, value in options if value)]


async def _run(command: list[str], request: Request) -> None:
    child = await asyncio.create_subprocess_exec(
        *command, stdin=DEVNULL, stdout=DEVNULL, stderr=PIPE
    )
    with suppress(OSError):  # From the start: its imports take a second of a core.
        os.setpriority(os.PRIO_PROCESS, child.pid, 10)
    written, left = asyncio.create_task(child.communicate()), asyncio.create_task(_left(request))
    try:
        await asyncio.wait((written, left), return_when=asyncio.FIRST_COMPLETED)
    finally:
        left.cancel()
        if abandoned := not written.done():
            with suppress(ProcessLookupError):
                child.kill()
        _, said = await written
    if abandoned:
        raise HTTPException(400, "The caller left before the report was written.")
    if child.returncode:
        raise _failure(child.returncode, said.decode(errors="replace"))


async def _left(request: Request) -> None:
    while (await request.receive())["type"] != "http.disconnect":
        pass


def _failure(status: int, said: str) -> HTTPException:
    """The command's own complaint goes to the caller, and a crash to the log."""
    _, found, complaint = f"\n{said}".partition(f"\n{_COMPLAINT}")
    if found:
        return HTTPException(422, f"The report was not written: {complaint.strip()}")
    log.error("report_failed", status=status, problem=said[-4000:])
    return HTTPException(500, "The report failed. The log says how.")


def _chunks(file: BinaryIO) -> Iterator[bytes]:
    with file:
        while chunk := file.read(_CHUNK_BYTES):
            yield chunk


def _opened(path: Path) -> BinaryIO:
    return path.open("rb")
