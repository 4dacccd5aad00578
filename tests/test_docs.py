import re

import pytest

from tools.generate_docs import DOCS, PAGES

README = DOCS.parent / "README.md"


@pytest.mark.parametrize("name", PAGES)
def test_a_generated_page_is_current(name):
    assert (DOCS / name).read_text() == PAGES[name](), "run `make docs`"


def test_every_setting_is_explained():
    assert re.findall(r"^\| `(\w+)` .*\|  \|$", PAGES["settings.md"](), re.M) == []


def test_the_readme_lists_every_page():
    listed = set(re.findall(r"\(docs/([\w-]+\.md)\)", README.read_text()))
    assert listed == {page.name for page in DOCS.glob("*.md")}


@pytest.mark.parametrize("page", [README, *sorted(DOCS.glob("*.md"))], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)# ]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
