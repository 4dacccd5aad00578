"""The archive's queries, on what the core really decided, in both databases."""

import csv
import io
import json
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from alembic import command
from pydantic import ValidationError
from sqlalchemy import create_engine

from mcc.beacon import Identity, decode
from mcc.core import Core
from mcc.settings import Settings
from mcc.settings.store import StoreSettings
from mcc.store import Entry, StoreError, open_store
from mcc.store.archive import Archive, Search
from mcc.store.archive import archive as archive_module
from mcc.store.archive import story as story_module
from mcc.store.archive.exports import _cell
from mcc.store.migrations import alembic_config
from tests.support.daemon import query
from tests.support.desk import (
    FRANCE,
    GREECE,
    ITALY,
    LUT,
    SPAIN,
    USA,
    at,
    doppler,
    east,
    epirb,
    meosar,
    plain,
    sgb,
)

CORE = Core(Settings(mcc="FMCC"))
HOME, ABROAD, PACIFIC = epirb(serial=1), epirb(serial=2, country=366), epirb(serial=3, country=512)
SHIP = sgb(identity=Identity(tac=12000, serial=7, mmsi="227123456", vessel_id_type="MMSI"))


def id_of(beacon):
    return decode(beacon).hex_id


class Kept:
    def __init__(self, store, settings):
        self.store, self.archive = store, Archive(settings)

    def take(self, text, minutes=1, kind="message"):
        now, decide = at(minutes), CORE.process if kind == "message" else CORE.command
        with self.store.batch() as batch:
            entry = Entry("spool", "A.TXT", now, text.encode(), 0, text, None, kind)
            batch.add(entry, now, decide(text, now, batch))

    def command(self, minutes, **fields):
        self.take(json.dumps(fields), minutes, "command")

    def found(self, **filters):
        return self.archive.search(Search(**filters)).messages

    def beacons(self, **filters):
        return {each.hex_id for each in self.found(**filters)}

    def sites(self, minutes=60):
        return self.archive.open_sites(at(minutes), 18).sites


@pytest.fixture
def kept(place):
    with open_store(place.settings) as store:
        kept = Kept(store, place.settings)
        kept.take(doppler(HOME, FRANCE, SPAIN), 1)
        kept.take(meosar(ABROAD, USA), 2)
        kept.take(meosar(PACIFIC, (-20.0, -179.5)), 3)
        kept.take(plain(SHIP), 4)
        kept.take("=cmd|' /C calc'!A0\x1b[2J", 5)
        yield kept


def test_own_distress_heads_the_open_sites_and_they_follow_the_store(kept):
    assert [(site.hex_id, site.state, site.ours) for site in kept.sites()] == [
        (id_of(HOME), "unconfirmed", True),
        (id_of(SHIP), "unlocated", True),
        (id_of(PACIFIC), "unconfirmed", False),
        (id_of(ABROAD), "unconfirmed", False),
    ]
    assert kept.sites()[1].vessel == "227123456"
    kept.take(doppler(HOME, ITALY, GREECE, minutes=30, spacecraft=13), 31)
    assert kept.sites()[0].state == "conflict"
    kept.take(meosar(HOME, east(FRANCE, 2), minutes=40), 41)
    assert kept.sites()[0].state == "confirmed"
    assert kept.sites()[0].position.latitude == pytest.approx(FRANCE[0], abs=0.05)
    assert [site.hex_id for site in kept.sites(18 * 60 + 20)] == [id_of(HOME)]
    kept.command(50, command="close-site", hex_id=id_of(HOME))
    with ThreadPoolExecutor(4) as pool:
        for its in pool.map(lambda _: kept.archive.open_sites(at(60), 18, limit=1), range(4)):
            assert (its.total, [site.hex_id for site in its.sites]) == (3, [id_of(SHIP)])


def test_a_story_keeps_activations_apart(kept, monkeypatch):
    kept.command(6, command="close-site", hex_id=id_of(HOME))
    kept.take(plain(HOME, minutes=10), 11)
    kept.command(12, command="suppress", hex_id=id_of(HOME), until=at(99).isoformat())
    kept.take(plain(HOME, minutes=-5 * 24 * 60), 13)
    latest, first = kept.archive.story(id_of(HOME).lower()), kept.archive.story(id_of(HOME), 1)
    assert (latest.reference, latest.other_references, latest.more) == (5, (1,), False)
    assert [(it.kind, it.action) for it in latest.steps] == [
        ("message", "Aw1"),
        ("command", None),
        ("message", None),
    ]
    assert first.site is None
    alert, _closing = first.steps
    assert (alert.input, alert.source, alert.system, alert.detected) == ("I2", LUT, "LEOSAR", at(0))
    a, b = alert.positions
    assert [(it.latitude, it.longitude) for it in (a, b)] == [FRANCE, SPAIN]
    assert (a.ellipse.angle_degrees, a.ellipse.major_km, a.ellipse.minor_km) == (90, 200, 1)
    assert ("SPOC-FR", 185, "waiting") in [(it.to, it.sit, it.state) for it in alert.sent]
    assert kept.archive.story(id_of(SHIP)[:12] + "000").hex_id == id_of(SHIP)
    for unknown in ((id_of(HOME), 2), ("F" * 15,), ("no ID",)):
        assert kept.archive.story(*unknown) is None
    monkeypatch.setattr(story_module, "MOST_STEPS", 2)
    cut = kept.archive.story(id_of(HOME))
    assert (cut.steps, cut.more) == (latest.steps[1:], True)


