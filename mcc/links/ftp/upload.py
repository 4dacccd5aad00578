"""The data connection of an upload. pyftpdlib's own reports a cut-off transfer as complete."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from OpenSSL import SSL
from pyftpdlib.handlers import TLS_DTPHandler
from pyftpdlib.log import logger

from mcc.links.ftp.account import Account

_END_OF_MESSAGE = re.compile(rb"/ENDMSG[^/]{0,32}\Z", re.IGNORECASE)

CUT_OFF = "426 The transfer was cut off. Send the file again."


@dataclass(slots=True)
class Upload:
    """What pyftpdlib knows as the transfer's file."""

    account: Account
    name: str
    data: bytearray = field(default_factory=bytearray)
    fault: str = "The upload was cut off."
    """What the operator is told if it does not finish."""
    closed: bool = False

    def close(self) -> None:
        self.closed = True

    def looks_finished(self) -> bool:
        # Without its NULs, UTF-16 reads as ASCII.
        return bool(_END_OF_MESSAGE.search(self.data[-256:].replace(b"\0", b"")))


class DataChannel(TLS_DTPHandler):  # type: ignore[misc]
    """Leaves the reply to a finished upload to the session, which first commits it."""

    transfer_finished: bool
    _resp: tuple[object, ...]

    def __init__(self, sock: Any, session: Any) -> None:
        self.timeout = session.settings.timeout_seconds
        super().__init__(sock, session)
        if not self.connected:
            session.on_data_connection_lost()

    def handle_read(self) -> None:
        """Bytes are kept as they came, in ASCII mode too."""
        try:
            chunk = self.socket.recv(self.ac_in_buffer_size)
        except (BlockingIOError, SSL.WantReadError, SSL.WantWriteError):
            return
        except SSL.ZeroReturnError:
            chunk = b""
        except (OSError, SSL.Error) as error:
            self._error = True  # No TLS farewell on a broken connection.
            # Some clients never close TLS properly. Then only the text can show that it is whole.
            lax_close = isinstance(error, SSL.SysCallError) and error.args[0] == -1
            whole = lax_close and self.receive and self.file_obj.looks_finished()
            self._end(None if whole else CUT_OFF)
            return
        if not self.receive:
            self.close()
        elif chunk:
            self._take(chunk)
        else:
            self._end(None)

    def handle_read_event(self) -> None:
        # Without TLS, the base class would go straight to its own `handle_read`.
        if self._ssl_accepting or self._ssl_closing:
            super().handle_read_event()
        else:
            self.handle_read()

    def send(self, data: bytes) -> int:
        # pyftpdlib would write an empty listing to TLS, and take the result for a broken line.
        return int(super().send(data)) if data else 0

    def handle_close(self) -> None:
        if self.receive:
            self._error = True
            self._end(CUT_OFF)
        else:
            super().handle_close()

    def close(self) -> None:
        if self.receive and not (self._closed or self.transfer_finished or self._resp):
            # Ended from the control connection. What has already come is for the operator.
            with suppress(OSError, SSL.Error):
                self.file_obj.data += self.socket.recv(self.ac_in_buffer_size)
        super().close()

    def _take(self, chunk: bytes) -> None:
        self.tot_bytes_received += len(chunk)
        self.file_obj.data += chunk
        limit = self.cmd_channel.settings.max_bytes
        if self.tot_bytes_received > limit:
            self.file_obj.fault = f"It has over {limit} bytes (max_bytes), and was refused."
            self._end(f"552 A file may have at most {limit} bytes.")

    def _end(self, failure: str | None) -> None:
        self.transfer_finished = failure is None
        self._resp = (failure, logger.debug) if failure and self.file_obj else ()
        self.close()
        if not self._closed:  # The peer's half of the TLS farewell is not waited for.
            self._error = True
            self.close()
