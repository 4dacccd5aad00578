"""Other people's test files, which may not be kept in this repository."""

from pathlib import Path

import pytest

OUTSIDE = Path(__file__).resolve().parents[3] / "shared" / "outside"


def outside(name):
    """The path of an outside file or folder. Skips the calling test where it is absent."""
    path = OUTSIDE / name
    if not path.exists():
        pytest.skip(f"{name} is third-party data, expected in ../shared/outside")
    return path
