"""The MQTT link. A message travels on `<prefix>/<destination>/<source>`, at QoS 1."""

import asyncio
import socket
from collections import deque
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any, NoReturn

import aiomqtt
from paho.mqtt.client import MQTTMessage
from paho.mqtt.packettypes import PacketTypes
from paho.mqtt.properties import Properties
from paho.mqtt.reasoncodes import ReasonCode

from mcc.links.link import Arrival, Intake, LinkError, Parcel
from mcc.settings.links import LINE_ENDS, MqttSettings

UNACKNOWLEDGED_AT_MOST = 256
SESSION_NEVER_EXPIRES = 0xFFFFFFFF
CONNECT_SECONDS = 5
PUBLISH_SECONDS = 60


class _Connection(aiomqtt.Client):
    """One connection. All use of aiomqtt's private parts is here.

    Left to itself, aiomqtt acknowledges a message on receipt, so that a crash would lose it,
    and reports a publication as done when the broker has refused it.
    """

    def __init__(self, settings: MqttSettings, client_id: str) -> None:
        properties = Properties(PacketTypes.CONNECT)  # type: ignore[no-untyped-call]
        properties.SessionExpiryInterval = SESSION_NEVER_EXPIRES
        properties.ReceiveMaximum = UNACKNOWLEDGED_AT_MOST
        super().__init__(
            settings.host,
            settings.port,
            identifier=client_id,
            protocol=aiomqtt.ProtocolVersion.V5,
            clean_start=False,
            properties=properties,
            keepalive=settings.keepalive_seconds,
            timeout=CONNECT_SECONDS,
            socket_options=[(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)],
        )
        self._client.manual_ack_set(True)
        self._client.disable_logger()
        self._received: deque[MQTTMessage] = deque()
        self._news = asyncio.Event()
        self._answers: dict[int, asyncio.Future[str | None]] = {}
        self._disconnected.add_done_callback(self._on_lost)

    async def receive(self) -> list[MQTTMessage]:
        """Whatever has come, at least one message."""
        while not self._received and not self._disconnected.done():
            self._news.clear()
            await self._news.wait()
        # paho reads one packet for each turn of the loop. Let it read all that is already here.
        count = 0
        while count < len(self._received) < UNACKNOWLEDGED_AT_MOST:
            count = len(self._received)
            await asyncio.sleep(0)
        if not self._received:
            raise aiomqtt.MqttError("the connection was lost")
        count = min(len(self._received), UNACKNOWLEDGED_AT_MOST)
        return [self._received.popleft() for _ in range(count)]

    def acknowledge(self, messages: Sequence[MQTTMessage]) -> None:
        """In order of arrival. If the connection is gone, the broker sends them again."""
        if not self._disconnected.done():
            for message in messages:
                self._client.ack(message.mid, message.qos)

    def offer(self, topic: str, payload: bytes) -> asyncio.Future[str | None]:
        """Publishes. The result is None if the broker took the message, or else why not."""
        answer: asyncio.Future[str | None] = self._loop.create_future()
        if self._disconnected.done():
            answer.set_result("the connection was lost")
        else:
            self._answers[self._client.publish(topic, payload, qos=1).mid] = answer
        return answer

    def abandon(self) -> None:
        """Closes the socket, which aiomqtt leaves open if the broker never answered."""
        self._client._sock_close()
        if not self._disconnected.done():
            self._disconnected.set_result(None)

    def _on_message(self, client: Any, userdata: Any, message: MQTTMessage) -> None:
        self._received.append(message)
        self._news.set()

    def _on_publish(
        self, client: Any, userdata: Any, mid: int, reason_code: ReasonCode, properties: Any
    ) -> None:
        # "No matching subscribers" is a success to MQTT, but nobody has the alert.
        if answer := self._answers.pop(mid, None):
            answer.set_result(f"the broker said: {reason_code}" if reason_code.value else None)

    def _on_lost(self, disconnected: asyncio.Future[None]) -> None:
        if not disconnected.cancelled():
            disconnected.exception()  # Retrieved, so that asyncio does not log it.
        self._news.set()
        while self._answers:
            self._answers.popitem()[1].set_result("the connection was lost")


class MqttLink:
    def __init__(self, name: str, settings: MqttSettings, mcc: str) -> None:
        self._settings = settings
        self._mcc = mcc
        self._client_id = settings.client_id or f"mcc-{mcc}-{name}"
        self._broker = f"{settings.host}:{settings.port}"
        self._connection: _Connection | None = None

    async def run(self, intake: Intake) -> NoReturn:
        connection = _Connection(self._settings, self._client_id)
        try:
            async with connection:
                await self._subscribe(connection)
                self._connection = connection
                intake.opened()
                while True:
                    messages = await connection.receive()
                    await intake.accept([self._arrival(message) for message in messages])
                    connection.acknowledge(messages)
        except aiomqtt.MqttError as error:
            raise LinkError(f"{self._broker}: {error}") from error
        finally:
            self._connection = None
            connection.abandon()

    async def send(self, destination: str, parcels: Sequence[Parcel]) -> None:
        connection = self._connection
        if connection is None:
            raise LinkError(f"{self._broker}: not connected")
        topic = f"{self._settings.topic_prefix}/{destination}/{self._mcc}"
        line_end = LINE_ENDS[self._settings.line_end]
        answers = [connection.offer(topic, parcel.encode(line_end)) for parcel in parcels]
        _, unanswered = await asyncio.wait(answers, timeout=PUBLISH_SECONDS)
        if unanswered:
            connection.abandon()
        problems = [
            "no answer in time" if answer in unanswered else answer.result() for answer in answers
        ]
        if problem := next(filter(None, problems), None):
            delivered = [p for p, refused in zip(parcels, problems, strict=True) if not refused]
            raise LinkError(f"{self._broker}: {topic}: {problem}", delivered)

    async def probe(self, destination: str | None) -> None:
        if self._connection is None:
            raise LinkError(f"{self._broker}: not connected")

    async def _subscribe(self, connection: _Connection) -> None:
        topic = f"{self._settings.topic_prefix}/{self._mcc}/#"
        (granted,) = await connection.subscribe(topic, qos=1)
        if granted != 1:
            raise aiomqtt.MqttError(f"{topic} was not granted at QoS 1: {granted}")

    def _arrival(self, message: MQTTMessage) -> Arrival:
        size = len(message.payload)
        fault = f"It has {size} bytes, over max_bytes." if size > self._settings.max_bytes else None
        return Arrival(message.topic, bytes(message.payload), datetime.now(UTC), fault)
