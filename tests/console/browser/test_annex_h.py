"""The eleven tasks of C/S A.006 Annex H, each done in the browser at a running FMCC."""

import csv
import re

import pytest
from playwright.sync_api import expect

from tests.support import desk
from tests.support.console import RunningConsole
from tests.support.duty_operator import (
    Operator,
    alert,
    arrival,
    delivered,
    new_beacon,
    queued_by,
    receive,
)

pytestmark = pytest.mark.shared_tab


@pytest.fixture(scope="module")
def mcc(tmp_path_factory):
    with RunningConsole(tmp_path_factory.mktemp("fmcc")) as running:
        yield running


@pytest.fixture
def operator(page, mcc):
    return Operator(page, mcc)


def test_1_report_the_alerts_of_one_beacon(operator, mcc):
    wanted, hex_id, _ = new_beacon()
    operator.act("Request by beacon", to="ukmcc", hex_id=hex_id)

    assert queued_by(mcc, receive(mcc, alert(new_beacon()[0]))) == {"SPOC-FR"}
    receive(mcc, alert(wanted))
    assert "/145/2320/" in arrival(mcc, "UKMCC", wanted)
    assert "/185/" in arrival(mcc, "SPOC-FR", hex_id)


def test_2_suppress_a_beacon_and_then_force_it(operator, mcc, page):
    message, hex_id, _ = new_beacon()
    operator.act("Suppress a beacon", hex_id=hex_id)
    assert queued_by(mcc, receive(mcc, alert(message))) == set()

    page.locator("#instructions tr", has_text=hex_id).get_by_role("link", name="End").click()
    expect(page.locator("#task-title")).to_have_text("End an instruction")
    operator.act()
    assert queued_by(mcc, receive(mcc, alert(message, error=21))) == {"SPOC-FR"}
    assert queued_by(mcc, receive(mcc, alert(message, error=22))) == set(), "it is redundant"

    operator.act("Force a beacon", hex_id=hex_id)
    assert queued_by(mcc, receive(mcc, alert(message, error=23))) == {"SPOC-FR"}


def test_3_retransmit_a_message(operator, mcc):
    message, hex_id, _ = new_beacon()
    receive(mcc, alert(message))
    original = arrival(mcc, "SPOC-FR", hex_id)

    operator.search(hex_id=hex_id, destination="SPOC-FR").get_by_role("link").first.click()
    operator.press("Retransmit", "link")
    operator.act()

    copy = arrival(mcc, "SPOC-FR", hex_id, f" {original[1:6]}/2270/")
    assert int(copy[1:6]) > int(original[1:6])
    assert copy.splitlines()[1:] == original.splitlines()[1:]


def test_4_answer_the_requests_of_an_mcc_and_a_spoc(operator, mcc):
    operator.act("Request in a circle", to="SPOC-BE", latitude=48, longitude=0, radius_nm=30)
    corners = {"latitude": 44, "longitude": 1, "opposite_latitude": 45, "opposite_longitude": 2}
    operator.act("Request in a rectangle", to="ITMCC", **corners)

    # A minute of latitude is a nautical mile.
    for position, others in [((48.4, 0), {"SPOC-BE"}), ((48.6, 0), ()), ((44.5, 1.5), {"ITMCC"})]:
        assert queued_by(mcc, receive(mcc, alert(new_beacon()[0], position))) == {
            "SPOC-FR",
            *others,
        }


def test_5_retrieve_information(operator, mcc, page):
    message, hex_id, mmsi = new_beacon()
    receive(mcc, alert(message))

    operator.search(vessel=mmsi, sit=145).get_by_role("link").first.click()
    expect(page.locator("#message pre")).to_contain_text(message)
    operator.press("The site's story", "link")
    expect(page).to_have_url(re.compile(f"/sites/{hex_id}"))
    expect(page.locator("main")).to_contain_text("SPOC-FR")


def test_6_use_another_way_to_a_destination(operator, mcc):
    operator.act("Hold a destination", to="SPOC-DE")
    operator.act("SIT 915 narrative", to="SPOC-DE", text="link check one")
    assert delivered(mcc, "SPOC-DE", "LINK CHECK ONE") == []

    operator.act("Reroute a destination", to="SPOC-DE", instead="SPOC-CH")
    assert "/915/" in arrival(mcc, "SPOC-CH", "LINK CHECK ONE")

    operator.act("Resume a destination", to="SPOC-DE")
    operator.act("SIT 915 narrative", to="SPOC-DE", text="link check two")
    assert "/915/" in arrival(mcc, "SPOC-DE", "LINK CHECK TWO")


