"""One connection to another facility's server. Every method but `abandon` blocks."""

import ftplib
import socket
import ssl
import time
from contextlib import suppress

from mcc.settings.links import FtpSettings

LONGEST_REPLY_LINES = 500
FRESH_SECONDS = 1
STALE_CHECK_SECONDS = 2

_REFUSALS = (ftplib.error_perm, ftplib.error_temp)


class Connection(ftplib.FTP):
    sock: socket.socket
    trust_server_pasv_ipv4_address = False

    def __init__(self, settings: FtpSettings, password: str, tls: ssl.SSLContext | None) -> None:
        # Latin-1 reads any reply. What is sent is UTF-8.
        super().__init__(timeout=settings.timeout_seconds, encoding="latin-1")
        self._settings = settings
        self._password = password
        self._tls = tls
        self._abandoned = False
        self._answered_at = 0.0
        self.set_pasv(settings.passive)

    def open(self) -> None:
        self.connect(self._settings.host, self._settings.port)
        self.sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if self._tls:
            self.voidcmd("AUTH TLS")
            self.sock = self._tls.wrap_socket(self.sock, server_hostname=self.host)
            self.file = self.sock.makefile("r", encoding=self.encoding)
        self.login(self._settings.username, self._password)
        if self._tls:
            self.voidcmd("PBSZ 0")
            self.voidcmd("PROT P")
        self.voidcmd("TYPE I")
        if self._settings.remote_folder:
            self.cwd(self._settings.remote_folder)

    def is_alive(self) -> bool:
        """A firewall can drop an idle connection in silence, so this does not wait long."""
        if self.sock is None:
            return False
        if time.monotonic() - self._answered_at > FRESH_SECONDS:
            try:
                self.sock.settimeout(min(STALE_CHECK_SECONDS, self._settings.timeout_seconds))
                self.voidcmd("NOOP")
                self.sock.settimeout(self._settings.timeout_seconds)
            except ftplib.all_errors:
                return False
        return True

    def deliver(self, stem: str, data: bytes) -> None:
        temporary, final = f"{stem}.TMP", f"{stem}.TXT"
        if self._exists(final):
            if self._holds(final, data):
                self._remove(temporary)
                return
            self._move_aside(stem)
        try:
            self._store(temporary, data)
        except ftplib.error_perm:
            # Some servers overwrite nothing, and an earlier try may have left its file.
            if not self._remove(temporary):
                raise
            self._store(temporary, data)
        try:
            self.rename(temporary, final)
        except ftplib.error_perm:
            if self._holds(final, data):
                self._remove(temporary)
            elif self._move_aside(stem):
                self.rename(temporary, final)
            else:
                raise

    def abandon(self) -> None:
        """From any thread: makes the call that is under way fail, and sends nothing more."""
        self._abandoned = True
        if sock := self.sock:
            with suppress(OSError):
                # Not SSLSocket's own, which drops the encryption first.
                socket.socket.shutdown(sock, socket.SHUT_RDWR)

    def putline(self, line: str) -> None:
        if self._abandoned:
            raise ConnectionAbortedError("the connection was given up")
        super().putline(line.encode().decode(self.encoding))

    def getmultiline(self) -> str:
        """As ftplib's, but an endless reply cannot fill the memory."""
        lines = [self.getline()]
        if lines[0][3:4] == "-":
            while lines[-1][:3] != lines[0][:3] or lines[-1][3:4] == "-":
                if len(lines) > LONGEST_REPLY_LINES:
                    raise ftplib.error_proto("the reply does not end")
                lines.append(self.getline())
        self._answered_at = time.monotonic()
        return "\n".join(lines)

    def _exists(self, name: str) -> bool:
        try:
            return self.sendcmd(f"SIZE {name}").startswith("213")
        except _REFUSALS:
            return False

    def _holds(self, name: str, data: bytes) -> bool:
        """By its bytes: two alerts often have the same size. False if it may not be read."""
        try:
            with self._transfer(f"RETR {name}") as channel, channel.makefile("rb") as file:
                there = file.read(len(data) + 1)
                _end_tls(channel)
            self.voidresp()
        except _REFUSALS:
            return False
        return there == data

    def _move_aside(self, stem: str) -> bool:
        """Numbers come round again. An older message that was never collected is kept."""
        try:
            self.rename(f"{stem}.TXT", f"{stem}.{time.time_ns()}.TXT")
        except _REFUSALS:
            return False
        return True

    def _remove(self, name: str) -> bool:
        try:
            self.delete(name)
        except _REFUSALS:
            return False
        return True

    def _store(self, name: str, data: bytes) -> None:
        channel = self._transfer(f"STOR {name}")
        try:
            with channel:
                channel.sendall(data)
                _end_tls(channel)
        except ConnectionError:
            self.voidresp()  # The server's reason says more.
            raise
        self.voidresp()

    def _transfer(self, command: str) -> socket.socket:
        channel = self.transfercmd(command) if self.passiveserver else self._await_server(command)
        try:
            channel.settimeout(self._settings.timeout_seconds)
            channel.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            if self._tls and isinstance(self.sock, ssl.SSLSocket):
                # vsftpd takes the same TLS session as proof that it is the same client.
                session = self.sock.session
                return self._tls.wrap_socket(channel, server_hostname=self.host, session=session)
        except OSError:
            channel.close()
            raise
        return channel

    def _await_server(self, command: str) -> socket.socket:
        """ftplib's active mode would listen on every address, and give the file to any caller."""
        host = self.sock.getsockname()[0]
        with socket.create_server((host, 0), family=self.af) as listener:
            listener.settimeout(self._settings.timeout_seconds)
            announce = self.sendport if self.af == socket.AF_INET else self.sendeprt
            announce(host, listener.getsockname()[1])
            if not (reply := self.sendcmd(command)).startswith("1"):
                raise ftplib.error_reply(reply)
            channel, address = listener.accept()
        if address[0] != self.sock.getpeername()[0]:
            channel.close()
            raise ftplib.error_proto(f"the data connection came from {address[0]}, not the server")
        return channel


def _end_tls(channel: socket.socket) -> None:
    """Not every server answers the farewell. Its reply says whether it has the file."""
    if isinstance(channel, ssl.SSLSocket):
        with suppress(OSError):
            channel.unwrap()
