"""Our client against vsftpd, and against servers that misbehave."""

import asyncio
import socket
from contextlib import asynccontextmanager

import pytest
from pydantic import ValidationError

from mcc.links import LinkError, Parcel, make_link
from mcc.settings import BadSettingError
from mcc.settings.links import FtpSettings
from tests.support.desk import epirb, plain
from tests.support.mosquitto import free_port
from tests.support.vsftpd import PASSWORD, USER, Vsftpd, write_certificate

PARCELS = [Parcel(n, 2344 + n, plain(epirb(serial=n))) for n in range(1, 6)]
FIRST = "USMCC_CMCC_02345"


@pytest.fixture(autouse=True)
def password(monkeypatch):
    monkeypatch.setenv("FTP_PASSWORD", PASSWORD)


def link_to(port, **settings):
    given = {"type": "ftp", "host": "127.0.0.1", "port": port, "username": USER} | settings
    return make_link("peer", FtpSettings(password={"env": "FTP_PASSWORD"}, **given), "USMCC")


def files_of(parcels):
    return {
        f"USMCC_CMCC_0{each.number}.TXT": each.text.replace("\n", "\r\n").encode()
        for each in parcels
    }


@pytest.mark.parametrize("passive", [True, False])
@pytest.mark.parametrize("tls", [False, True])
async def test_each_message_is_stored_in_binary_as_tmp_and_renamed(tmp_path, tls, passive):
    with Vsftpd(tmp_path, tls=tls) as server:
        trust = {"tls": True, "ca_file": server.ca_file} if tls else {}
        link = link_to(server.port, passive=passive, **trust)
        await link.send("CMCC", PARCELS[:2])
        await link.send("CMCC", PARCELS[1:])
        assert server.stored() == files_of(PARCELS)
        commands = server.commands()
    steps = [each for each in commands if each[:4] in ("TYPE", "STOR", "RNFR", "RNTO")]
    assert steps[:4] == ["TYPE I", f"STOR {FIRST}.TMP", f"RNFR {FIRST}.TMP", f"RNTO {FIRST}.TXT"]
    assert commands.count(f"USER {USER}") == 1
    assert ("PASV" in commands) == passive


@pytest.mark.parametrize("fault", ["name", "authority"])
async def test_a_false_certificate_never_gets_the_password(tmp_path, fault):
    name = "other.example" if fault == "name" else "127.0.0.1"
    write_certificate(tmp_path)
    with Vsftpd(tmp_path, tls=True, certified_as=name) as server:
        ca_file = server.ca_file if fault == "name" else tmp_path / "ca.pem"
        with pytest.raises(LinkError, match="certificate verify failed"):
            await link_to(server.port, tls=True, ca_file=ca_file).send("CMCC", PARCELS)
        assert server.commands() == ["AUTH TLS"]


async def test_tls_does_not_fall_back_to_plain(tmp_path):
    with Vsftpd(tmp_path) as server:
        with pytest.raises(LinkError, match="530"):
            await link_to(server.port, tls=True).probe(None)
        assert server.commands() == ["AUTH TLS"]


async def test_names_and_folder_can_be_set_and_no_name_forges_a_path(tmp_path):
    with Vsftpd(tmp_path) as server:
        (server.files / "dépôt").mkdir()
        names = {"source_name": "us_2", "destination_names": {"spoc-fr": "RCCFR"}}
        link = link_to(server.port, remote_folder="dépôt", **names)
        await link.send("SPOC-FR", PARCELS[:1])
        await link.send("../x\r\nQUIT", PARCELS[:1])
        stored = {file.name for file in (server.files / "dépôt").iterdir()}
    assert stored == {"US_2_RCCFR_02345.TXT", "US_2____X__QUIT_02345.TXT"}


@pytest.mark.parametrize("options", [{}, {"download_enable": "NO"}], ids=["readable", "write-only"])
async def test_a_repeat_is_fine_and_an_older_namesake_is_kept(tmp_path, options):
    wanted = files_of(PARCELS[:3])
    older = wanted["USMCC_CMCC_02347.TXT"].replace(b"/122/", b"/123/")
    with Vsftpd(tmp_path, **options) as server:
        (server.files / f"{FIRST}.TMP").write_bytes(b"/02345 000")
        (server.files / "USMCC_CMCC_02346.TXT").write_bytes(wanted["USMCC_CMCC_02346.TXT"])
        (server.files / "USMCC_CMCC_02347.TXT").write_bytes(older)
        await link_to(server.port).send("CMCC", PARCELS[:3])
        stored = server.stored()
    assert stored.items() >= wanted.items()
    assert set(stored.values()) == {*wanted.values(), older}
    assert all(name.endswith(".TXT") for name in stored)
    assert len(stored) == (5 if options else 4)