def test_7_monitor_the_ground_segment(operator, mcc, page):
    message, hex_id, _ = new_beacon()
    receive(mcc, alert(message, sender="2271"))
    receive(mcc, alert(new_beacon()[0], sender="2271").replace("/ENDMSG", "/END"))
    alarms = mcc.query("SELECT text FROM alarms WHERE inbox_id = (SELECT max(id) FROM inbox)")

    operator.open("/")
    expect(page.locator("main")).to_contain_text("spool")
    expect(page.locator("main")).to_contain_text(hex_id)
    expect(page.locator("#alarms-panel")).to_contain_text(alarms[0][0])
    expect(operator.search(sender="2271")).to_contain_text(["Refused", hex_id])


def test_8_account_for_every_message(operator, mcc):
    for _ in range(3):
        message, hex_id, _ = new_beacon()
        receive(mcc, alert(message, sender="2272"))
    arrival(mcc, "SPOC-FR", hex_id)

    operator.search(sender="2272")
    assert len(list(csv.DictReader(operator.download("Export CSV").splitlines()))) == 3
    operator.search(destination="SPOC-FR")
    rows = csv.DictReader(operator.download("Export CSV").splitlines())
    numbers = sorted(int(text[1:6]) for text in delivered(mcc, "SPOC-FR"))
    assert sorted(int(row["number"]) for row in rows) == numbers
    assert numbers == list(range(1, len(numbers) + 1))


def test_9_transmit_narrative_messages(operator, mcc):
    operator.act("SIT 915 narrative", to="USMCC", text="Please confirm your fax number")
    assert "\n/915/3660\n" in arrival(mcc, "USMCC", "PLEASE CONFIRM YOUR FAX NUMBER")

    hex_id = new_beacon()[1]
    operator.act("SIT 925 registration", to="USMCC", hex_id=hex_id, text="Owner: Owner A")
    assert "\n/925/3660" in arrival(mcc, "USMCC", hex_id, "OWNER: OWNER A")

    operator.act("SIT 605 to all MCCs", text="TO: ALL MCCS\nSUBJECT: new telephone number")
    for to in ("USMCC", "UKMCC"):
        assert "\n/605/" in arrival(mcc, to, "SUBJECT: NEW TELEPHONE NUMBER")


def test_10_use_the_beacon_register(operator, mcc, page, tmp_path):
    message, hex_id, _ = new_beacon()
    (file := tmp_path / "register.csv").write_text(f"Hex ID,Owner\n{hex_id},<b>Owner B\n12,C\n")
    operator.open("/register")
    operator.fill(why="the monthly update")
    page.get_by_label("CSV file").set_input_files(file)
    operator.press("Import")
    expect(page.locator("#imported")).to_contain_text("1 beacon imported")
    expect(page.locator("#imported li")).to_contain_text("3")

    operator.fill(hex_id=hex_id.lower())
    operator.press("Look up")
    expect(page.locator("#entry pre")).to_contain_text("OWNER: <b>Owner B")
    receive(mcc, alert(message))
    assert "OWNER B" in arrival(mcc, "SPOC-FR", hex_id)


def test_11_notify_an_anomaly_and_implement_a_backup(operator, mcc, page):
    operator.choose("SIT 605 to all MCCs")
    page.get_by_label("Template").select_option(label="System anomaly (A.003 Annex D)")
    operator.press("Go to the next")
    page.keyboard.insert_text("ITMCC is out of service")
    operator.act()
    assert "\n/605/" in arrival(
        mcc, "USMCC", "/SYSTEM ANOMALY NOTIFICATION MESSAGE ITMCC IS OUT OF SERVICE"
    )

    operator.act("Assume a backup", mcc="ITMCC")
    message, hex_id, _ = new_beacon(country=247)
    receive(mcc, alert(message, desk.ITALY))
    assert "/185/" in arrival(mcc, "SPOC-IT", hex_id)

    operator.press("Release", "link")
    expect(page.locator("#task-title")).to_have_text("Release a backup")
    operator.act()
    assert queued_by(mcc, receive(mcc, alert(new_beacon(country=247)[0], desk.ITALY))) == {"ITMCC"}
