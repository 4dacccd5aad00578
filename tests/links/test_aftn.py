"""The two AFTN links, with plain sockets and files on the other side."""

import asyncio
import re
import socket
import sys
from contextlib import asynccontextmanager, suppress

import pytest

from mcc.links import LinkError, Parcel
from tests.links.harness import eventually, link_of, running
from tests.support.mosquitto import free_port

SIT = "/00001 00000/2320/24 263 0358\n/915/2270\n/HELLO\nQQQQ\n/LASSIT\n/ENDMSG\n"
LONG = SIT.replace("HELLO\n", "".join(f"LINE {n:02} {'X' * 55}\n" for n in range(70)))


def frame(text, originator="EGQPZSZX"):
    return f"ZCZC UKA001\nFF LFIAZSZX\n190358 {originator}\n{text}\n\nNNNN".encode()


FIRST, LAST = frame(f"{SIT[:40]}// END PART 01 //"), frame(f"{SIT[40:]}// END PART 02/02 //")


@pytest.fixture
def station(tmp_path):
    common = {"folder": tmp_path, "address": "LFIAZSZX", "addressees": {"ukmcc": ["EGQPZSZX"]}}
    return lambda kind, **settings: link_of(type=kind, **common, **settings)


@pytest.fixture
def port():
    return free_port()


@asynccontextmanager
async def call(port):
    reader, writer = await asyncio.open_connection("127.0.0.1", port)
    try:
        yield reader, writer
    finally:
        writer.close()


async def is_hung_up_on(port):
    async with call(port) as (reader, _):
        with suppress(ConnectionResetError):
            return await reader.read() == b""
        return True


async def test_a_listener_reads_and_answers_its_oldest_connection(station, port):
    link = station("aftn", mode="listen", port=port, originators={"EGQPZSZX": ["2320"]})
    async with running(link) as (_, intake):
        with pytest.raises(LinkError, match="not connected"):
            await link.send("UKMCC", [Parcel(1, 1, SIT)])
        async with call(port) as (reader, writer):
            writer.write(b"ZCZC UKA000\nCH\nNNNN" + frame(SIT) + frame(SIT, "KZDCZSZA") + b"XNNNN")
            known, unknown, stray = await intake.take(3)
            async with call(port):
                await link.send("UKMCC", [Parcel(1, 1, SIT, urgent=True), Parcel(2, 2, SIT)])
            sent = await reader.readuntil(b"\x03") + await reader.readuntil(b"\x03")
            with pytest.raises(LinkError, match="addressees has no SPMCC"):
                await link.send("SPMCC", [Parcel(1, 1, SIT)])
    assert (known.data, known.origin) == (frame(SIT), "127.0.0.1 UKA001 190358 EGQPZSZX")
    assert [each.senders for each in (known, unknown, stray)] == [{"2320"}, set(), set()]
    headings = re.findall(rb"\x01(\w+)\r\n(\w\w) EGQPZSZX\r\n\d{6} LFIAZSZX", sent)
    assert headings == [(b"MCA001", b"SS"), (b"MCA002", b"FF")]


async def test_a_long_message_crosses_in_parts_and_arrives_whole(station, port):
    caller = station("aftn", port=port, alphabet="ita2")
    with pytest.raises(LinkError):
        await caller.probe("UKMCC")
    async with running(station("aftn", mode="listen", port=port)) as (_, intake):
        await caller.probe("UKMCC")
        async with running(caller):
            await caller.send("UKMCC", [Parcel(1, 1, LONG)])
        (arrival,) = await intake.take(1)
    assert (arrival.data, arrival.fault) == (LONG.replace("\n", "\r\n").encode(), None)


async def test_what_never_completes_is_kept(station, port):
    link = station("aftn", mode="listen", port=port, incomplete_seconds=0.1)
    async with running(link) as (_, intake), call(port) as (_, writer):
        writer.write(FIRST)
        (lonely,) = await intake.take(1)
        writer.write(frame(SIT)[:-4])
        (stalled,) = await intake.take(1)
        writer.write(frame(SIT)[:50])
        writer.close()
        (cut_off,) = await intake.take(1)
    assert (lonely.data, lonely.fault) == (FIRST, "It is incomplete. Of its parts, these came: 1.")
    assert (stalled.data, stalled.fault) == (frame(SIT)[:-4], None)
    assert cut_off.data == frame(SIT)[:50]


async def test_the_limits_on_size_connections_and_rate(station, port):
    limits = {"max_bytes": 200, "max_connections": 1, "max_per_second": 0.01}
    link = station("aftn", mode="listen", port=port, **limits)
    async with running(link) as (_, intake), call(port) as (_, writer):
        writer.write(frame("X" * 300) + frame(SIT))
        large, following = await intake.take(2)
        writer.write(frame(SIT))
        assert await is_hung_up_on(port)
        await asyncio.sleep(0.1)
        assert intake.arrivals.empty()
    assert (len(large.data), following.data) == (200, frame(SIT))
    assert "over max_bytes" in large.fault


async def test_only_listed_peers_may_connect(station, port):
    async with running(station("aftn", mode="listen", port=port, peers=["127.0.0.2"])):
        assert await is_hung_up_on(port)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells what is unacknowledged")
async def test_what_is_stuck_in_this_machine_is_not_delivered(station):
    with socket.create_server(("127.0.0.1", 0)) as deaf:
        deaf.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
        link = station("aftn", port=deaf.getsockname()[1], timeout_seconds=1)
        async with running(link):
            with pytest.raises(LinkError, match="takes nothing"):
                await link.send("UKMCC", [Parcel(1, 1, LONG)] * 8)


async def test_a_spool_keeps_a_part_across_a_restart(station, tmp_path):
    def drop(name, data):
        (tmp_path / "in" / "A.TMP").write_bytes(data)
        (tmp_path / "in" / "A.TMP").rename(tmp_path / "in" / name)

    async with running(station("aftn-spool", settle_seconds=3600)) as (_, intake):
        drop("A.TXT", LAST + frame("WHOLE"))
        assert (await intake.take(1))[0].data == frame("WHOLE")
        await eventually(lambda: not list((tmp_path / "in").iterdir()))
    async with running(station("aftn-spool", settle_seconds=3600)) as (_, intake):
        drop("B.TXT", FIRST)
        (joined,) = await intake.take(1)
        await eventually(lambda: not list(tmp_path.rglob("*.TXT")))
    assert (joined.data, joined.fault) == (SIT.encode(), None)


async def test_a_spool_writes_a_file_a_part_and_goes_on_numbering_after_a_restart(
    station, tmp_path
):
    await station("aftn-spool").send("UKMCC", [Parcel(1, 7, LONG)])
    await station("aftn-spool").send("UKMCC", [Parcel(n, 8 + n, SIT) for n in range(2)])
    files = sorted((tmp_path / "out" / "UKMCC").iterdir())
    assert [(file.name, file.read_text()[1:7]) for file in files] == [
        ("FMCC_UKMCC_00007_01.TXT", "MCA001"),
        ("FMCC_UKMCC_00007_02.TXT", "MCA002"),
        ("FMCC_UKMCC_00007_03.TXT", "MCA003"),
        ("FMCC_UKMCC_00008.TXT", "MCA004"),
        ("FMCC_UKMCC_00009.TXT", "MCA005"),
    ]
