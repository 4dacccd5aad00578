"""Serves the console from a thread of its own. Nothing that goes wrong here stops an alert."""

import gc
import select
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import structlog

from mcc.console.view import DaemonView
from mcc.daemon.background import giving_way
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
        self._stopping = threading.Event()
        self._uvicorn: uvicorn.Server | None = None

    def stop(self) -> None:
        self._stopping.set()
        if self._uvicorn:
            self._uvicorn.should_exit = True

    def run(self) -> None:
        host, port, told = self._settings.host, self._settings.port, None
        while not self._stopping.is_set():
            try:
                family, *_, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
                with socket.create_server(address, family=family) as listener:
                    self._serve(listener)
            except Exception as error:
                if str(error) != told:
                    told = str(error)
                    log.warning("console_unavailable", host=host, port=port, problem=told)
            self._stopping.wait(RETRY_SECONDS)

    def _serve(self, listener: socket.socket) -> None:
        host, port = listener.getsockname()[:2]
        url = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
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
        )
        config.load()
        return uvicorn.Server(config)
