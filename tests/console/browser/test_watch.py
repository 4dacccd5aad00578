import re
import signal
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.support.desk import FRANCE, GERMANY, doppler, epirb

HOSTILE = "<img src=x onerror=alert(1)>"


def test_a_new_distress_stays_on_every_page_until_it_is_acknowledged(page, centre, sign_in, hear):
    sign_in(centre)
    hex_id = hear(doppler, epirb(serial=101), FRANCE, GERMANY)
    banner, row = page.locator("#distress"), page.locator("#sites tr", has_text=hex_id)
    expect(banner).to_contain_text(hex_id)
    expect(page).to_have_title(re.compile("NEW DISTRESS"))
    expect(row).to_contain_text("NEW")
    expect(row).to_contain_text("46°30.0\N{PRIME}N 002°00.0\N{PRIME}E")
    shown = datetime.strptime(page.inner_text("#clock"), "%Y-%m-%d %H:%M:%S %Z")  # noqa: DTZ007
    assert abs(shown.replace(tzinfo=UTC) - datetime.now(UTC)) < timedelta(minutes=10)

    page.get_by_role("link", name="Map", exact=True).click()
    expect(page.locator("#sites")).to_contain_text(hex_id)
    expect(banner).to_contain_text(hex_id)
    page.get_by_role("button", name="Acknowledge distress").click()
    page.get_by_role("link", name="Watch").click()
    expect(row).to_be_visible()
    expect(banner).to_be_hidden()
    expect(page).to_have_title("Watch · MCC")


def test_an_alarm_is_acknowledged_while_the_screen_updates(page, centre, sign_in):
    centre.drop("FIRST.TXT", "not a SIT message")
    sign_in(centre)
    first = page.locator("#alarms input").first
    first.check()
    ticked = first.get_attribute("value")
    why = page.get_by_label("Why")
    why.fill("Rang the LUT")
    before = page.locator("#alarms li").count()
    centre.drop("SECOND.TXT", "nor is this")
    expect(page.locator("#alarms li").nth(before)).to_be_visible()
    expect(why).to_be_focused()
    why.press("Enter")
    expect(page.locator(f"#alarms input[value='{ticked}']")).to_have_count(0)
    expect(page.locator("#alarms li").first).to_be_visible()
    assert "Rang the LUT" in centre.client("administrator").get("/api/audit").text


def test_hostile_text_in_an_alarm_stays_text(page, centre, sign_in):
    def with_markup(route):
        alarm = {"id": 1, "raised_at": "2025-03-10T12:00:00Z", "kind": HOSTILE, "text": HOSTILE}
        route.fulfill(json={"total": 1, "alarms": [alarm]})

    page.route("**/api/alarms?*", with_markup)
    sign_in(centre, name="viewer")
    expect(page.locator(".alarm-text")).to_have_text(HOSTILE)
    expect(page.locator("#alarms img")).to_have_count(0)
    expect(page.locator("#acknowledge")).to_be_hidden()


def test_a_frozen_daemon_is_a_lost_connection_until_it_answers(page, centre, sign_in):
    page.clock.install()
    sign_in(centre)
    centre.process.send_signal(signal.SIGSTOP)
    try:
        page.clock.fast_forward(10_000)
        expect(page.locator("#connection")).to_contain_text("CONNECTION LOST")
        expect(page).to_have_title(re.compile("CONNECTION LOST"))
        expect(page.locator("main")).to_have_css("filter", "grayscale(1)")
    finally:
        centre.process.send_signal(signal.SIGCONT)
    expect(page.locator("#connection")).to_be_hidden()

    page.context.clear_cookies()
    expect(page.locator("#connection")).to_contain_text("SIGNED OUT")


@pytest.mark.backdrop
def test_holds_and_instructions_in_force_are_listed(page, centre, sign_in):
    operator = centre.client("operator")
    until = (datetime.now(UTC) + timedelta(days=1)).replace(microsecond=0)
    orders = {
        "hold": {"to": "SPOC-CH"},
        "suppress": {"hex_id": "1C68000000FFBFF", "until": until.isoformat()},
    }
    for name, fields in orders.items():
        operator.post(f"/api/commands/{name}", json={"why": "A test", **fields}).raise_for_status()
    sign_in(centre)
    expect(page.locator("#links li", has_text="SPOC-CH")).to_contain_text("Held")
    suppression = page.locator("#in-force li", has_text="1C68000000FFBFF")
    expect(suppression).to_contain_text(f"until {until:%Y-%m-%d %H:%M:%S}Z")
