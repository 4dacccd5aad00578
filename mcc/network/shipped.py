"""Reads the files in `data/`, once. Callers must not change what they get."""

import csv
import tomllib
from functools import cache
from importlib import resources
from typing import Any


def _text(name: str) -> str:
    return (resources.files("mcc.network") / "data" / name).read_text(encoding="utf-8")


@cache
def tables(name: str) -> dict[str, Any]:
    return tomllib.loads(_text(name))


@cache
def rows(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader(_text(name).splitlines()))
