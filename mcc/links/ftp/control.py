"""The control connection of one client: who may log in, and how much it may ask."""

import socket
import threading
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import structlog
from OpenSSL import SSL
from pyftpdlib.handlers import TLS_FTPHandler
from pyftpdlib.ioloop import IOLoop

from mcc.links.ftp.account import Account
from mcc.links.ftp.limits import Lockout, Pace
from mcc.links.ftp.threads import Handover
from mcc.settings.links import FtpServerSettings

log = structlog.get_logger()

COMMANDS_PER_SECOND = 2000
LONGEST_COMMAND = 1024
UNREAD_REPLIES = 100
LOGINS_PER_CONNECTION = 3

_COMMANDS = (
    "ABOR ALLO CDUP CWD DELE EPRT EPSV FEAT HELP LIST MDTM MLSD MLST MODE NLST NOOP OPTS PASS "
    "PASV PORT PWD QUIT RNFR RNTO SIZE STOR STRU SYST TYPE USER XCUP XCWD XPWD"
)
_TLS_COMMANDS = "AUTH PBSZ PROT"

# Two threads could bind one passive port before either listens on it.
_CHOOSING_A_PORT = threading.Lock()


@dataclass(slots=True)
class Server:
    """What the sessions share. pyftpdlib also reads it, in place of its own server."""

    link: str
    settings: FtpServerSettings
    accounts: Mapping[str, Account]
    tls: SSL.Context | None
    handover: Handover
    lockout: Lockout
    socket: socket.socket
    refusals_logged: Pace = field(default_factory=lambda: Pace(10))
    backlog: int = 5
    ip_map: tuple[()] = ()

    def _accept_new_cons(self) -> bool:
        return True  # Connections are counted before a session starts.

    def log_refusal(self, address: str, problem: str, account: str | None = None) -> None:
        if self.refusals_logged.wait(at_most=0):
            log.warning(
                "ftp_refused", link=self.link, address=address, account=account, problem=problem
            )


class _MayDoAnything:
    """An authorizer for pyftpdlib. What is not allowed is not among the commands."""

    def has_perm(self, *_: object) -> bool:
        return True

    def get_perms(self, _user: str) -> str:
        return "eldfw"

    def get_msg_quit(self, _user: str) -> str:
        return "Goodbye."


class Control(TLS_FTPHandler):  # type: ignore[misc]
    """Has a thread and a loop of its own, so it may block without delaying another client."""

    banner = "MCC ready."
    authorizer = _MayDoAnything()
    server: Server
    account: Account
    """Once logged in."""

    def __init__(self, connection: socket.socket, server: Server) -> None:
        self.settings = settings = server.settings
        self.timeout = settings.idle_seconds
        self.tls_control_required = self.tls_data_required = settings.require_tls
        if settings.passive_ports:
            self.passive_ports = range(settings.passive_ports[0], settings.passive_ports[1] + 1)
        if settings.masquerade_address:
            self.masquerade_address = str(settings.masquerade_address)
        names = f"{_COMMANDS} {_TLS_COMMANDS if server.tls else ''}".split()
        self.proto_cmds = {name: TLS_FTPHandler.proto_cmds[name] for name in names}
        self._pace = Pace(COMMANDS_PER_SECOND)
        self._failed_logins = 0
        super().__init__(connection, server, IOLoop())
        if not server.tls:
            self._extra_feats: list[str] = []

    def serve(self) -> None:
        """Returns when the connection has ended."""
        with self.ioloop:
            if self.connected:
                self.call_later(self.settings.timeout_seconds, self._expect_login)
                self.handle()
            while self.connected:
                self.ioloop.poll(0.5)
                self.ioloop.sched.poll()

    def get_ssl_context(self) -> SSL.Context | None:
        return self.server.tls

    def run_as_current_user(self, function: Any, *arguments: Any, **options: Any) -> Any:
        return function(*arguments, **options)

    def refuse(self, reply: str) -> None:
        account = self.account.name if self.authenticated else None
        self.server.log_refusal(self.remote_ip, reply, account)
        self.respond(reply)

    def collect_incoming_data(self, data: bytes) -> None:
        if self._in_buffer_len + len(data) > LONGEST_COMMAND:
            self._hang_up("500 The command is too long.")
        else:
            super().collect_incoming_data(data)

    def pre_process_command(self, line: str, command: str, argument: str) -> None:
        self._pace.wait(at_most=1)
        if not self.connected:
            return
        if len(self.producer_fifo) > UNREAD_REPLIES:
            self._hang_up("421 The replies are not being read.")
        elif command != "PASS" and not argument.isprintable():
            self.respond("501 The argument has a control character.")
        elif command not in self.proto_cmds and not command.endswith("ABOR"):
            self.respond("502 This server has no such command.")
        else:
            super().pre_process_command(line, command, argument)

    def ftp_AUTH(self, line: str) -> None:  # noqa: N802
        self.ac_in_buffer = b""  # Nothing sent in the clear may pass for part of the TLS session.
        super().ftp_AUTH(line)

    def ftp_PASS(self, password: str) -> None:  # noqa: N802
        if self.authenticated or not self.username:
            self.respond("503 Send USER first.")
            return
        account = self.server.accounts.get(self.username)
        if account is None:
            # The name is not logged: it may be a password typed in the wrong place.
            self._fail_login("no such account", None)
        elif not account.may_come_from(self.remote_ip):
            self._fail_login("not one of the account's networks", account.name)
        else:
            right = account.has_password(password)
            if self.server.lockout.admits(self.remote_ip, account.name, password_is_right=right):
                self.account = account
                self.handle_auth_success(str(account.folder), "", "Logged in.")
            else:
                problem = "too many failed logins" if right else "wrong password"
                self._fail_login(problem, account.name)

    def _fail_login(self, problem: str, account: str | None) -> None:
        self.server.log_refusal(self.remote_ip, problem, account)
        self.username = ""
        self._failed_logins += 1
        self.respond("530 Login refused.")
        if self._failed_logins >= LOGINS_PER_CONNECTION:
            self.close()

    def _expect_login(self) -> None:
        if not self.authenticated:
            self._hang_up("421 No login in time.")

    def _hang_up(self, reply: str) -> None:
        self.ac_in_buffer = b""
        if not self._ssl_accepting:
            self.refuse(reply)
        self.close()

    def _make_epasv(self, extmode: bool = False) -> None:
        self._shutdown_connecting_dtp()
        if self.data_channel:
            self.data_channel.close()
        with _CHOOSING_A_PORT:
            super()._make_epasv(extmode)

    def handle_timeout(self) -> None:
        if not self._ssl_accepting:
            self.respond("421 Idle for too long.")
        self.close()

    def log(self, *_: object, **__: object) -> None:
        """pyftpdlib would log what the client sends, in which a password can be anywhere."""

    logline = log

    def log_exception(self, _instance: object) -> None:
        log.warning("ftp_session_failed", link=self.server.link, exc_info=True)
