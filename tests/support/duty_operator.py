"""An operator at the console's pages, and what can be seen of the daemon from outside."""

from datetime import UTC, datetime
from itertools import count

from playwright.sync_api import expect

from tests.support import desk

_serials = count(1)


def new_beacon(**options):
    """A French EPIRB that no other test uses: its message, its 15-hex ID and its MMSI."""
    serial = next(_serials)
    message = desk.epirb(serial=serial, **options)
    # Bits 26 to 85 (T.001 3.2). With no position they hold the default values.
    hex_id = f"{int(message, 16) >> 144 - 85 & (1 << 60) - 1:015X}"
    return message, hex_id, f"{options.get('country', 227)}{serial:06}"


def alert(message, position=desk.FRANCE, **options):
    """A MEOSAR alert of this minute."""
    minutes = (datetime.now(UTC) - desk.START).total_seconds() // 60
    return desk.meosar(message, position, minutes=minutes, **options)


def receive(mcc, text):
    """Returns its ID in the archive, once it is decided."""
    ((before,),) = mcc.query("SELECT coalesce(max(id), 0) FROM inbox")
    mcc.drop(f"{next(_serials)}.TXT", text)
    sql = "SELECT id FROM inbox WHERE id > ?"
    return mcc.wait(lambda: mcc.query(sql, before), "the message to be taken")[0][0]


def delivered(mcc, to, *words):
    """The texts in a destination's spool that hold all the words, whatever the spacing."""
    texts = (file.read_text() for file in sorted(mcc.folder.glob(f"spool/out/{to}/*.TXT")))
    return [text for text in texts if all(_tight(word) in _tight(text) for word in words)]


def arrival(mcc, to, *words):
    return mcc.wait(lambda: delivered(mcc, to, *words), f"{words} at {to}")[-1]


def queued_by(mcc, archive_id):
    rows = mcc.query("SELECT destination FROM outbox WHERE inbox_id = ?", archive_id)
    return {destination for (destination,) in rows}


def _tight(text):
    return "".join(text.split())


class Operator:
    def __init__(self, page, mcc, name="operator"):
        self.page, self.url = page, mcc.url
        credentials = {"name": name, "password": mcc.passwords[name]}
        assert page.request.post(f"{self.url}/login", data=credentials).ok
        self.review = page.locator("#review")

    def open(self, path):
        self.page.goto(self.url + path)

    def press(self, name, role="button"):
        self.page.locator("main").get_by_role(role, name=name, exact=True).click()

    def fill(self, **fields):
        for name, value in fields.items():
            self.page.locator(f"main [name={name}]").fill(str(value))

    def choose(self, task):
        if not self.page.url.startswith(f"{self.url}/actions"):
            self.open("/actions")
        self.press(task, "link")
        expect(self.page.locator("#task-title")).to_have_text(task)

    def preview(self, **fields):
        self.fill(**{"why": "asked by the RCC", **fields})
        self.press("Preview")
        expect(self.review).to_have_attribute("data-state", "preview")

    def confirm(self):
        self.page.locator("#confirm").click()
        expect(self.review).to_have_attribute("data-state", "done")

    def act(self, task=None, **fields):
        if task:
            self.choose(task)
        self.preview(**fields)
        self.confirm()

    def search(self, **filters):
        self.open("/search")
        expect(self.page.locator("#results [role=status]")).to_be_visible()
        self.fill(**filters)
        self.press("Search")
        expect(self.page.locator("#results")).not_to_have_attribute("aria-busy", "true")
        return self.page.locator("#results tbody tr")

    def download(self, name):
        with self.page.expect_download() as download:
            self.press(name, "link")
        return download.value.path().read_text(encoding="utf-8-sig")
