"""Reads positions as people, scripts and spreadsheets write them."""

import re

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_TYPOGRAPHY = str.maketrans({"\N{MINUS SIGN}": "-", "\N{DEGREE SIGN}": " ", '"': " ", "\ufeff": ""})


def parse_position(text: str) -> tuple[float, float]:
    """Latitude and longitude in decimal degrees. Raises `ValueError` rather than guess."""
    fields = _fields(text.translate(_TYPOGRAPHY).strip())
    if len(fields) > 2:
        raise ValueError(f"ambiguous: {len(fields)} values; write lat,lon as in 48.85,-2.35")
    if len(fields) < 2:
        raise ValueError("expected lat,lon as in 48.85,-2.35")
    return _degrees(fields[0], "latitude", 90), _degrees(fields[1], "longitude", 180)


def _fields(text: str) -> list[str]:
    # Only between semicolons can a comma safely be read as a decimal mark.
    if ";" in text:
        return text.rstrip("; ").replace(",", ".").split(";")
    return text.rstrip(", ").split(",") if "," in text else text.split()


def _degrees(field: str, name: str, limit: int) -> float:
    field = field.strip()
    if not _NUMBER.fullmatch(field):
        raise ValueError(f"{name} {field!r} is not a number of decimal degrees")
    if abs(degrees := float(field)) > limit:
        raise ValueError(f"{name} {field} is not from -{limit} to {limit}")
    return degrees
