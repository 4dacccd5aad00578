"""The safeguards of the actions page, the audit log and the accounts."""

import re
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from mcc.core.commands.registry import COMMANDS
from tests.support.console import RunningConsole
from tests.support.duty_operator import Operator, alert, arrival, new_beacon, receive

pytestmark = pytest.mark.shared_tab


@pytest.fixture(scope="module")
def mcc(tmp_path_factory):
    with RunningConsole(tmp_path_factory.mktemp("fmcc")) as running:
        yield running


@pytest.fixture
def operator(page, mcc):
    return Operator(page, mcc)


def queued(mcc, words):
    return mcc.query("SELECT count(*) FROM outbox WHERE text LIKE ?", f"%{words}%")[0][0]


def test_every_command_is_offered_and_a_new_one_gets_a_form(operator, page):
    schema = {"properties": {"depth_m": {"type": "number", "default": 7}}}
    new = {"name": "sound-depth", "description": "", "schema": schema}
    page.route("**/api/commands", lambda it: it.fulfill(json=[*it.fetch().json(), new]))
    operator.choose("Sound depth")
    expect(page.get_by_label("Depth m")).to_have_value("7")
    offered = "links => links.map(link => new URL(link.href).searchParams.get('command'))"
    assert set(page.locator("#tasks a").evaluate_all(offered)) == {*COMMANDS, "sound-depth"}


def test_what_was_previewed_is_sent_once_and_audited(operator, mcc, page):
    operator.open("/actions?command=send-narrative&to=USMCC&text=first+draft")
    operator.preview(why="<i>by telephone</i>")
    operator.fill(text="second draft")
    expect(page.locator("#confirm")).to_have_count(0)

    operator.press("Preview")
    previewed = operator.review.locator("pre").text_content()
    assert queued(mcc, "DRAFT") == 0
    page.locator("#confirm").dblclick()
    expect(operator.review).to_have_attribute("data-state", "done")
    sent = arrival(mcc, "USMCC", "SECOND DRAFT")
    assert sent.strip().splitlines()[1:] == previewed.splitlines()[1:]

    operator.open("/audit")
    expect(page.locator("#trail tr", has_text="send-narrative")).to_contain_text(
        re.compile("operator.*<i>by telephone</i>")
    )
    assert queued(mcc, "DRAFT") == 1


def test_a_lost_answer_is_not_called_a_failure(operator, page):
    operator.open("/actions?command=hold&to=GRMCC")
    operator.preview()
    page.route("**/api/commands/hold", lambda route: route.abort())
    page.locator("#confirm").click()
    expect(operator.review).to_contain_text("The result is not known")
    expect(page.locator("#confirm")).to_have_count(0)


def test_a_reason_is_needed_and_a_refusal_keeps_the_form(operator, page):
    operator.open("/actions?command=resume&to=NMCC")
    operator.press("Preview")
    expect(page.locator("#why:invalid")).to_be_focused()
    operator.fill(why="the link is back")
    operator.press("Preview")
    expect(operator.review).to_contain_text(re.compile("Refused.*NMCC is neither held"))
    expect(page.locator("#why")).to_have_value("the link is back")


def test_times_are_utc_and_must_exist(operator, page):
    opened = datetime.now(UTC).replace(second=0, microsecond=0)
    operator.open("/actions?command=suppress&hex_id=1C680+00000+FFBFF")
    until = datetime.fromisoformat(page.get_by_label("Until").input_value() + "Z")
    assert opened <= until - timedelta(hours=6) <= datetime.now(UTC)

    operator.fill(until="2099-02-30 18:00", why="a beacon in a scrapyard")
    operator.press("Preview")
    expect(page.locator("[name=until]:invalid")).to_be_focused()
    operator.preview(until="2099-02-20 18:00")
    expect(operator.review).to_contain_text("20 FEB 99 1800")


def test_the_manoeuvre_template_points_out_gaps_and_is_understood(operator, page):
    operator.choose("SIT 605 to all MCCs")
    page.get_by_label("Template").select_option(label="Satellite manoeuvre (A.001 Figure 5-2)")
    operator.preview()
    expect(page.locator("#unfilled")).to_contain_text("[XNN]")
    expect(page.locator("#confirm")).to_be_disabled()

    day = f"{datetime.now(UTC) + timedelta(days=2):%d %b %Y}"
    times = [f"{day} {time}" for time in ("1200", "1210", "1800")]
    for value in ("S13", "SCHEDULED", "BOTH", "YES", *times, "20", "24", "15", "24", "EXECUTE"):
        operator.press("Go to the next")
        page.keyboard.insert_text(value)
    operator.preview()
    expect(page.locator("#confirm")).to_be_enabled()
    expect(operator.review).to_contain_text("FROM: FMCC")
    expect(operator.review).not_to_contain_text("cannot be read")


def test_a_corrupt_message_is_corrected(operator, mcc, page):
    message, hex_id, _ = new_beacon()
    good = alert(message)
    corrupt = good.replace(message, message[:-1])
    operator.open(f"/search?message=in/{receive(mcc, corrupt)}")
    operator.press("Correct and enter again", "link")
    expect(page.locator("[name=text]")).to_have_value(re.compile(message[:-1]))
    operator.act(text=good)
    assert "/185/" in arrival(mcc, "SPOC-FR", hex_id)

    operator.act("Close a site", hex_id=hex_id)
    expect(operator.review).to_contain_text("closed the site")


def test_the_monthly_spoc_test(operator, mcc, page):
    row = page.locator("#standing tr", has_text="SPOC-BE")
    operator.choose("Send the test")
    expect(row).to_contain_text("Not tested")
    operator.act(to="SPOC-BE")
    assert "/915/" in arrival(mcc, "SPOC-BE", "COMMUNICATION TEST")
    expect(row).to_contain_text("Awaiting answer")

    row.get_by_role("link", name="Acknowledge").click()
    operator.act(remark="by telephone")
    expect(row).to_contain_text("Passed")


def test_a_viewer_sees_that_they_may_not_act(page, mcc):
    viewer = Operator(page, mcc, "viewer")
    for path, button in [("/actions?command=hold", "Preview"), ("/register", "Import")]:
        viewer.open(path)
        expect(page.locator("main")).to_contain_text("may not act")
        expect(page.get_by_role("button", name=button, exact=True)).to_be_disabled()
    viewer.open("/accounts")
    expect(page.locator("main")).to_contain_text("Only an administrator")


def test_an_administrator_keeps_accounts_and_tokens(page, mcc):
    administrator = Operator(page, mcc, "administrator")
    administrator.open("/accounts")
    row = page.locator("#users tr", has_text="night")

    def change(button, within=row, role=None, **fields):
        within.get_by_role("button", name=button).click()
        if role:
            page.get_by_label("Role").select_option(role)
        administrator.fill(**fields, why="a new roster")
        administrator.press("Confirm")
        shown = re.compile("Done.Copy it now") if button == "New token" else "✓ Done."
        expect(page.locator("#changed")).to_have_text(shown)

    change("Add an account", page, name="night", password="a long password")
    change("New token", label="reports")
    bearer = {"Authorization": f"Bearer {page.locator('#token').text_content()}"}
    script = mcc.client(headers=bearer)
    assert script.get("/api/me").json()["role"] == "viewer"
    change("Role", role="operator")
    assert script.get("/api/me").json()["role"] == "operator"
    change("Revoke")
    assert script.get("/api/me").status_code == 401
    change("Remove")
    expect(row).to_have_count(0)
