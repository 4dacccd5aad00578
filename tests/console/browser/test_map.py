import math
from itertools import product

import pytest
from playwright.sync_api import expect

from tests.support.desk import doppler, elt_dt, epirb, meosar, plain

pytestmark = pytest.mark.backdrop


def middles(page, *selectors):
    """Of things on the map, which must be wholly in view. Taken at one instant, for it may move."""
    for selector in selectors:
        page.locator(selector).first.wait_for(state="attached")
    window, *boxes = page.evaluate(
        "all => all.map(it => document.querySelector(it).getBoundingClientRect().toJSON())",
        [".chart-canvas", *selectors],
    )
    for box, (start, size) in product(boxes, (("x", "width"), ("y", "height"))):
        assert window[start] <= box[start] <= window[start] + window[size] - box[size]
    return [(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2) for box in boxes]


def test_a_doppler_pair_across_the_antimeridian_lies_side_by_side(page, centre, sign_in, hear):
    hex_id = hear(doppler, epirb(serial=201), (-17.0, 178.0), (-18.0, -178.0))
    sign_in(centre, "/map")
    page.get_by_role("button", name=hex_id, exact=True).click()
    expect(page.locator(".chart-legend")).to_contain_text("Doppler pair")
    expect(page.locator(".chart-stand-in")).to_be_visible()
    (ax, ay), (bx, by) = middles(page, ".marker .symbol-doppler_a", ".marker .symbol-doppler_b")
    # Four degrees east and one south.
    assert (bx - ax) / (by - ay) == pytest.approx(4 * math.cos(math.radians(17.5)), rel=0.05)
    assert page.locator(".shape-pair").bounding_box()["width"] == pytest.approx(bx - ax, abs=10)


@pytest.mark.parametrize(("pole", "view"), [(1, "Arctic"), (-1, "Antarctic")])
def test_an_ellipse_round_a_pole_keeps_its_shape(page, centre, sign_in, hear, pole, view):
    hex_id = hear(meosar, epirb(serial=203 + pole), (pole * 89.98, 0.0))
    sign_in(centre, f"/sites/{hex_id}")
    expect(page.get_by_role("button", name=view, exact=True, pressed=True)).to_be_visible()
    ellipse, marker = middles(page, ".shape-ellipse", ".marker")
    assert ellipse == pytest.approx(marker, abs=3)
    # Half axes of 12.2 and 3.6 km, at 18 degrees from a north that is straight up.
    sin, cos = math.sin(math.radians(18)), math.cos(math.radians(18))
    shape = math.hypot(12.2 * cos, 3.6 * sin) / math.hypot(12.2 * sin, 3.6 * cos)
    drawn = page.locator(".shape-ellipse").evaluate("it => it.getBBox().height/it.getBBox().width")
    assert drawn == pytest.approx(shape, rel=0.06)


def test_a_track_follows_the_aircraft_over_the_antimeridian(page, centre, sign_in, hear):
    for minutes_ago, longitude in ((9, 179.0), (5, -179.0), (7, 179.9)):
        hex_id = hear(plain, elt_dt((10.0, longitude)), minutes_ago=minutes_ago)
    sign_in(centre, f"/sites/{hex_id}")
    expect(page.locator(".marker .symbol-encoded")).to_have_count(3)
    ends = [f".marker[title^=Encoded][title*='179°00.0\N{PRIME}{it}']" for it in "EW"]
    west, east, aircraft = middles(page, *ends, ".marker .symbol-tracking")
    assert west[0] < east[0]
    assert aircraft == pytest.approx(east, abs=2)
    track = page.locator(".shape-track").bounding_box()
    assert track["width"] == pytest.approx(east[0] - west[0], abs=15)