async def test_a_page_that_fails_midway_says_what_got_through(tmp_path):
    with Vsftpd(tmp_path, deny_file="*02347*") as server:
        with pytest.raises(LinkError, match="550") as raised:
            await link_to(server.port).send("CMCC", PARCELS)
        assert list(raised.value.delivered) == PARCELS[:2]
        assert server.stored() == files_of(PARCELS[:2])


async def test_a_refused_rename_is_no_delivery(tmp_path):
    with Vsftpd(tmp_path, cmds_denied="RNTO") as server, pytest.raises(LinkError) as raised:
        await link_to(server.port).send("CMCC", PARCELS)
    assert not raised.value.delivered


async def test_a_stale_connection_is_replaced_within_the_same_send(tmp_path):
    with Vsftpd(tmp_path, idle_session_timeout=1) as server:
        link = link_to(server.port)
        await link.send("CMCC", PARCELS[:1])
        await asyncio.sleep(1.5)
        await link.send("CMCC", PARCELS[1:])
        assert server.stored() == files_of(PARCELS)
        assert server.commands().count(f"USER {USER}") >= 2


async def test_the_address_in_a_pasv_reply_is_ignored(tmp_path):
    with Vsftpd(tmp_path, pasv_address="127.0.0.9") as server:
        await link_to(server.port).send("CMCC", PARCELS[:1])
        assert server.stored() == files_of(PARCELS[:1])


async def test_a_probe_logs_in_and_out_and_stores_nothing(tmp_path, monkeypatch):
    with Vsftpd(tmp_path) as server:
        await link_to(server.port).probe("CMCC")
        assert server.commands()[-1] == "QUIT"
        assert not server.stored()
        monkeypatch.setenv("FTP_PASSWORD", "wrong")
        with pytest.raises(LinkError, match="530"):
            await link_to(server.port).probe("CMCC")
    with pytest.raises(LinkError, match="refused"):
        await link_to(free_port()).probe("CMCC")


@asynccontextmanager
async def server_that_says(text):
    """Yields its port, and a queue that gets all that each client sent once it has hung up."""
    heard = asyncio.Queue()

    async def serve(reader, writer):
        writer.write(text.encode("latin-1"))
        try:
            heard.put_nowait(await reader.read())
        except ConnectionError:
            heard.put_nowait(b"")
        writer.close()

    async with await asyncio.start_server(serve, "127.0.0.1", 0) as server:
        yield server.sockets[0].getsockname()[1], heard


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        (f"220 Entrée\r\n331 Go on\r\n530 {PASSWORD} is wrong\r\n", r"530 \*\*\* is wrong"),
        ("220-more\r\n" * 2000, "does not end"),
        ("HTTP/1.1 400 Bad Request\r\n", "HTTP"),
    ],
    ids=["echo", "endless", "not-ftp"],
)
async def test_a_strange_reply_is_a_link_error_without_the_password(text, problem):
    async with server_that_says(text) as (port, heard):
        with pytest.raises(LinkError, match=problem):
            await link_to(port).send("CMCC", PARCELS)
        await heard.get()


async def test_destinations_share_one_time_out_of_a_silent_server():
    async with server_that_says("") as (port, heard):
        link = link_to(port, timeout_seconds=0.2)
        sends = (link.send(f"MCC{n}", PARCELS) for n in range(10))
        errors = await asyncio.gather(*sends, return_exceptions=True)
        assert {str(error) for error in errors} == {f"127.0.0.1:{port}: no answer in time"}
        await heard.get()
        assert heard.empty()


async def test_a_cancelled_send_hangs_up_without_waiting_for_the_server():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        link = link_to(listener.getsockname()[1], timeout_seconds=3600)
        sending = asyncio.create_task(link.send("CMCC", PARCELS))
        peer, _ = await asyncio.to_thread(listener.accept)
        with peer:
            peer.sendall(b"220 Ready\r\n")
            assert await asyncio.to_thread(peer.recv, 100) == b"USER ftp\r\n"
            sending.cancel()
            assert await asyncio.to_thread(peer.recv, 100) == b""


def test_unusable_settings_are_named(tmp_path, monkeypatch):
    for bad in ({"remote_folder": "a\r\nDELE b"}, {"source_name": "../x"}, {"ca_file": "ca.pem"}):
        with pytest.raises(ValidationError, match=next(iter(bad))):
            link_to(21, **bad)
    with pytest.raises(BadSettingError, match=r"links\.peer\.ca_file"):
        link_to(21, tls=True, ca_file=tmp_path / "absent.pem")
    monkeypatch.setenv("FTP_PASSWORD", "two\nlines")
    with pytest.raises(BadSettingError, match=r"links\.peer\.password"):
        link_to(21)
