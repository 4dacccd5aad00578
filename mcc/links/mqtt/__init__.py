"""The MQTT link. A message travels on `<prefix>/<destination>/<source>`, at QoS 1."""

import asyncio
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from datetime import UTC, datetime
from typing import NoReturn

import aiomqtt

from mcc.links.link import Arrival, Intake, LinkError, Parcel
from mcc.links.mqtt.connection import Connection, Credentials, Received
from mcc.settings.links import LINE_ENDS, MqttSettings

PUBLISH_SECONDS = 60


class MqttLink:
    def __init__(self, name: str, settings: MqttSettings, mcc: str) -> None:
        self._settings = settings
        self._credentials = Credentials.load(settings, f"links.{name}")
        self._mcc = mcc
        self._inbox = f"{settings.topic_prefix}/{mcc}/"
        self._client_id = settings.client_id or f"mcc-{mcc}-{name}"
        self._broker = f"{settings.host}:{settings.port}"
        self._connection: Connection | None = None

    async def run(self, intake: Intake) -> NoReturn:
        async with self._connected(self._client_id) as connection:
            await self._subscribe(connection)
            self._connection = connection
            try:
                intake.opened()
                while True:
                    messages = await connection.receive()
                    await intake.accept([self._arrival(message) for message in messages])
                    connection.acknowledge(messages)
            finally:
                self._connection = None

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
            # Under the link's own client ID it would throw a running daemon off the broker.
            async with self._connected(session=None):
                pass

    @asynccontextmanager
    async def _connected(self, session: str | None) -> AsyncIterator[Connection]:
        connection = Connection(self._settings, self._credentials, session)
        try:
            async with connection:
                yield connection
        except aiomqtt.MqttError as error:
            raise LinkError(f"{self._broker}: {error}") from error
        finally:
            connection.abandon()

    async def _subscribe(self, connection: Connection) -> None:
        topic = f"{self._inbox}#"
        (granted,) = await connection.subscribe(topic, qos=1)
        if granted != 1:
            raise aiomqtt.MqttError(f"{topic} was not granted at QoS 1: {granted}")

    def _arrival(self, received: Received) -> Arrival:
        message, size = received
        fault = f"It has {size} bytes, over max_bytes." if size > self._settings.max_bytes else None
        # The session may still hold a subscription that was made under other settings.
        is_ours = message.topic.startswith(self._inbox)
        source = message.topic[len(self._inbox) :].partition("/")[0] if is_ours else ""
        senders = self._settings.senders_of(source)
        return Arrival(message.topic, bytes(message.payload), datetime.now(UTC), fault, senders)
