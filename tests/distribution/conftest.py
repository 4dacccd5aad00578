from functools import cache

import pytest

from sid_formats import Formats

_load_once = cache(Formats.load)


@pytest.fixture(autouse=True)
def _formats_are_read_once(monkeypatch):
    """Reading them costs more than the rest of a test, and they never change."""
    monkeypatch.setattr(Formats, "load", _load_once)
