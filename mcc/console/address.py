"""Where the console is. The daemon leaves it in its folder, since it may choose the port."""

import socket
from contextlib import suppress
from pathlib import Path

from mcc.settings.console import ConsoleSettings

FILE_NAME = "console.url"


def url_of(settings: ConsoleSettings, port: int) -> str:
    host = settings.host
    if host in ("0.0.0.0", "::"):
        # A certificate names the machine, and not its loopback address.
        loopback = "::1" if host == "::" else "127.0.0.1"
        host = socket.gethostname() if settings.cert_file else loopback
    scheme = "https" if settings.cert_file else "http"
    return f"{scheme}://[{host}]:{port}" if ":" in host else f"{scheme}://{host}:{port}"


def publish(folder: Path, url: str) -> None:
    with suppress(OSError):
        (folder / FILE_NAME).write_text(f"{url}\n")


def published(folder: Path) -> str | None:
    """A daemon that was killed leaves its address behind."""
    with suppress(OSError, UnicodeError):
        return (folder / FILE_NAME).read_text().strip() or None
    return None


def withdraw(folder: Path, url: str) -> None:
    if published(folder) == url:
        with suppress(OSError):
            (folder / FILE_NAME).unlink()
