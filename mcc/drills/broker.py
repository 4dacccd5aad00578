"""A Mosquitto of the drill's own."""

import os
import socket
from pathlib import Path

from mcc.drills.processes import LOOPBACK, Process, find_program, free_port

DURABILITY = (
    "max_queued_messages 0",
    "max_queued_bytes 0",
    "persistence true",
    "autosave_on_changes true",
    "autosave_interval 1",
    "set_tcp_nodelay true",
    "max_inflight_messages 256",
)
"""As in deploy/mosquitto.conf, which is not installed with the package."""


class Broker(Process):
    def __init__(self, folder: Path) -> None:
        super().__init__("Mosquitto", [find_program("mosquitto"), "-c", "mosquitto.conf"], folder)
        self.port = free_port()
        lines = [f"listener {self.port} {LOOPBACK}", "allow_anonymous true", *DURABILITY]
        if os.geteuid() == 0:
            lines.append("user root")  # Or it becomes a user who cannot write in this folder.
        (folder / "mosquitto.conf").write_text("\n".join(lines) + "\n")

    def is_listening(self) -> bool:
        with socket.socket() as probe:
            return probe.connect_ex((LOOPBACK, self.port)) == 0

    def lose_saved_messages(self) -> None:
        assert not self.running
        (self.folder / "mosquitto.db").unlink(missing_ok=True)


def mqtt_link(name: str, port: int) -> str:
    """A line of mcc.toml."""
    return f'links.{name} = {{ type = "mqtt", host = "{LOOPBACK}", port = {port} }}'
