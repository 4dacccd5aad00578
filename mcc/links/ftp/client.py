"""The link that sends: it stores each message on another facility's FTP server."""

import asyncio
import ftplib
import re
import ssl
from collections.abc import Callable, Sequence
from functools import partial
from typing import NoReturn

from mcc.links.client_tls import client_context
from mcc.links.ftp.connection import Connection
from mcc.links.ftp.threads import in_thread
from mcc.links.link import Intake, LinkError, Parcel, safe_name
from mcc.settings.links import LINE_ENDS, FtpSettings
from mcc.settings.section import BadSettingError

WAITS_PER_MESSAGE = 4
"""A server that answers each step just in time cannot hold a message for ever."""

# ftplib lets the last two out when a reply names an impossible port.
_FAILURES = (ftplib.Error, OSError, EOFError, ValueError, OverflowError)


class FtpLink:
    """Keeps one connection, on which its destinations take turns a message at a time."""

    def __init__(self, name: str, settings: FtpSettings, mcc: str) -> None:
        self._settings = settings
        self._password = settings.password.reveal(f"links.{name}.password")
        if re.search(r"[\r\n\0]", self._password):
            raise BadSettingError(f"links.{name}.password", "it must be a single line")
        self._tls = client_context(f"links.{name}", settings.ca_file) if settings.tls else None
        self._source = safe_name(settings.source_name or mcc)
        self._names = {key.upper(): its for key, its in settings.destination_names.items()}
        self._turn = asyncio.Lock()
        self._kept: Connection | None = None
        self._last_outage: Exception | None = None

    async def run(self, intake: Intake) -> NoReturn:
        intake.opened()
        try:
            while True:
                await asyncio.Event().wait()
        finally:
            if self._kept:
                self._kept.close()
                self._kept = None

    async def send(self, destination: str, parcels: Sequence[Parcel]) -> None:
        receiver = safe_name(self._names.get(destination.upper(), destination))
        line_end = LINE_ENDS[self._settings.line_end]
        for index, parcel in enumerate(parcels):
            stem = f"{self._source}_{receiver}_{parcel.number:05}"
            try:
                await self._deliver_in_turn(stem, parcel.encode(line_end))
            except _FAILURES as error:
                raise LinkError(self._explain(error), parcels[:index]) from None

    async def probe(self, destination: str | None) -> None:
        connection = self._new_connection()
        try:
            await self._work_on(connection, partial(_log_in_and_out, connection))
        except _FAILURES as error:
            raise LinkError(self._explain(error)) from None

    async def _deliver_in_turn(self, stem: str, data: bytes) -> None:
        known_outage = self._last_outage
        async with self._turn:
            # Those that queued behind a time-out need not each sit through their own.
            if self._last_outage and self._last_outage is not known_outage:
                raise self._last_outage
            try:
                await self._deliver(stem, data)
            except TimeoutError as error:
                self._last_outage = error
                raise

    async def _deliver(self, stem: str, data: bytes) -> None:
        connection, self._kept = self._kept, None
        if connection is None or not await self._work_on(
            connection, partial(_deliver_unless_stale, connection, stem, data)
        ):
            connection = self._new_connection()
            await self._work_on(connection, partial(_open_and_deliver, connection, stem, data))
        self._kept = connection

    async def _work_on(self, connection: Connection, work: Callable[[], bool]) -> bool:
        """If the work fails, overruns or is cancelled, the connection is ended."""
        job = in_thread(work)
        try:
            async with asyncio.timeout(WAITS_PER_MESSAGE * self._settings.timeout_seconds):
                return await asyncio.wrap_future(job)
        except BaseException:
            connection.abandon()
            job.add_done_callback(lambda _: connection.close())
            raise

    def _new_connection(self) -> Connection:
        return Connection(self._settings, self._password, self._tls)

    def _explain(self, error: BaseException) -> str:
        if isinstance(error, TimeoutError):
            problem = "no answer in time"
        elif isinstance(error, EOFError):
            problem = "the server closed the connection"
        else:
            # A server's reply may quote what it was sent.
            echo = self._password.encode().decode("latin-1")
            problem = " ".join(str(error).replace(echo, "***").split())[:300]
        return f"{self._settings.host}:{self._settings.port}: {problem}"


def _open_and_deliver(connection: Connection, stem: str, data: bytes) -> bool:
    connection.open()
    connection.deliver(stem, data)
    return True


def _deliver_unless_stale(connection: Connection, stem: str, data: bytes) -> bool:
    try:
        if connection.is_alive():
            connection.deliver(stem, data)
            return True
    except (EOFError, ConnectionError, ssl.SSLError):
        pass
    except ftplib.error_temp as error:
        if not str(error).startswith("421"):
            raise
    connection.close()
    return False


def _log_in_and_out(connection: Connection) -> bool:
    connection.open()
    connection.quit()
    return True
