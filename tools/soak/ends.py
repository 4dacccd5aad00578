"""The far ends of the daemon's links, and what they have seen."""

import ftplib
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from io import BytesIO
from pathlib import Path

from paho.mqtt.client import Client
from paho.mqtt.enums import CallbackAPIVersion

from mcc.drills.processes import LOOPBACK
from mcc.drills.repeating import Repeating
from mcc.drills.tally import Tally
from mcc.links.spool.outgoing import write_files
from tools.soak.traffic import MCC, Payload

USER = "soak"
PAUSE_SECONDS = 0.05
ANSWER_SECONDS = 30


class Ledger(Tally):
    """Keeps every byte, where a drill's tally only counts alerts."""

    def __init__(self) -> None:
        super().__init__()
        self.handed_over: list[Payload] = []
        """Those of which the sender was told that they were accepted."""
        self.received: list[tuple[str, str, bytes]] = []
        """Destination, link and bytes."""

    def receive(self, to: str, data: bytes, link: str, at: float) -> None:
        self.received.append((to, link, data))


class Sender(Repeating):
    """Offers each payload until it is told that it was accepted, and then never again."""

    def __init__(self, offer: Callable[[Payload], None], ledger: Ledger) -> None:
        self.waiting: deque[Payload] = deque()
        self._offer = offer
        self._ledger = ledger
        super().__init__(self._send, PAUSE_SECONDS)

    def _send(self) -> None:
        while self.waiting:
            try:
                self._offer(self.waiting[0])
            except (OSError, EOFError, ftplib.Error):
                return
            self._ledger.handed_over.append(self.waiting[0])
            self.waiting.popleft()


def by_spool(folder: Path, payload: Payload) -> None:
    write_files(folder, [(payload.name, payload.data)])


@contextmanager
def by_mqtt(port: int) -> Iterator[Callable[[Payload], None]]:
    client = Client(CallbackAPIVersion.VERSION2)
    client.connect(LOOPBACK, port)
    client.loop_start()

    def publish(payload: Payload) -> None:
        publication = client.publish(f"sit/{MCC}/{USER}", payload.data, qos=1)
        publication.wait_for_publish(ANSWER_SECONDS)
        if not publication.is_published():
            raise RuntimeError("the broker did not acknowledge a publication")

    try:
        yield publish
    finally:
        client.disconnect()
        client.loop_stop()


def by_ftp(port: int, password: str, payload: Payload) -> None:
    with closing(ftplib.FTP(timeout=ANSWER_SECONDS)) as ftp:
        ftp.connect(LOOPBACK, port)
        ftp.login(USER, password)
        ftp.storbinary(f"STOR {payload.name}.TMP", BytesIO(payload.data))
        ftp.rename(f"{payload.name}.TMP", f"{payload.name}.TXT")
