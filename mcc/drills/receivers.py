"""The rescue centres' ends of their links."""

import threading
import time
from pathlib import Path

from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.enums import CallbackAPIVersion

from mcc.drills.processes import LOOPBACK
from mcc.drills.repeating import Repeating
from mcc.drills.tally import Tally

POLL_SECONDS = 0.003


class FileReceiver(Repeating):
    """Takes away the files in `folder/<destination>/`, so that a repeat is seen as one."""

    def __init__(self, folder: Path, link: str, tally: Tally, pause: float = POLL_SECONDS) -> None:
        self._folder = folder
        self._link = link
        self._tally = tally
        super().__init__(self._collect, pause)

    def stop(self) -> None:
        super().stop()
        self._collect()

    def _collect(self) -> None:
        for file in sorted(self._folder.glob("*/*.TXT")):
            # Renamed first, or a namesake that came between reading and removing would be missed.
            taken = file.rename(file.with_suffix(".taken"))
            self._tally.receive(file.parent.name, taken.read_bytes(), self._link, time.monotonic())
            taken.unlink()


class MqttReceiver:
    def __init__(self, port: int, destination: str, link: str, tally: Tally) -> None:
        self.subscribed = threading.Event()

        def subscribe(client: Client, *_: object) -> None:
            client.subscribe(f"sit/{destination}/#", qos=1)

        def take(_client: Client, _data: object, message: MQTTMessage) -> None:
            tally.receive(destination, bytes(message.payload), link, time.monotonic())

        client = self._client = Client(CallbackAPIVersion.VERSION2, link, clean_session=False)
        client.on_connect = subscribe
        client.on_subscribe = lambda *_: self.subscribed.set()
        client.on_message = take
        client.connect(LOOPBACK, port)
        client.loop_start()

    def stop(self) -> None:
        self._client.disconnect()
        self._client.loop_stop()
