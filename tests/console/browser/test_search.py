"""The search page, on an archive of three alerts and a corrupt message."""

import csv
import json
from datetime import UTC, datetime

import pytest
from playwright.sync_api import expect

from tests.support import desk
from tests.support.console import RunningConsole
from tests.support.duty_operator import Operator, alert, new_beacon, receive

pytestmark = pytest.mark.shared_tab

FRENCH, ITALIAN, PACIFIC = new_beacon(), new_beacon(country=247), new_beacon()
MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def mcc(tmp_path_factory):
    with RunningConsole(tmp_path_factory.mktemp("fmcc")) as running:
        receive(running, alert(FRENCH[0], desk.FRANCE))
        receive(running, alert(ITALIAN[0], desk.ITALY, sender="2271"))
        receive(running, alert(PACIFIC[0], (-17.0, -179.5)))
        receive(running, MARKUP)
        yield running


@pytest.fixture
def viewer(page, mcc):
    return Operator(page, mcc, "viewer")


def test_each_filter_narrows_the_search(viewer, page):
    viewer.open("/search?direction=in&kind=EPIRB")
    rows = page.locator("#results tbody tr")
    expect(rows).to_have_count(3)
    for filters, beacons in [
        ({"hex_id": FRENCH[1].lower()}, [FRENCH]),
        ({"vessel": PACIFIC[2]}, [PACIFIC]),
        ({"country_code": 247}, [ITALIAN]),
        ({"sender": 2271, "sit": 145, "number": 1}, [ITALIAN]),
        ({"south": -20, "north": -10, "west": 179, "east": -179}, [PACIFIC]),
        ({"until": "2020-01-01"}, []),
        ({"until": f"{datetime.now(UTC):%Y-%m-%d}"}, [PACIFIC, ITALIAN, FRENCH]),
        ({"since": "2020-01-01 00:00"}, [PACIFIC, ITALIAN, FRENCH]),
    ]:
        viewer.fill(**filters)
        viewer.press("Search")
        expect(page.locator("#results")).not_to_have_attribute("aria-busy", "true")
        expect(rows.locator("a.mono")).to_have_text([hex_id for _, hex_id, _ in beacons])
        page.go_back()
        expect(page.locator(f"[name={next(iter(filters))}]")).to_have_value("")


def test_pages_lead_both_ways_and_survive_a_reload(viewer, page):
    beacons = page.locator("#results a.mono")
    viewer.open("/search?sit=145&direction=in&limit=2")
    viewer.press("Older")
    expect(beacons).to_have_text([FRENCH[1]])
    page.reload()
    expect(beacons).to_have_text([FRENCH[1]])
    viewer.press("Newer")
    expect(beacons).to_have_text([PACIFIC[1], ITALIAN[1]])


def test_outside_text_stays_text(viewer, page):
    viewer.open("/search?refused=true")
    page.locator("#results tbody a").first.click()
    expect(page.locator("#message pre")).to_have_text(MARKUP)
    expect(page.locator("main img")).to_have_count(0)


def test_a_wrong_filter_is_explained(viewer, page):
    for query, word in [("since=yesterday", "since"), ("country_code=France", "country_code")]:
        viewer.open(f"/search?{query}")
        expect(page.locator("#results [role=alert]")).to_contain_text(word)


def test_exports_take_the_filters_and_not_the_page(viewer):
    viewer.open("/search?direction=in&country_code=227&limit=1")
    rows = csv.DictReader(viewer.download("Export CSV").splitlines())
    assert {row["hex_id"].removeprefix("'") for row in rows} == {FRENCH[1], PACIFIC[1]}
    features = json.loads(viewer.download("Export GeoJSON"))["features"]
    assert sorted(each["geometry"]["coordinates"] for each in features) == [
        [-179.5, -17],
        [2, 46.5],
    ]
