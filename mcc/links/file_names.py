"""Facilities' names, as they stand in the names of files and folders."""

import re


def safe_name(name: str) -> str:
    return re.sub(r"[^A-Z0-9_-]", "_", name.upper())
