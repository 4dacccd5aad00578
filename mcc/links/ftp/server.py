"""The link that receives: an FTP server, with a thread for each connection."""

import asyncio
import errno
import re
import socket
import threading
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import NoReturn

import structlog
from OpenSSL import SSL

from mcc.links.ftp.account import Account
from mcc.links.ftp.control import Server
from mcc.links.ftp.limits import Lockout
from mcc.links.ftp.session import Session
from mcc.links.ftp.threads import Handover, in_thread
from mcc.links.link import Intake, LinkError, Parcel
from mcc.settings.links import FtpServerSettings
from mcc.settings.section import BadSettingError

log = structlog.get_logger()

SWEEP_SECONDS = 10
PROBE_SECONDS = 5


class FtpServerLink:
    def __init__(self, name: str, settings: FtpServerSettings, _mcc: str) -> None:
        self._name = name
        self._settings = settings
        self._where = f"{settings.host}:{settings.port}"
        self._accounts = {user: Account(name, user, settings) for user in settings.accounts}
        self._tls = _tls_context(name, settings)
        self._lockout = Lockout(settings.max_failed_logins)
        self._listening = False
        self._addresses: dict[socket.socket, str] = {}
        """Of each open connection."""
        self._lock = threading.Lock()

    async def run(self, intake: Intake) -> NoReturn:
        handover = Handover(self._name, self._settings, intake)
        try:
            with await self._listen() as listener:
                await asyncio.wrap_future(in_thread(self._prepare_folders))
                server = Server(
                    self._name,
                    self._settings,
                    self._accounts,
                    self._tls,
                    handover,
                    self._lockout,
                    listener,
                )
                await self._serve(server, intake)
        except OSError as error:
            raise LinkError(f"{self._where}: {error}") from error
        finally:
            handover.close()
            with self._lock:
                for connection in self._addresses:
                    with suppress(OSError):
                        connection.shutdown(socket.SHUT_RDWR)

    async def send(self, destination: str, parcels: Sequence[Parcel]) -> None:
        raise self._only_receives(destination)

    async def probe(self, destination: str | None) -> None:
        if destination is not None:
            raise self._only_receives(destination)
        try:
            for account in self._accounts.values():
                await asyncio.wrap_future(in_thread(account.make_folders))
            if not self._listening:
                await self._try_port()
        except OSError as error:
            raise LinkError(f"{self._where}: {error}") from error

    def _only_receives(self, destination: str) -> LinkError:
        return LinkError(
            f"{self._name} is an FTP server, and only receives. "
            f"To send to {destination}, give it a link of type ftp."
        )

    async def _listen(self) -> socket.socket:
        host, port = self._settings.host, self._settings.port
        found = await asyncio.wrap_future(
            in_thread(partial(socket.getaddrinfo, host, port, type=socket.SOCK_STREAM))
        )
        family, _, _, _, address = min(found, key=lambda each: each[0] != socket.AF_INET)
        listener = socket.create_server(address, family=family)
        listener.setblocking(False)
        return listener

    async def _try_port(self) -> None:
        """The port must be free, or else held by a daemon that is already running."""
        try:
            (await self._listen()).close()
        except OSError as error:
            if error.errno != errno.EADDRINUSE:
                raise
            if not await asyncio.wrap_future(in_thread(self._greets_as_an_mcc)):
                raise

    def _greets_as_an_mcc(self) -> bool:
        address = self._settings.host, self._settings.port
        with suppress(OSError), socket.create_connection(address, PROBE_SECONDS) as connection:
            return connection.recv(256).startswith((b"220 MCC ", b"421 MCC: "))
        return False

    def _prepare_folders(self) -> None:
        for account in self._accounts.values():
            account.make_folders()
            account.clear_staging()

    async def _serve(self, server: Server, intake: Intake) -> NoReturn:
        loop = asyncio.get_running_loop()
        sweeping = asyncio.create_task(self._keep_sweeping(server.handover))
        try:
            self._listening = True
            intake.opened()
            while True:
                with suppress(ConnectionError):
                    connection, address = await loop.sock_accept(server.socket)
                    self._admit(server, connection, address[0])
                await asyncio.sleep(0)  # A flood of connections must not hold the loop.
        finally:
            self._listening = False
            sweeping.cancel()

    def _admit(self, server: Server, connection: socket.socket, address: str) -> None:
        with self._lock:
            problem = self._objection(address)
            if problem is None:
                self._addresses[connection] = address
        if problem is None:
            try:
                in_thread(partial(self._converse, server, connection))
                return
            except RuntimeError:
                problem = "No thread can be started."
                with self._lock:
                    del self._addresses[connection]
        server.log_refusal(address, problem)
        with connection, suppress(OSError):
            connection.send(f"421 MCC: {problem}\r\n".encode())

    def _objection(self, address: str) -> str | None:
        addresses = list(self._addresses.values())
        if not any(account.may_come_from(address) for account in self._accounts.values()):
            return "No account may connect from this address."
        if addresses.count(address) >= self._settings.max_connections_per_address:
            return "Too many connections from this address."
        if len(addresses) >= self._settings.max_connections:
            return "Too many connections."
        return None

    def _converse(self, server: Server, connection: socket.socket) -> None:
        try:
            # The session closes its copy when it likes. The original is for `run` to cut.
            Session(connection.dup(), server).serve()
        except Exception as error:
            log.warning("ftp_session_failed", link=self._name, exc_info=error)
        finally:
            with self._lock:
                del self._addresses[connection]
            connection.close()

    async def _keep_sweeping(self, handover: Handover) -> NoReturn:
        while True:
            await asyncio.sleep(min(SWEEP_SECONDS, self._settings.abandoned_seconds))
            for account in self._accounts.values():
                try:
                    await asyncio.wrap_future(in_thread(partial(self._sweep, account, handover)))
                except (OSError, RuntimeError) as error:
                    log.warning("ftp_sweep_failed", link=self._name, problem=str(error))

    def _sweep(self, account: Account, handover: Handover) -> None:
        account.make_folders()
        fault = "It was uploaded but never renamed to .TXT, and so is not processed."
        for name in account.older_than(self._settings.abandoned_seconds):
            with suppress(FileNotFoundError):
                data = account.read(name)
                if not handover.commit(account.arrival(name, data, fault)):
                    return
                account.release(name, data)


def _tls_context(name: str, settings: FtpServerSettings) -> SSL.Context | None:
    if settings.cert_file is None:
        return None
    context = SSL.Context(SSL.TLS_SERVER_METHOD)
    context.set_min_proto_version(SSL.TLS1_2_VERSION)
    context.set_options(SSL.OP_NO_COMPRESSION | SSL.OP_NO_RENEGOTIATION)
    context.set_session_id(b"mcc")
    try:
        context.use_certificate_chain_file(str(settings.cert_file))
    except SSL.Error:
        problem = f"{settings.cert_file} cannot be read as a PEM certificate"
        raise BadSettingError(f"links.{name}.cert_file", problem) from None
    key_file = settings.key_file or settings.cert_file
    with suppress(OSError, SSL.Error):
        # OpenSSL would ask for a passphrase at the terminal.
        if not re.search(rb"BEGIN ENCRYPTED|,ENCRYPTED", key_file.read_bytes()):
            context.use_privatekey_file(str(key_file))
            context.check_privatekey()
            return context
    problem = f"{key_file} cannot be read as the certificate's key, in PEM with no passphrase"
    raise BadSettingError(f"links.{name}.key_file", problem)
