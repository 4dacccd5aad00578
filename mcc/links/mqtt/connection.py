"""One connection to a broker."""

import asyncio
import socket
import ssl
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

import aiomqtt
from paho.mqtt.client import MQTTMessage
from paho.mqtt.packettypes import PacketTypes
from paho.mqtt.properties import Properties
from paho.mqtt.reasoncodes import ReasonCode

from mcc.links.client_tls import client_context
from mcc.links.mqtt.size_limit import SizeLimit
from mcc.settings.links import MqttSettings

UNACKNOWLEDGED_AT_MOST = 256
SESSION_NEVER_EXPIRES = 0xFFFFFFFF
CONNECT_SECONDS = 5


@dataclass(frozen=True, slots=True)
class Credentials:
    """How a client proves itself to a broker, and the broker to it."""

    username: str | None
    password: str | None = field(repr=False)
    tls: ssl.SSLContext | None

    @classmethod
    def load(cls, settings: MqttSettings, key: str) -> Self:
        """`key` is the link's table in the settings. Raises `BadSettingError`."""
        files = (settings.ca_file, settings.cert_file, settings.key_file)
        return cls(
            settings.username,
            settings.password.reveal(f"{key}.password") if settings.password else None,
            client_context(key, *files) if settings.tls else None,
        )


class Received(NamedTuple):
    message: MQTTMessage
    size: int
    """As it was published. The payload is shorter if that is over the limit."""


class Connection(aiomqtt.Client):
    """One connection. All use of aiomqtt's private parts is here.

    Left to itself, aiomqtt acknowledges a message on receipt, so that a crash would lose it,
    and reports a publication as done when the broker has refused it.
    """

    def __init__(
        self, settings: MqttSettings, credentials: Credentials, session: str | None
    ) -> None:
        """With no `session` to resume, the broker picks a client ID and keeps nothing."""
        properties = Properties(PacketTypes.CONNECT)  # type: ignore[no-untyped-call]
        properties.SessionExpiryInterval = SESSION_NEVER_EXPIRES if session else 0
        properties.ReceiveMaximum = UNACKNOWLEDGED_AT_MOST
        super().__init__(
            settings.host,
            settings.port,
            identifier=session,
            username=credentials.username,
            password=credentials.password,
            tls_context=credentials.tls,
            protocol=aiomqtt.ProtocolVersion.V5,
            clean_start=session is None,
            properties=properties,
            keepalive=settings.keepalive_seconds,
            timeout=CONNECT_SECONDS,
            socket_options=[(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)],
        )
        self._client.manual_ack_set(True)
        self._client.disable_logger()
        self._limit = SizeLimit(self._client, settings.max_bytes)
        self._received: deque[Received] = deque()
        self._news = asyncio.Event()
        self._answers: dict[int, asyncio.Future[str | None]] = {}
        self._disconnected.add_done_callback(self._on_lost)

    async def receive(self) -> list[Received]:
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

    def acknowledge(self, messages: Sequence[Received]) -> None:
        """In order of arrival. If the connection is gone, the broker sends them again."""
        if not self._disconnected.done():
            for message, _ in messages:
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

    def _on_connect(
        self, client: Any, userdata: Any, flags: Any, reason: ReasonCode, properties: Any = None
    ) -> None:
        # paho sends 20 ahead of their answers, whether the broker allows more or fewer.
        allowed = getattr(properties, "ReceiveMaximum", UNACKNOWLEDGED_AT_MOST)
        self._client._max_inflight_messages = min(allowed, UNACKNOWLEDGED_AT_MOST)
        super()._on_connect(client, userdata, flags, reason, properties)

    def _on_message(self, client: Any, userdata: Any, message: MQTTMessage) -> None:
        self._received.append(Received(message, self._limit.apply(message)))
        self._news.set()

    def _on_publish(
        self, client: Any, userdata: Any, mid: int, reason_code: ReasonCode, properties: Any
    ) -> None:
        # "No matching subscribers" is a success to MQTT, but nobody has the alert.
        if answer := self._answers.pop(mid, None):
            answer.set_result(f"the broker said: {reason_code}" if reason_code.value else None)

    def _on_disconnect(self, *arguments: Any, **named: Any) -> None:
        if not self._connected.done():
            problem = "the broker hung up. It may want TLS, or a client certificate"
            self._connected.set_exception(aiomqtt.MqttError(problem))
        super()._on_disconnect(*arguments, **named)

    def _on_lost(self, disconnected: asyncio.Future[None]) -> None:
        if not disconnected.cancelled():
            disconnected.exception()  # Retrieved, so that asyncio does not log it.
        self._news.set()
        while self._answers:
            self._answers.popitem()[1].set_result("the connection was lost")
