"""Writes a store of simulated traffic, as SQL, for every later release to open.

python -m tools.write_store_fixture tests/store/fixtures/NAME.sql
"""

import json
import secrets
import sqlite3
import sys
from contextlib import closing
from datetime import datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from mcc.core import Core, Outcome
from mcc.core.state import ALL
from mcc.core.timer_loop import due_timers
from mcc.daemon.health.self_monitoring import SILENCES, SavedSilences
from mcc.daemon.intake.inputs import command_input, message_inputs, timer_entry
from mcc.daemon.upkeep.clock import CLOCK, ClockRecord, Leap
from mcc.links import Arrival
from mcc.monitoring.anomalies import Monitor
from mcc.monitoring.qms.downtime import WATCH, Watch
from mcc.settings import Settings, SettingsSource
from mcc.settings.store import StoreSettings
from mcc.store import Batch, open_store
from mcc.store.accounts import Access, Accounts, Actor, Logbook, Role
from tools import sample_traffic
from tools.sample_traffic import START


def write(target: Path) -> None:
    with TemporaryDirectory() as folder:
        file = Path(folder) / "mcc.toml"
        file.write_text('mcc = "FMCC"\n')
        settings = SettingsSource(file).load()
        with open_store(settings.store) as store, store.batch() as batch:
            _fill(batch, settings)
        _work_the_console(settings.store)
        # A fixture that exists is never written again.
        with closing(sqlite3.connect(settings.store.path)) as source, target.open("xb") as out:
            out.writelines(f"{statement}\n".encode() for statement in source.iterdump())


def _fill(batch: Batch, settings: Settings) -> None:
    """As the daemon does, but on a clock that stands still between the steps."""
    core = Core(settings, sees_all_traffic=True)
    monitor = Monitor(core.centre, START, {})
    now = START + timedelta(minutes=1)
    outcomes: list[Outcome] = []
    for place, text in enumerate(sample_traffic.alerts() + sample_traffic.other_messages()):
        for item in message_inputs("spool", Arrival(f"{place:03}.TXT", text.encode(), now)):
            outcomes.append(core.process(item.entry.text, now, batch))
            batch.add(item.entry, now, outcomes[-1])
            list(monitor.received("spool", outcomes[-1], now))
    # The later half stays waiting.
    batch.mark_delivered(range(1, batch.last_outbox_id // 2), "spool", now)

    now += timedelta(seconds=10)
    for timer, _ in due_timers(batch, now):
        batch.add(timer_entry(timer), now, core.tick(now, batch))
    hex_id = outcomes[0].decisions[0].hex_id
    assert hex_id
    for place, (name, fields) in enumerate(sample_traffic.commands(hex_id)):
        text = json.dumps({"command": name, "by": "watch", **fields}, default=str)
        outcome = core.command(text, now, batch)
        if outcome.refusal:
            raise SystemExit(f"{name}: {outcome.refusal}")
        arrival = Arrival(f"{name}.json", text.encode(), now)
        batch.add(command_input("commands", arrival, str(place)).entry, now, outcome)
    _add_the_daemons_notes(batch, monitor, now)


def _add_the_daemons_notes(batch: Batch, monitor: Monitor, now: datetime) -> None:
    yesterday = now - timedelta(days=1)
    list(monitor.listened(10, now))
    batch.put(SILENCES, ALL, SavedSilences(dict(monitor.silences.luts)), now)
    batch.put(CLOCK, ALL, ClockRecord(now, 70.0, (Leap(86_400.0, 0.0),)), now)
    batch.put(WATCH, "geo", Watch(yesterday, yesterday).kept_until(now), now)


def _work_the_console(settings: StoreSettings) -> None:
    """The password and the token are thrown away."""
    access, actor = Access(settings), Actor("watch", "for the fixture")
    accounts = Accounts(access)
    accounts.add("watch", Role.OPERATOR, secrets.token_urlsafe(), actor)
    accounts.new_token("watch", "reports", None, actor)
    Logbook(access).acknowledge([1], actor)


if __name__ == "__main__":
    write(Path(sys.argv[1]))
