"""Writes the pages of `docs/` that come from the code."""

from pathlib import Path

from tools import settings_reference, state_diagram

DOCS = Path(__file__).resolve().parent.parent / "docs"
PAGES = {"settings.md": settings_reference.page, "states.md": state_diagram.page}

if __name__ == "__main__":
    for name, page in PAGES.items():
        (DOCS / name).write_text(page())
