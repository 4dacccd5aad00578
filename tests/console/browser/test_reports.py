"""Reports and the QMS status, through the API and the pages of one daemon."""

import os
import signal
import socket
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.support.archived import ArchivedMcc
from tests.support.assessed import SETTINGS, three_days
from tests.support.console import RunningConsole
from tests.support.daemon import MCC

RENAMED = "NAMED AT THE START"


class Overridden(RunningConsole):
    def start(self):
        super().start(MCC, "--set", f"luts.2271.name={RENAMED}")

    def reporters(self):
        tasks = Path(f"/proc/{self.process.pid}/task").glob("*/children")
        return [pid for task in tasks for pid in task.read_text().split()]


@pytest.fixture(scope="module")
def console(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reports")
    with ArchivedMcc(folder, settings=SETTINGS) as mcc:
        three_days(mcc)
    with Overridden(folder) as console:
        yield console


def test_a_stranger_gets_nothing(console):
    for path in ("/api/reports", "/api/reports/qms", "/api/qms"):
        assert console.client().get(path).status_code == 401


def test_a_viewer_downloads_a_report_made_with_the_daemons_overrides(console):
    viewer = console.client("viewer")
    assert "qms" in [each["name"] for each in viewer.get("/api/reports").json()]
    options = {"format": "csv", "table": "leolut", "lut": "2271", "until": "2021-05-24"}
    answer = viewer.get("/api/reports/qms", params=options)
    assert answer.headers["Content-Disposition"] == 'attachment; filename="qms.csv"'
    assert answer.text.splitlines()[1:] == [f"{RENAMED},FMCC,2271,Green,Green,Green,Green"]


@pytest.mark.parametrize(
    ("path", "status", "words"),
    [
        ("unknown", 404, "alert-summary"),
        ("qms?since=--help", 422, "--since: expected a time"),
        ("qms?from=mcc.toml", 422, "from"),
        ("qms?lut=%00", 422, "lut"),
    ],
)
def test_a_bad_order_is_explained(console, path, status, words):
    answer = console.client("viewer").get(f"/api/reports/{path}")
    assert (answer.status_code, words in answer.json()["detail"]) == (status, True)


def test_two_are_written_at_once_and_end_when_their_callers_leave(console):
    viewer = console.client("viewer")
    cookie = "; ".join(f"{name}={value}" for name, value in viewer.cookies.items())
    order = f"GET /api/reports/qms?format=html HTTP/1.1\r\nHost: mcc\r\nCookie: {cookie}\r\n\r\n"
    place = (viewer.base_url.host, viewer.base_url.port)
    with socket.create_connection(place) as one, socket.create_connection(place) as other:
        one.sendall(order.encode())
        other.sendall(order.encode())
        console.wait(lambda: len(console.reporters()) == 2, "two reports")
        for pid in console.reporters():
            os.kill(int(pid), signal.SIGSTOP)  # So that neither can end by itself.
        assert viewer.get("/api/reports/qms").status_code == 429
    console.wait(lambda: not console.reporters(), "the reports to be ended")


def test_the_pages(console, page, sign_in):
    sign_in(console, "/qms", "viewer")
    poor = page.locator("#leolut td", has_text="Positions suppressed")
    expect(poor).to_contain_text("Red")
    expect(poor).to_contain_text("5 km: 20/40, 50%")
    expect(poor.get_by_role("img")).to_contain_text("100% on 2021-05-23, 50% on 2021-05-25")
    expect(page.locator("#leolut")).to_contain_text("Last update 2021-05-26 14:00:00Z")
    expect(page.locator("#leolut td", has_text="Below its limit")).to_contain_text("0/42")
    expect(page.locator("#leolut td", has_text="Follows accuracy")).to_contain_text("40/42")
    expect(page.locator("#suppressed tbody")).to_contain_text("SARSAT 12")

    page.get_by_role("link", name="Full report").click()
    expect(page.get_by_label("Quality management system")).to_be_checked()
    page.get_by_label("From").fill("<b>soon")
    page.get_by_role("button", name="Download").click()
    expect(page.locator("#result")).to_contain_text("expected a time")
    page.get_by_label("From").fill("2021-05-25")
    page.get_by_label("LUT optional").fill("2273")
    with page.expect_download(timeout=90_000) as download:
        page.get_by_role("button", name="Download").click()
    assert download.value.suggested_filename == "qms.html"
    assert "GEOLUTs: Availability" in download.value.path().read_text()
