"""Who gets into our server, and what they can reach."""

import asyncio
import ftplib
import logging
import socket
from contextlib import suppress
from io import BytesIO
from pathlib import Path

import pytest
from pydantic import ValidationError
from structlog.testing import capture_logs

from mcc.links import LinkError, make_link
from mcc.settings import BadSettingError
from tests.support.daemon import wait_until
from tests.support.desk import epirb, plain
from tests.support.mosquitto import free_port

ALERT = plain(epirb()).encode()


def refused(code):
    return pytest.raises(ftplib.Error, match=f"^{code}")


def test_nothing_is_possible_without_an_account(serve):
    server = serve()
    client = server.connect()
    for command in ("PASV", "STOR A.TXT", "LIST"):
        with refused(530):
            client.sendcmd(command)
    for user, password in (("anonymous", "a@b"), ("lut", "wrong"), ("lut", "")):
        with refused(530):
            client.login(user, password)
    assert client.sock.recv(1) == b""


def test_guessing_locks_only_that_account_for_that_address(serve):
    server = serve(max_failed_logins=2)
    for _ in range(2):
        with refused(530):
            server.connect().login("lut", "guess")
    with refused(530):
        server.log_in("lut")
    assert server.log_in("peer").pwd() == "/"
    assert server.log_in("lut", source="127.0.0.2").pwd() == "/"


def test_an_account_is_held_to_its_networks(serve):
    server = serve(lut={"networks": ["127.0.0.2/31"]})
    with refused(530):
        server.log_in()
    assert server.log_in(source="127.0.0.3").pwd() == "/"


def test_an_address_that_no_account_has_is_turned_away(serve):
    account = {"password": {"file": "password"}, "senders": ["9991"], "networks": ["127.0.0.2"]}
    with refused(421):
        serve(accounts={"lut": account}).connect()


def test_an_account_cannot_leave_its_folder(serve, tmp_path):
    server = serve()
    server.log_in("peer").storbinary("STOR P.TMP", BytesIO(ALERT))
    (server.home / "LINK.TMP").symlink_to(tmp_path / "password")
    client, working_folder = server.log_in(), Path.cwd()
    client.cwd("..")
    assert (client.pwd(), Path.cwd()) == ("/", working_folder)
    client.storbinary("STOR ../../UP.TMP", BytesIO(ALERT))
    assert list(tmp_path.rglob("UP.TMP")) == [server.home / "UP.TMP"]
    for code, commands in {
        550: ["CWD ../peer", "RNFR ../peer/P.TMP", "DELE ../peer/P.TMP", "RNFR LINK.TMP"],
        553: ["STOR ../peer/X.TXT", "STOR A.EXE", "STOR /"],
        502: ["RETR UP.TMP", "APPE UP.TMP", "MKD D", "SITE CHMOD 777 UP.TMP", "REST 5"],
        501: ["STOR A\0.TXT", "PORT 127,0,0,2,200,0"],
    }.items():
        for command in commands:
            with refused(code):
                client.sendcmd(command)
    with refused(553):
        client.rename("UP.TMP", "../peer/UP.TXT")
    assert server.arrivals == []


def test_required_tls_covers_the_login_and_the_data(serve):
    server = serve(tls=True, require_tls=True)
    with refused(550):
        server.log_in()
    client = server.log_in(tls=True)
    client.prot_c()
    with refused(550):
        client.storbinary("STOR A.TXT", BytesIO(ALERT))


def test_a_command_sent_in_the_clear_does_not_enter_the_tls_session(serve):
    client = serve(tls=True).connect(tls=True)
    client.sock.sendall(b"AUTH TLS\r\nUSER lut\r\n")
    client.voidresp()
    client.sock = client.context.wrap_socket(client.sock, server_hostname="127.0.0.1")
    client.file = client.sock.makefile()
    with refused(503):
        client.sendcmd("PASS x")


def test_no_password_reaches_a_log(serve, caplog):
    caplog.set_level(logging.DEBUG)
    with capture_logs() as events:
        server = serve()
        client = server.connect()
        for line in ("USER {}", "PASS {}", "{}", "PASS\t{}", "USER lut", "PASS {}x"):
            with suppress(ftplib.Error):
                client.sendcmd(line.format(server.password))
        server.log_in().quit()
    assert [each["problem"] for each in events] == ["no such account", "wrong password"]
    assert "horse" not in f"{events} {caplog.text}".lower()


def test_connections_are_limited_and_a_place_comes_free_again(serve):
    server = serve(max_connections=3, max_connections_per_address=2)
    first, _ = server.log_in(), server.connect()
    with refused("421.*from this address"):
        server.connect()
    server.connect("127.0.0.2")
    with refused(421):
        server.connect("127.0.0.3")
    assert first.storbinary("STOR A.TXT", BytesIO(ALERT)).startswith("226")
    first.close()

    def gets_in():
        with suppress(ftplib.error_temp):
            return server.connect()

    wait_until(gets_in, "a free place")


def test_a_client_that_never_logs_in_or_never_ends_its_line_is_dropped(serve):
    server = serve(timeout_seconds=0.2)
    assert server.connect().file.read() == "421 No login in time.\n"
    with refused("500|421"):
        server.connect().sendcmd("A" * 2000)


def test_passive_transfers_use_the_given_port_and_address(serve):
    port = free_port()
    client = serve(passive_ports=[port, port], masquerade_address="127.0.0.9").log_in()
    assert ftplib.parse227(client.sendcmd("PASV")) == ("127.0.0.9", port)
    assert client.storbinary("STOR A.TXT", BytesIO(ALERT)).startswith("226")


def test_it_listens_on_loopback_only_and_a_stop_ends_its_sessions(serve):
    server = serve()
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.2", server.port))
    client = server.log_in()
    server.stop()
    assert client.sock.recv(1) == b""


def test_it_cannot_send_and_a_probe_tells_whether_the_port_is_usable(serve):
    server = serve()
    with pytest.raises(LinkError, match="only receives"):
        asyncio.run(server.link.send("UKMCC", []))

    def probe(port):
        settings = server.settings.model_copy(update={"port": port})
        asyncio.run(make_link("in", settings, "FMCC").probe(None))

    probe(server.port)
    probe(free_port())
    with socket.socket() as other:
        other.bind(("127.0.0.1", 0))
        with pytest.raises(LinkError, match="in use"):
            probe(other.getsockname()[1])


ACCOUNT = {"password": {"file": "password"}, "senders": ["9991"]}


@pytest.mark.parametrize(
    ("settings", "problem"),
    [
        ({"accounts": {}}, "at least 1"),
        ({"accounts": {"Anonymous": ACCOUNT}}, "anonymous access"),
        ({"accounts": {"../x": ACCOUNT}}, "pattern"),
        ({"lut": {"senders": []}}, "at least 1"),
        ({"lut": {"senders": ["FMCC"]}}, "pattern"),
        ({"lut": {"password": {"file": "absent"}}}, r"links\.in\.accounts\.lut\.password"),
        ({"passive_ports": [5001, 5000]}, "above the last"),
        ({"require_tls": True}, "need cert_file"),
        ({"cert_file": "password"}, r"links\.in\.cert_file"),
    ],
)
def test_unusable_settings_are_named(serve, settings, problem):
    with pytest.raises((ValidationError, BadSettingError), match=problem):
        serve(**settings)
