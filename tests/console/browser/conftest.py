"""One headless Chromium for the run, and a signed-out page for each test."""

import asyncio
import os
import shutil
from datetime import UTC, datetime, timedelta
from urllib.parse import urlencode, urljoin
from uuid import uuid4

import pytest
from playwright.sync_api import expect, sync_playwright

from mcc.beacon import decode
from tests.support.console import RunningConsole
from tests.support.desk import START
from tests.support.sizes import size

OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
# The browser's own toolbar and spare processes would take more CPU than the pages do. This list
# replaces Playwright's, so the first line repeats what matters of that.
UNWANTED_FEATURES = """
    AimEnabled HttpsUpgrades MediaRouter NetworkTimeServiceQuerying OptimizationHints PaintHolding
    InitialWebUI LensOverlay PreloadTopChromeWebUI RenderDocument SpareRendererForSitePerProcess
    WebUIOmniboxAimPopup WebUIOmniboxFullPopup WebUIOmniboxPopup WebUIReloadButton
"""
FRUGAL = [
    f"--disable-features={','.join(UNWANTED_FEATURES.split())}",
    "--disable-audio-output",
    "--disable-site-isolation-trials",
    "--disable-software-rasterizer",
]
PATIENCE_MILLISECONDS = 30_000
RESTING_PLACE = "/healthz"

# Drawing the world takes seconds at each page, so only tests that are marked `backdrop` have it.
NO_BACKDROP = """{
  const empty = {
    "/land-50m.json": { objects: { land: { type: "GeometryCollection", geometries: [] } } },
    "/api/map/regions": { features: [] },
  };
  const real = fetch;
  window.fetch = async (url, options) => {
    const name = Object.keys(empty).find((each) => String(url).includes(each));
    return name ? Response.json(empty[name]) : real(url, options);
  };
}"""


@pytest.fixture(scope="session")
def chromium():
    """The browser, and Playwright's event loop."""
    found = filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"]))
    if not (executable := next(found, None)):
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("Chromium is not installed: apt-get install chromium")
    expect.set_options(timeout=PATIENCE_MILLISECONDS)
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=executable, args=OFFLINE + FRUGAL)
        loop = asyncio.get_running_loop()
        yield launched, loop
        asyncio._set_running_loop(loop)
        launched.close()


@pytest.fixture(scope="module")
def browser(chromium):
    """Playwright leaves its loop marked as running, which would stop every later async test."""
    launched, loop = chromium
    asyncio._set_running_loop(loop)
    yield launched
    asyncio._set_running_loop(None)


class Tab:
    """Far from UTC, so that a local time shows."""

    def __init__(self, browser, has_backdrop=False):
        self.context = browser.new_context(
            viewport={"width": 1366, "height": 768}, timezone_id="Pacific/Auckland"
        )
        if not size(has_backdrop, thoroughly=True):
            self.context.add_init_script(NO_BACKDROP)
        self.page, self.faults = self.context.new_page(), []
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("console", self._hear)

    def _hear(self, line):
        if "Security Policy" in line.text:
            self.faults.append(line.text)

    def forget(self):
        if self.page.url.startswith("http"):
            # Leaving the origin would cost a new process.
            self.page.goto(urljoin(self.page.url, RESTING_PLACE))
            self.page.evaluate("localStorage.clear(), sessionStorage.clear()")
        self.page.unroute_all(behavior="ignoreErrors")
        self.context.clear_cookies()


@pytest.fixture(scope="module")
def shared_tab(browser):
    tab = Tab(browser)
    yield tab
    tab.context.close()


@pytest.fixture
def page(browser, request):
    """A script error or a CSP breach fails the test."""
    is_marked = request.node.get_closest_marker
    is_shared = is_marked("shared_tab") and not is_marked("backdrop")
    if is_shared:
        tab = request.getfixturevalue("shared_tab")
        tab.faults.clear()
    else:
        tab = Tab(browser, is_marked("backdrop"))
    yield tab.page
    faults = list(tab.faults)
    if is_shared:
        tab.forget()
    else:
        tab.context.close()
    assert faults == []


@pytest.fixture
def sign_in(page):
    """`sign_in(console, path, name)` signs in at the form, which leads on to the page."""

    def through_the_form(console, path="/", name="operator"):
        page.goto(f"{console.url}/login?{urlencode({'next': path})}")
        page.get_by_label("Name").fill(name)
        page.get_by_label("Password").fill(console.passwords[name])
        page.get_by_role("button", name="Sign in").click()
        expect(page.locator("#who")).to_contain_text(name)

    return through_the_form


@pytest.fixture(scope="session")
def centre(tmp_path_factory):
    """A daemon that tests share, each with beacons of its own."""
    with RunningConsole(tmp_path_factory.mktemp("centre")) as console:
        yield console


@pytest.fixture
def hear(centre):
    """`hear(writer, beacon, ...)` has a LUT report a beacon, and gives the beacon's ID."""

    def report(writer, beacon, *positions, minutes_ago=5, **options):
        minutes = (datetime.now(UTC) - START) // timedelta(minutes=1) - minutes_ago
        name = f"{uuid4().hex}.TXT"
        centre.drop(name, writer(beacon, *positions, minutes=minutes, **options))
        centre.wait(lambda: not (centre.incoming / name).exists(), "the alert to be taken")
        return decode(beacon).hex_id

    return report
