"""SIGHUP and systemd, on a real daemon."""

import asyncio
import ftplib
import signal
import socket
import sys
import time
from contextlib import closing, suppress
from types import SimpleNamespace
from unittest.mock import AsyncMock

import pytest

from mcc.daemon import configure
from mcc.daemon.delivery import link_loop
from mcc.daemon.delivery.link_loop import LinkLoop, LinkReplacedError
from mcc.drills.processes import free_port
from mcc.settings import SettingsError, SettingsSource
from tests.support.command import MCC, mcc_after
from tests.support.daemon import RunningMcc, alerts, assert_promise_kept

SPOOL = 'links.spool.type = "spool"\n'
SECOND = 'links.second = {type = "spool", folder = "second"}\n'


def test_a_good_configuration_takes_effect_and_a_bad_one_changes_nothing(tmp_path):
    fed = alerts(40)
    with RunningMcc(tmp_path, SPOOL) as daemon:
        daemon.start(MCC, "--set", "links.spool.line_end=lf")
        changed = f'{SPOOL}{SECOND}destinations.SPOC-FR = {{links = ["second"], id = "MRCC"}}\n'
        done = daemon.reload(changed)
        assert (done["added"], done["restarted"], done["removed"]) == (["second"], [], [])

        alarm = daemon.reload(f"{SPOOL}rules.reset_hours = -1")
        assert f"{tmp_path / 'mcc.toml'}: rules.reset_hours: " in alarm["text"]
        for message in fed:
            daemon.drop(message.name, message.text)
        daemon.wait_until_done(len(fed))
        moved = [file.read_bytes() for file in tmp_path.glob("second/out/SPOC-FR/*.TXT")]
        assert moved
        assert all(b"/185/MRCC" in text for text in moved)
        stayed = daemon.collect()
        assert not any(b"\r" in text for _, text in stayed)
        assert_promise_kept(fed, stayed + [("SPOC-FR", text) for text in moved])
        assert [each["link"] for each in daemon.events("link_up")].count("spool") == 1
        assert ("reload_failed",) in daemon.query("SELECT kind FROM alarms")

        (tmp_path / "mcc.toml").write_text(f'mcc = "FMCC"\n{SPOOL}log.format = "text"')
        daemon.process.send_signal(signal.SIGHUP)
        log = tmp_path / "log.1"
        daemon.wait(lambda: "removed=['second']" in log.read_text(), "a line of text")


def test_links_that_change_under_load_lose_nothing_and_send_nothing_twice(tmp_path):
    # Each delivery lingers after its files are written, so that the reloads meet one under way.
    slow = (
        "import asyncio; from mcc.links.spool import SpoolLink\n"
        "send = SpoolLink.send\n"
        "async def lingering(*arguments): await send(*arguments); await asyncio.sleep(0.2)\n"
        "SpoolLink.send = lingering"
    )
    fed = alerts(200)
    with RunningMcc(tmp_path, SPOOL) as daemon:
        daemon.start(mcc_after(slow))
        received = []
        for turn in range(1, 5):
            for message in fed[(turn - 1) * 50 :][:50]:
                daemon.drop(message.name, message.text)
            received += daemon.wait(daemon.collect, "a delivery")
            done = daemon.reload(f"{SPOOL}links.spool.settle_seconds = {turn}")
            assert done["restarted"] == ["spool"]
        daemon.wait_until_done(len(fed))
    received += daemon.collect()
    assert_promise_kept(fed, received)
    assert len(received) == len(set(received))
    assert daemon.query("SELECT kind FROM alarms WHERE kind LIKE '%link%'") == []


