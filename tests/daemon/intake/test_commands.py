"""Operator commands, on a real daemon."""

import asyncio
import json
import os
import pwd

from mcc.core import Core
from mcc.daemon.health.event_log import EventLog
from mcc.daemon.intake.pipeline import Pipeline
from mcc.settings import Settings
from mcc.settings.store import StoreSettings
from mcc.store import open_store
from tests.support.command import json_lines, mcc, mcc_after
from tests.support.daemon import RunningMcc, query

DIGITS = "200000000123456"
SEND = {"command": "send-registration", "to": "UKMCC", "hex_id": DIGITS, "text": "NOT KNOWN"}


def test_a_command_is_checked_carried_out_and_journalled(tmp_path):
    (tmp_path / "text").write_text("Owner: Société A\r\n", encoding="utf-16")
    call = ["command", tmp_path, "send-registration", f"hex_id={DIGITS}"]
    with RunningMcc(tmp_path) as daemon:
        daemon.start()
        done = mcc(*call, "to=UKMCC", f"text=@{tmp_path / 'text'}", "--why", "asked", "--json")
        refused = mcc(*call, "to=NOWHERE", "text=X")
        wrong = mcc(*call)
        daemon.wait_until_done(2)

    (line,) = json_lines(done)
    assert (done.returncode, line["queued"], line["refused"]) == (0, False, False)
    assert line["sent"] == [{"to": "UKMCC", "sit": 925, "purpose": "narrative", "number": 1}]
    assert b"/OWNER: SOCIETE A\r\n" in daemon.collect()[0][1]
    assert (refused.returncode, "NOWHERE is not another MCC" in refused.stdout) == (1, True)
    assert (wrong.returncode, "to: Field required" in wrong.stderr) == (2, True)
    kind, text = daemon.query("SELECT kind, text FROM inbox")[0]
    kept = [json.loads(text)[key] for key in ("by", "why", "hex_id")]
    assert (kind, kept) == ("command", [pwd.getpwuid(os.getuid()).pw_name, "asked", DIGITS])


def test_commands_wait_for_the_daemon_and_count_once_each_across_a_crash(tmp_path):
    dies_after_commit = (
        "import os; from mcc.daemon.intake.command_folder import CommandFolder;"
        "CommandFolder.release = lambda *_: os._exit(9)"
    )
    with RunningMcc(tmp_path) as daemon:
        queued = mcc("command", tmp_path, "enter-tac", "tac=230", "text=AIS")
        assert (queued.returncode, "No daemon is running" in queued.stderr) == (0, True)
        daemon.launch(mcc_after(dies_after_commit))
        assert daemon.process.wait(60) == 9
        assert len(list(tmp_path.glob("commands/taken/*"))) == 1

        daemon.start()
        for count in (2, 3):
            (tmp_path / "commands" / "same.json").write_text(json.dumps(SEND))
            daemon.wait_until_done(count)
        daemon.wait(lambda: not list(tmp_path.glob("commands/**/*.json")), "an empty folder")
    assert daemon.query("SELECT count(*) FROM inbox WHERE text LIKE '%enter-tac%'") == [(1,)]
    assert daemon.query("SELECT sit, number FROM outbox") == [(925, 1), (925, 2)]


def test_what_is_no_command_is_kept_and_the_next_is_taken(tmp_path):
    folder = tmp_path / "commands"
    (folder / "a.json").mkdir(parents=True)
    (folder / "b.json").write_bytes(b"\xff{")
    os.utime(folder / "b.json", (0, 0))
    (folder / "c.json").write_text(json.dumps(SEND), encoding="utf-8-sig")
    with RunningMcc(tmp_path) as daemon:
        daemon.start()
        daemon.wait_until_done(3)
    refused = daemon.query("SELECT origin, raw FROM inbox WHERE refusal NOT NULL ORDER BY origin")
    assert refused == [("a.json", b""), ("b.json", b"\xff{")]
    assert len(list(folder.glob("rejected/*.a.json"))) == 1
    assert [to for to, _ in daemon.collect()] == ["UKMCC"]


async def test_a_command_from_within_the_process_returns_its_outcome(tmp_path):
    woken = []
    with open_store(StoreSettings(path=tmp_path / "mcc.db")) as store:
        pipeline = Pipeline(Core(Settings(mcc="FMCC")), store, woken.append, EventLog())
        running = asyncio.create_task(pipeline.run())
        texts = (json.dumps(SEND), json.dumps(SEND), "{}")
        *done, refused = await asyncio.gather(*(pipeline.command(text, "web") for text in texts))
        running.cancel()
    assert [outcome.decisions[0].sent[0].number for outcome in done] == [1, 2]
    assert refused.refusal
    assert set(woken) == {"UKMCC"}
    assert query(tmp_path / "mcc.db", "SELECT kind, origin FROM inbox") == [("command", "web")] * 3
