"""`mcc explain`, `mcc search` and `mcc replay --archive`, on what a real daemon kept."""

import json
import shutil
from datetime import UTC, datetime, timedelta

import pytest

from mcc.beacon import decode
from tests.support.archived import ArchivedMcc
from tests.support.command import json_lines, mcc
from tests.support.daemon import RunningMcc, query
from tests.support.desk import FRANCE, START, east, elt_dt, epirb, meosar, plain

SETTINGS = """
[rules]
edition = "2024"
tracking_every_burst_seconds = 0
tracking_same_burst_seconds = 0.5
tracking_update_minutes = 0.02
"""
BEACON = epirb()
HEX_ID = decode(BEACON).hex_id


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    now = (datetime.now(UTC) - START) // timedelta(minutes=1)
    with RunningMcc(tmp_path_factory.mktemp("fmcc"), SETTINGS) as daemon:

        def wait_for(condition, count=1):
            sql = f"SELECT count(*) >= {count} FROM inbox WHERE {condition}"
            daemon.wait(lambda: daemon.query(sql) == [(1,)], condition)

        def drop(name, text):
            daemon.drop(name, text)
            wait_for(f"origin LIKE '%{name}'")

        def order(name, **fields):
            file = daemon.folder / "commands" / f"{name}.part"
            file.write_text(json.dumps({"command": name, **fields}))
            file.rename(file.with_suffix(".json"))
            wait_for(f"text LIKE '%\"{name}\"%' AND refusal IS NULL")

        daemon.start()
        drop("A.TXT", meosar(BEACON, FRANCE, minutes=now - 50))
        bursts = {now - 1: FRANCE, now - 1 + 1 / 60: east(FRANCE, 1)}
        drop("B.TXT", "".join(meosar(elt_dt(p), minutes=m, lasting=0) for m, p in bursts.items()))
        wait_for("kind = 'timer'")
        drop("C.TXT", "/00001 \x1b[2J\0\x9b nonsense")
        drop("CORRUPT.TXT", "A HEADING\n\n" + plain(BEACON).replace("/122/", "/122/?"))
        order("hold", to="SPOC-FR")
        drop("D.TXT", meosar(BEACON, east(FRANCE, 8), minutes=now - 10, satellites=(404, 405, 406)))
        order("reroute", to="SPOC-FR", instead="SPOC-DE")
        order("retransmit", to="SPOC-FR", number=1)
        order("force", hex_id=HEX_ID, until="2099-01-01T00:00", why="\x1b]0;title\x07")
        daemon.drop("E.TXT", b"x" * 20_000_000)
        wait_for("origin LIKE '%E.TXT'")
        drop("F.TXT", plain(epirb(serial=2), minutes=now))
        daemon.stop()
    return daemon.folder


def time_of(folder, name):
    sql = "SELECT processed_at FROM inbox WHERE origin LIKE ?"
    return query(folder / "mcc.db", sql, f"%{name}")[0][0]


def test_the_same_configuration_reproduces_every_decision_and_writes_nothing(folder):
    before = (folder / "mcc.db").read_bytes()
    [(count,)] = query(folder / "mcc.db", "SELECT count(*) - 1 FROM decisions")
    assert query(folder / "mcc.db", "SELECT 1 FROM outbox WHERE link = '(withdrawn)'")
    assert mcc("replay", "--archive", folder).stdout.splitlines() == [
        f"Decisions replayed: {count}. Would change: 0.",
        "Inputs left out, for they were set aside: 1.",
    ]
    assert (folder / "mcc.db").read_bytes() == before


def test_a_period_starts_from_the_state_that_it_met(folder):
    time = time_of(folder, "D.TXT")
    result = mcc("replay", "--archive", folder, "--since", time, "--until", time)
    assert result.stdout == "Decisions replayed: 1. Would change: 0.\n"


def test_another_match_distance_changes_the_confirmation_alone(folder):
    other = ("--set", "rules.doa_doa_match_km=5", "--until", time_of(folder, "D.TXT"))
    (change,) = json_lines(mcc("replay", "--archive", folder, *other, "--json"))
    # A.001 Table 4-10: a second DOA position confirms if it matches, and else conflicts.
    assert (change["before"]["action"], change["after"]["action"]) == ("Aw5", "Aw2")
    assert change["after"]["hex_id"] == HEX_ID


def test_a_timer_that_would_not_have_fired_is_listed(folder):
    other = ("--set", "rules.tracking_update_minutes=60", "--until", time_of(folder, "C.TXT"))
    changes = json_lines(mcc("replay", "--archive", folder, *other, "--json"))
    assert [each["after"] for each in changes if each["kind"] == "timer"] == [None]


def test_numbers_go_on_as_they_did_when_earlier_inputs_are_pruned(folder, tmp_path):
    copy = shutil.copytree(folder, tmp_path / "copy")
    [(last,)] = query(copy / "mcc.db", "SELECT id FROM inbox WHERE origin LIKE '%E.TXT'")
    query(copy / "mcc.db", "DELETE FROM inbox WHERE id <= ?", last)
    result = mcc("replay", "--archive", copy)
    assert "Would change: 0." in result.stdout
    assert "pruned" in result.stdout


def test_explain_tells_the_story(folder):
    told = mcc("explain", HEX_ID, folder).stdout
    for words in ("EPIRB", "confirmed", "Sw2 + I2 -> Aw5", "DOA: 46.5000 N 2.0000 E", "withdrawn"):
        assert words in told
    assert "DISTRESS" in told
    assert told.replace("\n", "").isprintable()
    assert mcc("explain", "F" * 15, folder).returncode == 1


def test_explain_shows_who_was_sent_what_and_todays_site_first(tmp_path):
    now = (datetime.now(UTC) - START) // timedelta(minutes=1)
    disputed = meosar(BEACON, (42.39, 2.86), minutes=now - 5, sender="2240")
    with ArchivedMcc(tmp_path) as archive:
        archive.take(disputed, meosar(BEACON, FRANCE, minutes=now - 1200))
    story = json.loads(mcc("explain", HEX_ID, tmp_path, "--json").stdout)
    spain = {"authority": "SPOC-ES", "purpose": "alert", "way": "not_sent", "via": None}
    assert story["site"]["addressed"] == story["steps"][0]["addressed"]
    assert story["site"]["addressed"][0] == spain | {"cause": "leads_back"}
    assert (story["reference"], story["other_references"]) == (1, [2])
    text = mcc("explain", HEX_ID, tmp_path).stdout
    assert "Alerted: SPOC-FR.\n    SPOC-ES: not sent, because" in text


def test_search_lists_and_exports(folder):
    listed = mcc("search", folder, "--refused").stdout
    assert listed.count("REFUSED") == 3
    assert listed.replace("\n", "").isprintable()
    filters = ("--hex-id", HEX_ID, "--direction", "in")
    found = json_lines(mcc("search", folder, *filters, "--json"))
    assert [each["action"] for each in found] == ["Aw5", None, "Aw2"]
    rows = mcc("search", folder, *filters, "--format", "csv").stdout.splitlines()
    assert [row.rpartition(",")[2] for row in rows] == ["cause", "news", "corrupt", "news"]
    bad = mcc("search", folder, "--south", "91")
    assert (bad.returncode, bad.stderr[:13]) == (2, "mcc: --south:")
