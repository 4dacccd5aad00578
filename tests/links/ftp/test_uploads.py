"""When our server takes a file, and when it must not."""

import asyncio
import ftplib
import socket
import struct
import threading
from io import BytesIO
from itertools import product

import pytest

from tests.support.daemon import wait_until
from tests.support.desk import epirb, plain

ALERT = plain(epirb()).replace("\n", "\r\r\n").encode()
HALF = ALERT[:70]


def store(client, name, data=ALERT):
    return client.storbinary(f"STOR {name}", BytesIO(data))


def reset(connection):
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    connection.close()


@pytest.mark.parametrize("passive", [True, False])
@pytest.mark.parametrize("tls", [False, True])
def test_a_tmp_is_taken_at_its_rename_and_a_txt_at_once(serve, tls, passive):
    server = serve(tls=tls)
    client = server.log_in(tls=tls)
    client.set_pasv(passive)
    store(client, "A_B_00001.TMP")
    assert (client.nlst(), server.arrivals) == (["A_B_00001.TMP"], [])
    client.rename("A_B_00001.TMP", "A_B_00001.TXT")
    assert server.taken() == [("lut/A_B_00001.TXT", ALERT)]
    store(client, "b.txt")
    assert server.taken()[1:] == [("lut/b.txt", ALERT)]
    assert {each.senders for each in server.arrivals} == {frozenset({"9991"})}
    assert client.nlst() == []


def test_an_empty_folder_can_be_listed_over_tls(serve):
    client = serve(tls=True).log_in(tls=True)
    assert [client.nlst() for _ in range(10)] == [[]] * 10


def test_text_that_is_no_sit_is_passed_on_unchanged_even_in_ascii_mode(serve):
    server = serve()
    server.log_in().storlines("STOR NOTE.TXT", BytesIO(b"PLEASE CALL\n"))
    assert server.taken() == [("lut/NOTE.TXT", b"PLEASE CALL\r\n")]


@pytest.mark.parametrize("fault", ["fails", "hangs"])
def test_without_a_commit_there_is_no_success_and_the_tmp_stays(serve, fault):
    async def break_down(_):
        if fault == "hangs":
            await asyncio.Event().wait()
        raise OSError("no store")

    server = serve(commit_seconds=0.2)
    server.before_commit = break_down
    client = server.log_in()
    with pytest.raises(ftplib.error_temp, match="451"):
        store(client, "A.TXT")
    store(client, "B.TMP")
    with pytest.raises(ftplib.error_temp, match="451"):
        client.rename("B.TMP", "B.TXT")
    assert (server.home / "B.TMP").read_bytes() == ALERT


def test_a_waiting_commit_stalls_no_other_session(serve):
    waiting, release = threading.Event(), threading.Event()

    async def hold_up(arrival):
        if "SLOW" in arrival.origin:
            waiting.set()
            await asyncio.to_thread(release.wait, 60)

    server = serve(commit_seconds=60)
    server.before_commit = hold_up
    slow = server.log_in()
    store(slow, "SLOW.TMP")
    slow.sendcmd("RNFR SLOW.TMP")
    slow.putcmd("RNTO SLOW.TXT")
    assert waiting.wait(60)
    store(server.log_in(), "FAST.TXT")
    assert server.taken() == [("lut/FAST.TXT", ALERT)]
    release.set()
    assert slow.getresp().startswith("250")


@pytest.mark.parametrize(
    ("how", "name"),
    [
        *product(["dies", "aborts", "resets", "truncates TLS"], ["A.TMP", "A.TXT"]),
        ("stalls", "A.TXT"),
    ],
)
def test_a_cut_off_upload_is_kept_for_the_operator_and_never_taken(serve, how, name):
    tls = how == "truncates TLS"
    server = serve(tls=tls, timeout_seconds=1 if how == "stalls" else 60)
    client = server.log_in(tls=tls)
    if name == "A.TMP":
        store(client, name)  # An earlier upload must not pass for this one.
    with client.transfercmd(f"STOR {name}") as channel:
        channel.sendall(HALF)
        if how == "resets":
            reset(channel)
        elif how == "stalls":
            wait_until(lambda: server.arrivals, "the time-out")
        elif tls:
            socket.socket.shutdown(channel, socket.SHUT_WR)
            wait_until(lambda: server.arrivals, "the end")
    if how == "dies":
        client.close()
    else:
        if how == "aborts":
            client.putcmd("ABOR")
        assert client.getline()[:3] in ("421", "426", "225")  # 225 answers an early ABOR.
    (kept,) = wait_until(lambda: server.arrivals, "the remains")
    assert (kept.data, kept.fault) == (HALF, "The upload was cut off.")
    with pytest.raises(ftplib.error_perm, match="550"):
        server.log_in().rename("A.TMP", "A.TXT")


def test_a_reset_between_two_messages_is_not_acknowledged(serve):
    client = serve().log_in()
    channel = client.transfercmd("STOR TWO.TXT")
    channel.sendall(ALERT)
    reset(channel)
    with pytest.raises(ftplib.error_temp, match="426"):
        client.voidresp()


def test_a_whole_message_is_taken_from_a_client_that_does_not_close_tls(serve):
    server = serve(tls=True)
    client = server.log_in(tls=True)
    with client.transfercmd("STOR A.TXT") as channel:
        channel.sendall(ALERT)
        socket.socket.shutdown(channel, socket.SHUT_WR)
        client.voidresp()
    assert server.taken() == [("lut/A.TXT", ALERT)]


def test_an_abandoned_tmp_is_kept_for_the_operator_and_removed(serve):
    server = serve(abandoned_seconds=0.1)
    store(server.log_in(), "A.TMP")
    wait_until(lambda: not list(server.home.iterdir()), "the sweep")
    (kept,) = server.arrivals
    assert kept.data == ALERT
    assert "never renamed" in kept.fault


def test_an_endless_upload_is_cut_short(serve):
    server = serve(max_bytes=100_000)
    client = server.log_in()
    store(client, "FULL.TXT", ALERT.rjust(100_000))
    with pytest.raises(ftplib.error_perm, match="552"):
        client.sendcmd("ALLO 100001")
    with client.transfercmd("STOR BIG.TMP") as channel, pytest.raises(ConnectionError):  # noqa: PT012
        while True:
            channel.sendall(bytes(65_536))
    with pytest.raises(ftplib.error_perm, match="552"):
        client.voidresp()
    (kept,) = wait_until(lambda: server.arrivals[1:], "the remains")
    assert "max_bytes" in kept.fault
    assert len(kept.data) == 65_536
    assert client.nlst() == []


def test_files_that_wait_for_a_rename_cannot_fill_the_disk(serve):
    client = serve(max_bytes=len(ALERT)).log_in()
    for number in range(16):
        store(client, f"{number}.TMP")
    with pytest.raises(ftplib.error_temp, match="452"):
        store(client, "MORE.TMP")
    client.rename("0.TMP", "0.TXT")
    assert store(client, "MORE.TMP").startswith("226")


def test_one_account_s_rate_does_not_limit_another(serve):
    server = serve(max_files_per_second=0.001)
    client = server.log_in()
    store(client, "A.TXT")
    with pytest.raises(ftplib.error_temp, match="450"):
        store(client, "B.TXT")
    store(server.log_in("peer"), "C.TXT")
    assert [origin for origin, _ in server.taken()] == ["lut/A.TXT", "peer/C.TXT"]
