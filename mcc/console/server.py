"""Serves the console from a thread of its own. Nothing that goes wrong here stops an alert."""

import gc
import ipaddress
import select
import socket
import ssl
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import structlog

from mcc.console import address
from mcc.console.daemon_view import DaemonView
from mcc.daemon.long_work import giving_way
from mcc.settings.console import ConsoleSettings

if TYPE_CHECKING:
    import uvicorn

log = structlog.get_logger()

RETRY_SECONDS = 2
CONNECTIONS = 200


@contextmanager
def serving(settings: ConsoleSettings, daemon: DaemonView) -> Iterator[None]:
    server = _Server(settings, daemon)
    if settings.enabled:
        threading.Thread(target=server.run, name="console", daemon=True).start()
    try:
        yield
    finally:
        server.stop()


class _Server:
    def __init__(self, settings: ConsoleSettings, daemon: DaemonView) -> None:
        self._settings = settings
        self._daemon = daemon
        self._url: str | None = None
        self._stopping = threading.Event()
        self._uvicorn: uvicorn.Server | None = None

    def stop(self) -> None:
        self._stopping.set()
        if self._url:
            address.withdraw(self._daemon.configuration.folder, self._url)
        if self._uvicorn:
            self._uvicorn.should_exit = True

    def run(self) -> None:
        host, port, told = self._settings.host, self._settings.port, None
        while not self._stopping.is_set():
            try:
                self._check_certificate()
                family, *_, place = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
                with socket.create_server(place, family=family) as listener:
                    self._serve(listener)
            except Exception as error:
                if str(error) != told:
                    told = str(error)
                    log.warning("console_unavailable", host=host, port=port, problem=told)
            self._stopping.wait(RETRY_SECONDS)

    def _check_certificate(self) -> None:
        """Now, and not when the first operator calls."""
        if certificate := self._settings.cert_file:
            try:
                context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
                context.load_cert_chain(certificate, self._settings.key_file, password="")
            except OSError as error:
                raise OSError(f"console.cert_file or console.key_file: {error}") from error

    def _serve(self, listener: socket.socket) -> None:
        host, port = listener.getsockname()[:2]
        self._url = url = address.url_of(self._settings, port)
        address.publish(self._daemon.configuration.folder, url)
        if not (self._settings.cert_file or ipaddress.ip_address(host).is_loopback):
            text = "Passwords and sessions cross the network unencrypted. Set console.cert_file."
            log.error("console_without_tls", host=host, port=port, text=text)
        log.info("console", url=url, host=host, port=port)
        # The web stack takes longer to import than a backlog of alerts to send, so it waits for
        # the first caller.
        callers = select.poll()
        callers.register(listener, select.POLLIN)
        while not callers.poll(1000):
            if self._stopping.is_set():
                return
        with giving_way():
            self._uvicorn = self._load()
        gc.freeze()  # As the daemon does with what it loads.
        if not self._stopping.is_set():
            self._uvicorn.run([listener])

    def _load(self) -> "uvicorn.Server":
        import uvicorn

        from mcc.console.app import make_app

        config = uvicorn.Config(
            make_app(self._daemon),
            loop="none",
            ws="none",
            lifespan="off",
            log_config=None,
            access_log=False,
            server_header=False,
            proxy_headers=False,
            limit_concurrency=CONNECTIONS,
            ssl_certfile=self._settings.cert_file,
            ssl_keyfile=self._settings.key_file,
        )
        config.load()
        return uvicorn.Server(config)
