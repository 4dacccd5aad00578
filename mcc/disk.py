"""Makes what was written outlast a power cut."""

import os
from pathlib import Path


def sync(path: Path) -> None:
    """A file's bytes, or a folder's names. A new or renamed file needs its folder synced too."""
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
