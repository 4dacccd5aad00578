"""Times alerts from one MQTT client to another, through the daemon or through the bare relay."""

import asyncio
import getpass
import re
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from itertools import cycle, islice
from pathlib import Path
from typing import NamedTuple

import aiomqtt
import uvloop

from bench import mqtt_relay, spool
from bench.readings import CannotMeasureError, LostWorkError, Pair, Reading
from bench.run import MCC, Run
from bench.usage import Meter
from mcc.drills.alert_traffic import FRANCE, GERMANY, PORTUGAL, Traffic
from mcc.drills.broker import Broker, mqtt_link
from mcc.drills.processes import MissingProgramError, Process

RELAY = "MQTT relay"
SHIPPED = Path(__file__).parents[1] / "deploy" / "mosquitto.conf"
INBOX = f"sit/{MCC}/lut"
HOMES = (FRANCE, GERMANY, PORTUGAL)
RELAYED = f"sit/{FRANCE.spoc}/{MCC}"
SILENCE_SECONDS = 60
WARM_UP = 2 * len(HOMES)
"""So many go first, one at a time and untimed, on both sides."""

_HEX_ID = re.compile(rb"HEX ID:? +([0-9A-F]{15})")


class Alert(NamedTuple):
    payload: bytes
    hex_id: bytes
    topic: str
    """Of its one SIT 185."""


class Trip(NamedTuple):
    sent: float
    received: float


class Subject(NamedTuple):
    process: Process
    expected: Callable[[Alert], tuple[str, bytes]]
    """The topic of an alert's output, and what that is known by."""
    known_by: Callable[[bytes], bytes]


def compare(
    run: Run, count: int, per_second: float | None, judge: Callable[[Sequence[Trip]], float]
) -> Pair:
    """With no rate, `mqtt_relay.WINDOW` alerts are kept on their way."""

    def through(start: Callable[[Run, int], AbstractContextManager[Subject]]) -> Reading:
        with _mosquitto(run) as port, start(run, port) as subject:
            alerts = run.shared(_alerts, WARM_UP + count)
            meter = Meter(subject.process.pid)
            trips = uvloop.run(_Exchange(subject).run(port, alerts, per_second))
            return meter.reading(judge(trips), count, len(trips))

    return run.both(lambda: through(_daemon), lambda: through(_relay))


def _alerts(run: Run, count: int) -> list[Alert]:
    traffic = Traffic(MCC, run.seed)
    made = ((traffic.alert(home), home) for home in islice(cycle(HOMES), count))
    return [
        Alert(each.text.encode(), each.hex_id.encode(), f"sit/{home.spoc}/{MCC}")
        for each, home in made
    ]


@contextmanager
def _mosquitto(run: Run) -> Iterator[int]:
    with run.scratch() as folder:
        try:
            broker = Broker(folder)
        except MissingProgramError as error:
            raise CannotMeasureError("Mosquitto is not installed") from error
        text = SHIPPED.read_text().replace("listener 1883", f"listener {broker.port}")
        text = re.sub(r"(?m)^persistence_location .*", "", text)
        (folder / "mosquitto.conf").write_text(f"{text}\nuser {getpass.getuser()}\n")
        with _running(broker, broker.is_listening):
            yield broker.port


@contextmanager
def _running(process: Process, is_ready: Callable[[], bool]) -> Iterator[None]:
    try:
        process.start()
        deadline = time.monotonic() + SILENCE_SECONDS
        while not is_ready():
            process.check()
            if time.monotonic() > deadline:
                raise process.error(f"gave up waiting for {process.name}")
            time.sleep(0.02)
        yield
    finally:
        process.kill()


@contextmanager
def _daemon(run: Run, port: int) -> Iterator[Subject]:
    def hex_id_in(payload: bytes) -> bytes:
        return found[1] if (found := _HEX_ID.search(payload)) else payload

    with spool.daemon_on(run, None, mqtt_link("broker", port)) as daemon:
        daemon.start()
        daemon.wait_for_event("ready", links={"broker": "up"})
        yield Subject(daemon, lambda alert: (alert.topic, alert.hex_id), hex_id_in)


@contextmanager
def _relay(run: Run, port: int) -> Iterator[Subject]:
    command = [sys.executable, "-P", mqtt_relay.__file__, str(port), INBOX, RELAYED]
    with run.scratch() as folder:
        relay = Process("the relay", command, folder)
        with _running(relay, lambda: mqtt_relay.READY in relay.log_file.read_text()):
            yield Subject(relay, lambda alert: (RELAYED, alert.payload), lambda payload: payload)


class _Exchange:
    """Each alert must come out exactly once, on its own topic, and nothing else may."""

    def __init__(self, subject: Subject) -> None:
        self._subject = subject
        self._sent: dict[tuple[str, bytes], float] = {}
        self._trips: list[Trip] = []
        self._arrived = asyncio.Event()

    async def run(self, port: int, alerts: list[Alert], per_second: float | None) -> list[Trip]:
        async with mqtt_relay.client(port, "lut") as lut, mqtt_relay.client(port, "rcc") as rcc:
            await rcc.subscribe(f"sit/+/{MCC}", qos=1)
            try:
                async with asyncio.TaskGroup() as tasks:
                    receiving = tasks.create_task(self._receive(rcc))
                    await self._send(lut, alerts[:WARM_UP], 1, None)
                    await self._send(lut, alerts[WARM_UP:], mqtt_relay.WINDOW, per_second)
                    receiving.cancel()
            except* LostWorkError as errors:
                raise self._subject.process.error(str(errors.exceptions[0])) from None
        return self._trips[WARM_UP:]

    async def _send(
        self, lut: aiomqtt.Client, alerts: list[Alert], window: int, per_second: float | None
    ) -> None:
        start = time.perf_counter()
        async with asyncio.TaskGroup() as publications:
            for index, alert in enumerate(alerts):
                if per_second:
                    # On schedule whatever comes back, or a stall would hide its own victims.
                    await asyncio.sleep(start + index / per_second - time.perf_counter())
                else:
                    await self._until_fewer_than(window)
                self._sent[self._subject.expected(alert)] = time.perf_counter()
                publications.create_task(lut.publish(INBOX, alert.payload, qos=1))
        await self._until_fewer_than(1)

    async def _until_fewer_than(self, count: int) -> None:
        while len(self._sent) >= count:
            self._arrived.clear()
            try:
                async with asyncio.timeout(SILENCE_SECONDS):
                    await self._arrived.wait()
            except TimeoutError:
                raise LostWorkError(f"{len(self._sent)} alerts never came out") from None

    async def _receive(self, rcc: aiomqtt.Client) -> None:
        async for message in rcc.messages:
            now, topic = time.perf_counter(), message.topic.value
            sent = self._sent.pop((topic, self._subject.known_by(message.payload)), None)
            if sent is None:
                raise LostWorkError(f"{topic} had a stray or a repeat: {message.payload!r}")
            self._trips.append(Trip(sent, now))
            self._arrived.set()