def test_each_filter(kept):
    home, abroad, pacific, ship = map(id_of, (HOME, ABROAD, PACIFIC, SHIP))
    assert kept.beacons(hex_id=ship) == kept.beacons(vessel="227 123 456") == {ship}
    assert kept.beacons(kind="epirb", country_code=227) == {home, ship}
    assert kept.beacons(kind="PLB") == set()
    assert kept.beacons(west=170, east=-170) == {pacific}
    assert kept.beacons(west=-180, east=-179) == kept.beacons(north=0) == {pacific}
    assert kept.beacons(west=-170, east=170) == {home, abroad}
    assert kept.beacons(south=39.5, north=41, west=-5, east=-3) == {home}  # Its B position.
    assert kept.beacons(south=46, west=-5, east=-3) == set()  # A's latitude, B's longitude.
    assert kept.beacons(since=at(2), until=at(3)) == {abroad, pacific}
    assert kept.beacons(until="2025-03-10") >= {home, abroad, pacific, ship}
    assert kept.beacons(until="2025-03-09") == kept.beacons(until="2025-03-10T00:00") == set()
    assert kept.beacons(sender=LUT, sit=145, number=1) == {abroad, pacific}
    assert kept.beacons(destination="spoc-fr", sit=185) == {home, ship}
    assert len(kept.found(direction="in")) == 5
    (refused,) = kept.found(refused=True)
    assert kept.archive.message("in", refused.id).text.startswith("=cmd")
    sent = kept.found(destination="SPOC-FR", hex_id=home)[0]
    with kept.store.batch() as batch:
        batch.mark_delivered([sent.id], "spool", at(7))
    whole = kept.archive.message("out", sent.id)
    assert (whole.state, whole.delivered_at, whole.link) == ("delivered", at(7), "spool")
    assert "DISTRESS" in whole.text
    assert kept.archive.message("out", 999) is kept.archive.message("in", 10**30) is None


def test_pages_and_exports_hold_each_message_once(kept, monkeypatch):
    everything, paged, cursor = kept.found(), [], None
    while True:
        page = kept.archive.search(Search(limit=2, cursor=cursor))
        paged += page.messages
        kept.take("A message that comes meanwhile", 9)
        if not (cursor := page.next):
            break
    assert tuple(paged) == everything
    assert [it.time for it in paged] == sorted((it.time for it in paged), reverse=True)
    monkeypatch.setattr(archive_module, "EXPORT_PAGE", 2)
    search = Search(until=at(5), limit=1)
    rows = list(csv.DictReader(io.StringIO("".join(kept.archive.export_csv(search)))))
    assert [(r["direction"], int(r["id"])) for r in rows] == [(m.direction, m.id) for m in paged]
    features = json.loads("".join(kept.archive.export_geojson(search)))["features"]
    assert len(features) == sum(len(it.positions) or 1 for it in paged)
    assert {"type": "Point", "coordinates": [-179.5, -20]} in [it["geometry"] for it in features]
    assert json.loads("".join(kept.archive.export_geojson(Search(sit=1))))["features"] == []


def test_pruning_takes_the_catalogue_too(kept, place):
    with kept.store.batch() as batch:
        batch.mark_delivered([it.id for it in kept.found(direction="out")], "spool", at(5))
    kept.take("The last", 6)
    kept.store.prune("inbox", at(0) + timedelta(days=1))
    ids = "SELECT DISTINCT {} FROM {} ORDER BY 1"
    assert place.query(ids.format("inbox_id", "catalogue")) == place.query(
        ids.format("id", "inbox")
    )
    # The last input stays, and so does the one that sent the last message.
    assert [it.hex_id for it in kept.found(direction="in")] == [None, id_of(SHIP)]


@pytest.mark.parametrize(
    "text", ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "1E5000000000000", "002271234", "MAR1"]
)
def test_a_spreadsheet_gets_text(text):
    assert _cell(text) == "'" + text.replace("\t", " ")
    assert _cell("a;=1") == "a;'=1"


@pytest.mark.parametrize(
    "bad",
    [
        {"hex_id": "12"},
        {"south": 5, "north": 4},
        {"west": "nan"},
        {"cursor": "x"},
        {"vessel": "\0"},
    ],
)
def test_a_bad_search_is_refused(bad):
    with pytest.raises(ValidationError):
        Search(**bad)


def test_an_older_archive_is_searchable_once_migrated(tmp_path):
    settings = StoreSettings(path=(path := tmp_path / "mcc.db"))
    assert Archive(settings).search(Search()).messages == ()
    with create_engine(f"sqlite:///{path}").begin() as connection:
        command.upgrade(alembic_config(connection), "0004")
    time, details = "'2025-03-10 12:00:00.000000'", '{"flags":{},"distances_km":{},"warnings":[]}'
    envelope = (
        f"1, 'message', 'l', 'o', {time}, {time}, NULL, 1, 0, 'IN', NULL, 322, '2271', 4, NULL"
    )
    query(path, f"INSERT INTO inbox VALUES ({envelope})")
    decided = "1, 0, 0, ?, 9, 'I1', 'Sw0', 'Aw1', 'Why.', ?"
    query(path, f"INSERT INTO decisions VALUES ({decided})", id_of(SHIP), details)
    sent = "1, 1, 0, 'SPOC-FR', 7, 185, 'alert', 'OUT', NULL, NULL, 0, NULL"
    query(path, f"INSERT INTO outbox VALUES ({sent})")
    with pytest.raises(StoreError, match="migrate"):
        Archive(settings).search(Search())
    with open_store(settings):
        found = Archive(settings).search(Search(hex_id=id_of(SHIP))).messages
    assert [(it.direction, it.sit, it.number) for it in found] == [("out", 185, 7), ("in", 322, 4)]
    assert Archive(settings).story(id_of(SHIP)).steps[0].sent[0].text == "OUT"
