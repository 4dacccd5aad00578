"""One daemon with its servers, lines, senders and receivers."""

import secrets
import sys
from contextlib import ExitStack
from functools import partial

from mcc.drills.broker import mqtt_link
from mcc.drills.cuttable_links import FolderLine, TcpLine
from mcc.drills.processes import LOOPBACK, Process, free_port
from mcc.drills.receivers import FileReceiver, MqttReceiver
from mcc.drills.stage import Stage
from tools.soak.ends import USER, Ledger, Sender, by_ftp, by_mqtt, by_spool
from tools.soak.reconcile import Books
from tools.soak.traffic import MCC, SENDERS

ROUTES = {
    "SPOC-FR": ["mqtt"],
    "SPMCC": ["mqtt"],
    "SPOC-DE": ["mqtt", "share"],
    "UKMCC": ["share"],
    "SPOC-PT": ["ftp-SPOC-PT"],
    "ITMCC": ["ftp-ITMCC", "mqtt"],
}
"""Every other destination has the daemon's own spool."""
COLLECT_SECONDS = 0.25
PATIENCE_SECONDS = 120
DEADLINE_SECONDS = 15
"""Shorter than many cuts, so that alerts are copied to the national RCC."""


class Rig:
    def __init__(self, stage: Stage, cleanup: ExitStack) -> None:
        self.ledger = Ledger()
        folder, password, own_port = stage.folder, secrets.token_hex(8), free_port()
        (folder / "password").write_text(password)
        broker = stage.broker()
        to_broker, to_daemon = stage.line_to(broker.port), stage.line_to(own_port)
        to_server = stage.line_to(_ftp_server(stage, password))
        self.lines: dict[str, TcpLine | FolderLine] = {
            "MQTT": to_broker,
            "FTP in": to_daemon,
            "FTP out": to_server,
        }
        login = 'password.file = "../password"'
        account = f"accounts.{USER} = {{ {login}, senders = {list(SENDERS)} }}"
        settings = [
            f"delivery = {{ return_seconds = 2, deadline_seconds = {DEADLINE_SECONDS} }}",
            'links.spool = { type = "spool", default = true, settle_seconds = 1 }',
            'links.share = { type = "spool", folder = "../share" }',
            f'links.ftp = {{ type = "ftp-server", port = {own_port}, {account} }}',
            mqtt_link("mqtt", to_broker.port),
        ]
        for to, links in ROUTES.items():
            settings.append(f"destinations.{to}.links = {links}")
            if "share" in links:
                near, far = folder / "share/out" / to, folder / "shared" / to
                self.lines[f"the share of {to}"] = FolderLine(near, far)
            if "mqtt" in links:
                subscriber = MqttReceiver(broker.port, to, f"mqtt-{to}", self.ledger)
                cleanup.callback(subscriber.stop)
                stage.wait_for(f"{to} to subscribe", subscriber.subscribed.is_set)
            if f"ftp-{to}" in links:
                (folder / "ftp" / to).mkdir()
                settings.append(
                    f'links.ftp-{to} = {{ type = "ftp", host = "{LOOPBACK}", {login}, '
                    f'port = {to_server.port}, username = "{USER}", remote_folder = "/{to}" }}'
                )
        self.daemon = stage.daemon(MCC, *settings)
        # Only from its first connection on does the broker hold input for it.
        stage.wait_for("the daemon", self.has_become_ready, PATIENCE_SECONDS)
        folders = {
            "spool": self.daemon.out_folder,
            "share": folder / "shared",
            "ftp": folder / "ftp",
        }
        receivers = [
            FileReceiver(its, link, self.ledger, COLLECT_SECONDS) for link, its in folders.items()
        ]
        self.senders = {
            "spool": Sender(partial(by_spool, self.daemon.in_folder), self.ledger),
            "mqtt": Sender(cleanup.enter_context(by_mqtt(broker.port)), self.ledger),
            "ftp": Sender(partial(by_ftp, to_daemon.port, password), self.ledger),
        }
        self._threads = [*receivers, *self.senders.values()]
        for thread in self._threads:
            cleanup.callback(thread.stop)

    def has_become_ready(self) -> bool:
        """Since the last call."""
        return any(event["event"] == "ready" for event in self.daemon.new_events())

    def check(self) -> None:
        self.daemon.check()
        for thread in self._threads:
            thread.check()

    def books(self) -> Books:
        store = self.daemon.folder / "mcc.db"
        return Books.read(store, self.ledger.handed_over, self.ledger.received)


def _ftp_server(stage: Stage, password: str) -> int:
    """A stock one, which has none of this program's code."""
    port = free_port()
    command = [sys.executable, "-m", "pyftpdlib", "--write", "-i", LOOPBACK, "-p", str(port)]
    login = ["-u", USER, "-P", password, "-d", str(stage.folder / "ftp")]
    (stage.folder / "ftp").mkdir()
    stage.launch(Process("the FTP server", [*command, *login], stage.folder / "ftp-server"))
    return port
