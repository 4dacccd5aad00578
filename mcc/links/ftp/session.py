"""What a client that has logged in can do: store a file, and rename it."""

import re
import selectors
import socket
from pathlib import Path

from OpenSSL import SSL

from mcc.links.ftp.control import Control
from mcc.links.ftp.upload import CUT_OFF, DataChannel, Upload

BYTES_KEPT_OF_A_FAILED_UPLOAD = 65_536
SECONDS_TO_NOTICE_A_LOST_SENDER = 1

_NAME = re.compile(r"[ -~]{1,200}\.(TMP|TXT)", re.IGNORECASE | re.ASCII)
_BAD_NAME = "553 Expected a plain name that ends in {}. There are no subfolders."
_NOT_STORED = "451 The message could not be stored. Send it again."


class Session(Control):
    """pyftpdlib has made each path absolute, and has checked that it is in the account's folder."""

    dtp_handler = DataChannel
    _rnfr: str | None
    _in_dtp_queue: tuple[Upload, str] | None

    def ftp_CWD(self, path: str) -> None:  # noqa: N802
        # pyftpdlib's own would change the working directory of the whole process.
        at_home = Path(path).resolve() == self.account.folder.resolve()
        self.respond("250 In /." if at_home else "550 There are no subfolders.")

    def ftp_ALLO(self, line: str) -> None:  # noqa: N802
        size = line.partition(" ")[0]
        if size.isdecimal() and int(size) > self.settings.max_bytes:
            self.refuse(f"552 A file may have at most {self.settings.max_bytes} bytes.")
        else:
            super().ftp_ALLO(line)

    def ftp_ABOR(self, line: str) -> None:  # noqa: N802
        self._in_dtp_queue = None
        super().ftp_ABOR(line)

    def ftp_STOR(self, path: str) -> None:  # noqa: N802
        if self._dtp_acceptor:
            self._dtp_acceptor.handle_accept()  # Most clients have connected by now.
        name = self._name_in(path)
        if name is None:
            self.refuse(_BAD_NAME.format(".TMP or .TXT"))
        elif self.data_channel and self.data_channel.cmd:
            self.refuse("450 A transfer is under way.")
        elif not self.account.uploads.wait(at_most=1):
            self.refuse("450 Too many files a second.")
        elif _is_final(name) or self._make_room(name):
            upload = Upload(self.account, name)
            if self.data_channel:
                self.respond("125 Send the file.")
                self.data_channel.file_obj = upload
                self.data_channel.enable_receiving("i", "STOR")
            else:
                self.respond("150 Send the file.")
                self._in_dtp_queue = upload, "STOR"

    def on_file_received(self, _name: str) -> None:
        upload: Upload = self.data_channel.file_obj
        account, data = upload.account, bytes(upload.data)
        if not upload.looks_finished() and self._sender_gave_up():
            self._keep_failed(upload)
            self.respond(CUT_OFF)
        elif _is_final(upload.name):
            stored = self.server.handover.commit(account.arrival(upload.name, data))
            self.respond("226 Stored." if stored else _NOT_STORED)
        else:
            try:
                account.hold(upload.name, data)
            except OSError as error:
                self.refuse(f"452 The file cannot be written: {error.strerror}.")
            else:
                self.respond("226 Received. Now rename it to .TXT.")

    def on_incomplete_file_received(self, _name: str) -> None:
        self._keep_failed(self.data_channel.file_obj)

    def on_data_connection_lost(self) -> None:
        """Before it could be used. pyftpdlib would leave the client waiting for a reply."""
        if self._in_dtp_queue:
            self._in_dtp_queue = None
            self.respond(CUT_OFF)

    def ftp_RNTO(self, path: str) -> None:  # noqa: N802
        source, self._rnfr = self._rnfr, None
        name = self._name_in(path)
        if source is None:
            self.respond("503 Send RNFR first.")
        elif name is None or not _is_final(name):
            self.refuse(_BAD_NAME.format(".TXT"))
        else:
            self._commit_held(Path(source).name, name)

    def _commit_held(self, held_as: str, name: str) -> None:
        try:
            data = self.account.read(held_as)
        except OSError as error:
            self.refuse(f"550 The file cannot be read: {error.strerror}.")
            return
        if self.server.handover.commit(self.account.arrival(name, data)):
            self.account.release(held_as, data)
            self.respond("250 Stored.")
        else:
            self.respond(_NOT_STORED)

    def _name_in(self, path: str) -> str | None:
        file = Path(path)
        at_home = file.parent.resolve() == self.account.folder.resolve()
        return file.name if at_home and _NAME.fullmatch(file.name) else None

    def _make_room(self, name: str) -> bool:
        try:
            # If this upload fails, a rename must not find an older one in its place.
            (self.account.folder / name).unlink(missing_ok=True)
            if self.account.has_room():
                return True
            self.refuse("452 Too many files wait for their rename.")
        except OSError as error:
            self.refuse(f"452 The file cannot be written: {error.strerror}.")
        return False

    def _keep_failed(self, upload: Upload) -> None:
        if start := bytes(upload.data[:BYTES_KEPT_OF_A_FAILED_UPLOAD]):
            self.server.handover.offer(upload.account.arrival(upload.name, start, upload.fault))

    def _sender_gave_up(self) -> bool:
        """A sender that dies ends its file just as one that has finished does. But it also
        hangs up, where the other waits for the reply."""
        if not self.connected:
            return True
        with selectors.DefaultSelector() as selector:
            selector.register(self.socket.fileno(), selectors.EVENT_READ)
            if not selector.select(SECONDS_TO_NOTICE_A_LOST_SENDER):
                return False
        try:
            waiting: bytes = self.socket.recv(64, socket.MSG_PEEK)
        except (BlockingIOError, SSL.WantReadError):
            return False
        except (OSError, SSL.Error):
            return True
        # ABOR may come behind Telnet's interrupt, which starts with FF.
        return not waiting or waiting.startswith(b"\xff") or b"ABOR" in waiting.upper()


def _is_final(name: str) -> bool:
    return name.upper().endswith(".TXT")