async def test_a_delivery_that_hangs_is_cut_off_and_left_for_the_new_link(monkeypatch):
    class Hanging:
        async def send(self, *_):
            await asyncio.Event().wait()

    monkeypatch.setattr(link_loop, "DRAIN_SECONDS", 0.01)
    old = LinkLoop(
        "peer", Hanging(), SimpleNamespace(halt_unless_leading=AsyncMock()), takes_input=False
    )
    old.tried.set()
    sending = asyncio.create_task(old.send("UKMCC", []))
    await asyncio.sleep(0)
    await old.drain()
    assert not sending.done()
    old.replaced.set()
    with pytest.raises(LinkReplacedError):
        await sending


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ('mcc = "UKMCC"', "mcc: it changes only at a restart"),
        ("", "mcc: "),
        ('mcc = "FMCC"\nstore.path = "other.db"', "store.path: "),
        ('mcc = "FMCC"\nconsole.port = 1', "console.port: "),
        ('mcc = "FMCC"\nmap.file = "gone.geojson"', "map.file: "),
    ],
)
def test_what_cannot_be_taken_up_is_refused_by_file_and_key(tmp_path, text, named):
    file = tmp_path / "mcc.toml"
    file.write_text('mcc = "FMCC"')
    running = configure(SettingsSource(file), tmp_path)
    file.write_text(text)
    with pytest.raises(SettingsError, match=f"mcc.toml: {named}"):
        running.reread()


def test_a_new_password_restarts_its_link_on_the_same_port(tmp_path):
    port = free_port()
    account = 'accounts.lut = {password = {file = "password"}, senders = ["2271"]}'
    settings = f'{SPOOL}links.server = {{type = "ftp-server", port = {port}, {account}}}'
    (tmp_path / "password").write_text("the old password")
    with RunningMcc(tmp_path, settings) as daemon, closing(ftplib.FTP()) as client:
        daemon.start()
        assert daemon.reload(settings)["restarted"] == []
        (tmp_path / "password").write_text("the new password")
        assert daemon.reload(settings)["restarted"] == ["server"]
        daemon.wait(lambda: len(daemon.events("link_up")) == 3, "the server")
        client.connect("127.0.0.1", port)
        assert client.login("lut", "the new password").startswith("230")
        (tmp_path / "password").unlink()
        assert "links.server.accounts.lut.password" in daemon.reload(settings)["text"]
    assert daemon.query("SELECT kind FROM alarms") == [("reload_failed",)]


def test_sighup_never_kills_and_systemd_hears_each_state(tmp_path, monkeypatch):
    hangs_up_in_the_first_import = (
        "import os, signal, sys; from mcc.cli.app import main\n"
        "sys.addaudithook(lambda event, what: event == 'import' and what[0] == 'typer'"
        " and os.kill(os.getpid(), signal.SIGHUP)); main()"
    )
    heard = []

    def has_heard(state, times=1):
        with suppress(BlockingIOError):
            while True:
                heard.append(systemd.recv(999).decode().split("\n"))
        return [lines[0] for lines in heard].count(state) >= times

    with (
        socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd,
        RunningMcc(tmp_path) as daemon,
    ):
        monkeypatch.chdir(tmp_path)  # The path of a socket has to be short.
        systemd.bind("notify")
        systemd.setblocking(False)
        monkeypatch.setenv("NOTIFY_SOCKET", "notify")
        started = time.monotonic()
        daemon.launch([sys.executable, "-c", hangs_up_in_the_first_import])
        daemon.wait(lambda: has_heard("READY=1", 2) and has_heard("WATCHDOG=1", 2), "the reload")
        daemon.process.terminate()
        daemon.wait(lambda: has_heard("STOPPING=1"), "the stop")
        while daemon.process.poll() is None:
            daemon.process.send_signal(signal.SIGHUP)
            time.sleep(0.002)
    assert daemon.process.returncode == 0
    states = [lines for lines in heard if lines != ["WATCHDOG=1"]]
    assert [lines[0] for lines in states] == ["READY=1", "RELOADING=1", "READY=1", "STOPPING=1"]
    assert started < int(states[1][1].removeprefix("MONOTONIC_USEC=")) / 1e6 < time.monotonic()
