"""An account of the server, and the folder in which its `.TMP` files wait."""

import hmac
import os
import stat
import tempfile
import threading
import time
from contextlib import suppress
from datetime import UTC, datetime
from ipaddress import ip_address
from pathlib import Path
from urllib.parse import quote

from mcc.links.ftp.limits import Pace
from mcc.links.link import Arrival
from mcc.settings.links import FtpServerSettings

WAITING_FILES = 1000
WAITING_TIMES_MAX_BYTES = 16


class Account:
    """A file appears in its folder only when it is whole and synced."""

    def __init__(self, link: str, name: str, server: FtpServerSettings) -> None:
        self._settings = server.accounts[name]
        key = f"links.{link}.accounts.{name}.password"
        self._password = self._settings.password.reveal(key).encode()
        self._max_bytes = server.max_bytes
        self._lock = threading.Lock()
        self.name = name
        self.uploads = Pace(server.max_files_per_second)
        self.folder = server.folder.absolute() / quote(link, safe="").replace(".", "%2E") / name
        self._staging = self.folder.with_name(f".{name}")

    def has_password(self, password: str) -> bool:
        return hmac.compare_digest(password.encode(), self._password)

    def may_come_from(self, address: str) -> bool:
        networks = self._settings.networks
        return not networks or any(ip_address(address) in network for network in networks)

    def arrival(self, name: str, data: bytes, fault: str | None = None) -> Arrival:
        senders = self._settings.senders
        return Arrival(f"{self.name}/{name}", data, datetime.now(UTC), fault, senders)

    def make_folders(self) -> None:
        for folder in (self.folder, self._staging):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()

    def clear_staging(self) -> None:
        """What a crash left there was never acknowledged."""
        for file in self._staging.iterdir():
            file.unlink(missing_ok=True)

    def has_room(self) -> bool:
        sizes = [status.st_size for status in self._waiting().values()]
        return len(sizes) < WAITING_FILES and sum(sizes) < WAITING_TIMES_MAX_BYTES * self._max_bytes

    def older_than(self, seconds: float) -> list[str]:
        # A file from the future counts too, or a clock set back would hide it.
        now = time.time()
        return [name for name, its in self._waiting().items() if abs(now - its.st_mtime) > seconds]

    def hold(self, name: str, data: bytes) -> None:
        descriptor, staged = tempfile.mkstemp(dir=self._staging)
        try:
            with os.fdopen(descriptor, "wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file)
            with self._lock:
                Path(staged).replace(self.folder / name)
        finally:
            Path(staged).unlink(missing_ok=True)

    def read(self, name: str) -> bytes:
        flags = os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK
        with os.fdopen(os.open(self.folder / name, flags), "rb") as file:
            return file.read()

    def release(self, name: str, data: bytes) -> None:
        """Removes a file that is archived, unless another upload has replaced it meanwhile."""
        with self._lock, suppress(OSError):
            if self.read(name) == data:
                (self.folder / name).unlink()

    def _waiting(self) -> dict[str, os.stat_result]:
        files = {}
        for file in self.folder.iterdir():
            with suppress(FileNotFoundError):
                if stat.S_ISREG((status := file.lstat()).st_mode):
                    files[file.name] = status
        return files
