"""Our server in this process, with an intake that the test can hold up or break."""

import asyncio
import ftplib
import ssl
import threading
from contextlib import ExitStack, closing, suppress

import pytest

from mcc.links import make_link
from mcc.settings.links import FtpServerSettings
from tests.support.mosquitto import free_port
from tests.support.vsftpd import write_certificate


class Served:
    """Has the accounts `lut` and `peer`, whose password is `password`."""

    password = "correct horse é"

    def __init__(self, folder, stack, tls=False, lut=None, **settings):
        self._folder, self._stack = folder, stack
        (folder / "password").write_text(self.password, "utf-8")
        secret = {"file": "password"}
        accounts = {
            "lut": {"password": secret, "senders": ["9991"], **(lut or {})},
            "peer": {"password": secret, "senders": [2320]},
        }
        if tls:
            write_certificate(folder)
            settings |= {"cert_file": "cert.pem", "key_file": "key.pem"}
        self.port = free_port()
        given = {"type": "ftp-server", "port": self.port, "accounts": accounts} | settings
        self.settings = FtpServerSettings.model_validate(given, context={"folder": folder})
        self.link = make_link("in", self.settings, "FMCC")
        self.home = folder / "ftp" / "in" / "lut"
        self.arrivals = []
        self.before_commit = None
        self._open = threading.Event()
        thread = threading.Thread(target=lambda: asyncio.run(self._run()))
        thread.start()
        stack.callback(thread.join)
        assert self._open.wait(60)
        stack.callback(self.stop)

    async def _run(self):
        self._loop, self._task = asyncio.get_running_loop(), asyncio.current_task()
        with suppress(asyncio.CancelledError):
            await self.link.run(self)

    def stop(self):
        with suppress(RuntimeError):
            self._loop.call_soon_threadsafe(self._task.cancel)

    def opened(self):
        self._open.set()

    async def accept(self, arrivals):
        if self.before_commit:
            await self.before_commit(*arrivals)
        self.arrivals += arrivals

    def taken(self):
        return [(each.origin, each.data) for each in self.arrivals if not each.fault]

    def connect(self, source="127.0.0.1", tls=False):
        client = ftplib.FTP()
        if tls:
            context = ssl.create_default_context(cafile=self._folder / "ca.pem")
            client = ftplib.FTP_TLS(context=context)
        self._stack.enter_context(closing(client))
        client.connect("127.0.0.1", self.port, 60, (source, 0))
        return client

    def log_in(self, user="lut", tls=False, **options):
        client = self.connect(tls=tls, **options)
        client.login(user, self.password)
        if tls:
            client.prot_p()
        return client


@pytest.fixture
def serve(tmp_path):
    with ExitStack() as stack:
        yield lambda **settings: Served(tmp_path, stack, **settings)
