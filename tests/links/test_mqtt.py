import asyncio
import signal
import subprocess
import sys
import tracemalloc
from contextlib import suppress

import pytest

from mcc.links import LinkError, Parcel
from mcc.links.mqtt import MqttLink
from mcc.settings.links import MqttSettings
from tests.links.harness import Intake, link_of, running
from tests.support.daemon import wait_until
from tests.support.mosquitto import Mosquitto, free_port

# Dies with a message in hand, after time enough for any early acknowledgement to have left.
DIES_BEFORE_THE_COMMIT = """
import asyncio, os, signal, sys
from mcc.links.mqtt import MqttLink
from mcc.settings.links import MqttSettings

class Intake:
    def opened(self):
        print("open", flush=True)

    async def accept(self, arrivals):
        await asyncio.to_thread(sys.stdin.readline)
        await asyncio.sleep(0.2)
        os.kill(os.getpid(), signal.SIGKILL)

asyncio.run(MqttLink("broker", MqttSettings(type="mqtt", port=sys.argv[1]), "FMCC").run(Intake()))
"""


def connected(broker, **settings):
    return running(link_of(type="mqtt", port=broker.port, **settings))


@pytest.fixture
def broker(tmp_path):
    with Mosquitto(tmp_path) as broker:
        yield broker


async def test_what_was_not_committed_comes_back_after_a_crash_and_the_rest_does_not(broker):
    payloads = [b"%d" % number for number in range(40)]
    command = [sys.executable, "-c", DIES_BEFORE_THE_COMMIT, str(broker.port)]
    victim = await asyncio.create_subprocess_exec(
        *command, stdin=subprocess.PIPE, stdout=subprocess.PIPE
    )
    assert await victim.stdout.readline() == b"open\n"
    broker.publish("sit/FMCC/LUT", payloads)
    await victim.communicate(b"\n")
    assert victim.returncode == -signal.SIGKILL

    async with connected(broker) as (link, intake):
        assert [arrival.data for arrival in await intake.take(40)] == payloads
        with suppress(LinkError):  # Once it has answered this, it has read the acknowledgements.
            await link.send("NOBODY", [Parcel(1, 1, "A")])
    broker.publish("sit/FMCC/LUT", [b"while away"])
    async with connected(broker) as (_, intake):
        (arrival,) = await intake.take(1)
        assert (arrival.origin, arrival.data) == ("sit/FMCC/LUT", b"while away")


@pytest.mark.parametrize(("allowed", "ahead"), [(3, 3), (100, 100), (1000, 256), (0, 256)])
async def test_it_publishes_as_far_ahead_as_the_broker_allows(tmp_path, allowed, ahead):
    parcels = [Parcel(number, number, str(number)) for number in range(300)]
    broker = Mosquitto(tmp_path, f"max_inflight_messages {allowed}\npersistence false")
    with broker, broker.subscription("sit/UKMCC/#") as received:
        async with connected(broker) as (link, _):
            sending = asyncio.create_task(link.send("UKMCC", parcels))
            await asyncio.sleep(0)
            assert link._connection._client._inflight_messages == ahead
            await sending
        wait_until(lambda: len(received) == len(parcels), "them all")
    assert [payload for _, payload in received] == [each.text.encode() for each in parcels]


async def test_a_message_that_nobody_subscribes_to_is_not_delivered(broker):
    async with connected(broker, line_end="crcrlf") as (link, _):
        with pytest.raises(LinkError, match="No matching subscribers") as refusal:
            await link.send("UKMCC", [Parcel(1, 1, "A\n")])
        assert refusal.value.delivered == []
        with broker.subscription("sit/UKMCC/#") as received:
            await link.send("UKMCC", [Parcel(1, 1, "A\n")])
            assert wait_until(lambda: received, "it") == [("sit/UKMCC/FMCC", b"A\r\r\n")]


async def test_a_message_that_the_broker_forbids_is_not_delivered(tmp_path):
    (tmp_path / "acl").write_text("topic read sit/#\n")
    with Mosquitto(tmp_path, f"acl_file {tmp_path}/acl") as broker:
        async with connected(broker) as (link, _):
            with pytest.raises(LinkError, match="Not authorized"):
                await link.send("UKMCC", [Parcel(1, 1, "A\n")])


async def test_a_send_fails_when_the_broker_dies(broker):
    async with connected(broker) as (link, _):
        broker.stop(signal.SIGKILL)
        with pytest.raises(LinkError, match="connection was lost"):
            await link.send("UKMCC", [Parcel(1, 1, "A\n")])


async def test_an_oversized_payload_is_kept_with_its_fault(broker):
    async with connected(broker, max_bytes=10) as (_, intake):
        broker.publish("sit/FMCC", [b"x" * 11, b"y" * 10])
        large, small = await intake.take(2)
    assert (large.data, large.fault) == (b"x" * 11, "It has 11 bytes, over max_bytes.")
    assert small.fault is None


async def test_no_broker_is_a_link_error():
    link = MqttLink("broker", MqttSettings(type="mqtt", port=free_port()), "FMCC")
    with pytest.raises(LinkError, match="refused"):
        await link.run(Intake())


@pytest.mark.parametrize("bulk_is", ["payload", "properties"])
async def test_a_huge_packet_is_reported_without_being_held(tmp_path, bulk_is):
    (tmp_path / "huge").write_bytes(b"START" + bytes(20_000_000))
    bulk = {
        "payload": ["-f", tmp_path / "huge"],
        "properties": ["-m", "x", *["-D", "publish", "user-property", "key", "v" * 60_000] * 5],
    }
    with Mosquitto(tmp_path, "persistence false") as broker:
        async with connected(broker, max_bytes=1000) as (_, intake):
            tracemalloc.start()
            try:
                for message in (bulk[bulk_is], ["-m", "next"]):
                    options = ["-h", "127.0.0.1", "-p", str(broker.port), "-V", "5", "-q", "1"]
                    client = await asyncio.create_subprocess_exec(
                        "mosquitto_pub", *options, "-t", "sit/FMCC/LUT", *message
                    )
                    assert await client.wait() == 0
                huge, following = await intake.take(2)
                _, peak = tracemalloc.get_traced_memory()
            finally:
                tracemalloc.stop()
    assert peak < 5_000_000
    assert (huge.origin, huge.data[:5]) == ("sit/FMCC/LUT", b"START" * (bulk_is == "payload"))
    assert "over max_bytes" in huge.fault
    assert (following.data, following.fault) == (b"next", None)


async def test_a_probe_leaves_the_daemon_its_session_and_its_backlog(broker):
    checker = link_of(type="mqtt", port=broker.port)
    async with connected(broker) as (_, intake):
        await checker.probe(None)
        broker.publish("sit/FMCC/LUT", [b"live"])
        assert (await intake.take(1))[0].data == b"live"
    broker.publish("sit/FMCC/LUT", [b"while away"])
    await checker.probe("UKMCC")
    async with connected(broker) as (_, intake):
        while (await intake.take(1))[0].data != b"while away":
            pass  # The first may come again, if its acknowledgement had not left.
    broker.stop()
    with pytest.raises(LinkError, match="refused"):
        await checker.probe(None)
