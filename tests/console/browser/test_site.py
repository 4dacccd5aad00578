from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

from tests.support.desk import FRANCE, GERMANY, ITALY, doppler, epirb


def test_a_story_grows_while_it_is_read(page, centre, sign_in, hear):
    beacon = epirb(serial=301)
    hex_id = hear(doppler, beacon, FRANCE, GERMANY, minutes_ago=60)
    sign_in(centre, f"/sites/{hex_id}")
    expect(page.locator("#beacon")).to_contain_text("227000301")
    first = page.locator(".step").first
    expect(first).to_contain_text("I2 in Sw0 → Aw2")  # A.001 Table 4-10
    sent = first.locator(".sent", has_text="SIT 185 to SPOC-FR")
    sent.locator("summary").click()
    expect(sent).to_contain_text("Delivered")

    hear(doppler, beacon, FRANCE, ITALY, spacecraft=13)
    expect(page.locator("#heading")).to_contain_text("Confirmed")
    expect(page.locator(".marker .symbol-fix")).to_be_visible()
    expect(sent.locator("pre")).to_be_visible()
    expect(sent.locator("summary")).to_be_focused()

    def query(link):
        return parse_qs(urlsplit(link.get_attribute("href")).query)

    number = str(int(sent.locator("pre").inner_text()[1:6]))
    again = query(sent.get_by_role("link", name="Retransmit"))
    assert again == {"command": ["retransmit"], "to": ["SPOC-FR"], "number": [number]}
    suppress = query(page.get_by_role("link", name="Suppress"))
    assert suppress == {"command": ["suppress"], "hex_id": [hex_id]}


def test_an_unknown_beacon_is_said_to_be_so(page, centre, sign_in):
    sign_in(centre, "/sites/%3Cimg%20src=x%3E")
    expect(page.locator("#problem")).not_to_be_empty()
    expect(page.locator("#story")).to_be_hidden()
    expect(page.locator("main img")).to_have_count(0)
    expect(page.locator("#connection")).to_be_hidden()


def test_a_register_entry_is_shown_line_for_line(page, centre, sign_in, hear):
    hex_id = hear(doppler, epirb(serial=302), FRANCE, GERMANY)
    sign_in(centre, f"/sites/{hex_id}")
    entry = page.locator("#registration")
    expect(entry).to_have_text("Not in this MCC's register.")
    sheet = f"HEX ID,OWNER,VESSEL\n{hex_id},HARBOUR OFFICE,PILOT BOAT\n".encode()
    operator = centre.client("operator")
    operator.post("/api/register/import", files={"file": sheet}, data={"why": "new"})
    expect(entry).to_have_text("OWNER: HARBOUR OFFICE\nVESSEL: PILOT BOAT")
