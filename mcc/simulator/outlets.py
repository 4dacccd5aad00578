"""Hands simulated messages over as a LUT would: files in a folder, or MQTT publications."""

import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from queue import Empty, SimpleQueue

from paho.mqtt.client import Client, MQTTv5
from paho.mqtt.enums import CallbackAPIVersion
from paho.mqtt.reasoncodes import ReasonCode

from mcc.links import LinkError
from mcc.links.mqtt.connection import Credentials
from mcc.links.spool.outgoing import write_files
from mcc.settings import BadSettingError
from mcc.settings.links import LinkSettings, MqttSettings, SpoolSettings
from mcc.simulator.luts.sit_writer import FeedMessage

ANSWER_SECONDS = 10

Outlet = Callable[[FeedMessage], None]
"""Returns once the other side holds the message. Raises LinkError or OSError if it does not."""


def link_outlet(link: LinkSettings, mcc: str) -> AbstractContextManager[Outlet]:
    """To the daemon that listens on this link."""
    if isinstance(link, MqttSettings):
        try:
            return _mqtt_outlet(link, Credentials.load(link, "links.<name>"), mcc)
        except BadSettingError as error:
            raise LinkError(str(error)) from None
    if isinstance(link, SpoolSettings):
        return folder_outlet(link.folder / "in")
    raise LinkError(
        f"a link of type {link.type} cannot be fed, only a spool or an MQTT link; "
        "name one with --link"
    )


@contextmanager
def folder_outlet(folder: Path) -> Iterator[Outlet]:
    yield lambda message: write_files(folder, [(Path(message.name).stem, _on_the_wire(message))])


@contextmanager
def _mqtt_outlet(link: MqttSettings, credentials: Credentials, mcc: str) -> Iterator[Outlet]:
    broker = f"{link.host}:{link.port}"
    answers: SimpleQueue[ReasonCode] = SimpleQueue()
    # With no client ID of its own choosing, it can never take over the daemon's session.
    client = Client(CallbackAPIVersion.VERSION2, protocol=MQTTv5)
    client.username_pw_set(credentials.username, credentials.password)
    if credentials.tls:
        client.tls_set_context(credentials.tls)
    client.on_connect = lambda _client, _data, _flags, reason, _more: answers.put(reason)
    client.on_publish = lambda _client, _data, _number, reason, _more: answers.put(reason)

    def await_answer() -> None:
        try:
            reason = answers.get(timeout=ANSWER_SECONDS)
        except Empty:
            raise LinkError(f"{broker}: no answer in {ANSWER_SECONDS} seconds") from None
        # This includes "No matching subscribers": no daemon has ever listened there.
        if reason.value:
            raise LinkError(f"{broker}: the broker said: {reason}")

    def publish(message: FeedMessage) -> None:
        topic = f"{link.topic_prefix}/{mcc}/{_source(link, message)}"
        client.publish(topic, _on_the_wire(message), qos=1)
        await_answer()

    try:
        client.connect(link.host, link.port, link.keepalive_seconds)
    except OSError as error:
        raise LinkError(f"{broker}: {error}") from error
    client.loop_start()
    try:
        await_answer()
        client.on_connect = None  # A reconnection must not pass for a publication's answer.
        yield publish
    finally:
        client.disconnect()
        client.loop_stop()


def _source(link: MqttSettings, message: FeedMessage) -> str:
    """The topic's last level: one that the daemon lets speak for this LUT, or else its name."""
    sender = message.text.split("/")[2]
    sources = (source for source, senders in link.sources.items() if sender in senders)
    return next(sources, message.lut)


def _on_the_wire(message: FeedMessage) -> bytes:
    return message.text.replace("\n", "\r\n").encode()


def paced(messages: Iterator[FeedMessage], count: int, per_second: float) -> Iterator[FeedMessage]:
    """Each is drawn only when it is due, so that its times are current. A rate of 0 never waits."""
    start = time.monotonic()
    for index in range(count):
        if per_second > 0:
            time.sleep(max(0, start + index / per_second - time.monotonic()))
        yield next(messages)
