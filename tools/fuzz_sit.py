"""SIT text, through the whole core: a value that parses and then does harm is a fault too."""

import json
import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import cache
from random import Random
from zlib import crc32

from mcc.core import Core, MemoryState, Outcome
from mcc.core.state import Draft
from mcc.settings import Settings
from mcc.store.shelves import deserialise, serialise
from sid_formats import parse_time
from tools import fuzz_beacon, sample_messages, sample_traffic
from tools.sample_traffic import START

_NUMBER = re.compile(r"(?<![A-Z0-9.])[+-]?\d{1,8}(?:\.\d+)?(?![A-Z0-9])")
_BEACON = re.compile(r"(?<=/)[0-9A-F]{15,51}(?=\s)")
_WORD = re.compile(r"[A-Z][A-Z-]+")
_TRANSMIT_TIME = re.compile(r"/\d{4}/(\d\d \d{3} \d{4})")
_LIMITS = (1, 59, 60, 89, 90, 91, 179, 180, 181, 359, 360, 365, 366, 2359, 2400)
_FACILITIES = (2270, 2271, 2240, 2320, 2470, 3660)


@cache
def _texts() -> list[str]:
    return [*sample_messages.every_kind(), *sample_traffic.other_messages()]


def seeds() -> Iterator[bytes]:
    return (text.encode() for text in _texts())


def mutate(data: bytes, random: Random) -> bytes:
    """Mostly keeps the layout, so that the change gets past the parser."""
    text = original = data.decode("latin-1")
    for _ in range(random.choice((1, 1, 2, 4))):
        text = _changed(text, random)
    # A few inputs hold two messages, to meet a site that an odd message has left.
    return ((original if random.random() < 0.05 else "") + text).encode("latin-1")


def _changed(text: str, random: Random) -> str:
    roll, lines = random.random(), text.splitlines(keepends=True)
    if roll < 0.06 and lines:
        at = random.randrange(len(lines))
        other = random.choice(random.choice(_texts()).splitlines(keepends=True))
        lines[at] = random.choice(("", lines[at] * 2, other))
        return "".join(lines)
    if roll < 0.09 and len(lines) > 4 and "/01" in lines[1]:
        heading = "/02".join(lines[1].rsplit("/01", 1))
        return "".join([lines[0], heading, *lines[2:-2], *lines[2:]])
    pattern = _WORD if roll < 0.15 else _BEACON if roll < 0.4 else _NUMBER
    if not (found := [*pattern.finditer(text)] or [*_NUMBER.finditer(text)]):
        return text
    old = random.choice(found)
    if old.re is _BEACON:
        new = fuzz_beacon.changed(old[0], random)
    elif old.re is _WORD:
        new = random.choice(_WORD.findall(random.choice(_texts())))
    else:
        new = _other_number(old[0], random)
    return text[: old.start()] + new + text[old.end() :]


def _other_number(old: str, random: Random) -> str:
    """Of the same picture."""
    whole, point, fraction = old.lstrip("+-").partition(".")
    width = len(whole)
    near = max(0, int(whole) + random.choice((-1, 1)))
    fitting = [each for each in (*_LIMITS, *_FACILITIES) if 10**width // 100 <= each < 10**width]
    choices = (0, 10**width - 1, near, random.randrange(10**width), random.choice(fitting or [1]))
    sign = random.choice("+-") if old[0] in "+-" else ""
    fraction = random.choice((fraction, "0" * len(fraction), "9" * len(fraction)))
    return f"{sign}{random.choice(choices):0{width}}{point}{fraction}"


@cache
def _centre(edition: str) -> tuple[Core, MemoryState]:
    """With orbits, instructions and open sites, which no input changes."""
    settings = Settings.model_validate({"mcc": "FMCC", "rules": {"edition": edition}})
    core, state = Core(settings, sees_all_traffic=True), MemoryState()
    for text in (*sample_traffic.alerts()[::2], *sample_traffic.other_messages()):
        state.apply(core.process(text, START, state).changes)
    for name, fields in sample_traffic.commands("9C62BE29630F1D0"):
        command = json.dumps({"command": name, **fields}, default=str)
        state.apply(core.command(command, START, state).changes)
    while (due := core.next_due(state)) is not None:
        state.apply(core.tick(due, state).changes)
    return core, state


def take(data: bytes) -> None:
    choice = crc32(data)
    core, base = _centre("2024" if choice & 1 else "2019")
    state = Draft(base)
    now = START
    for text in core.split(data):
        # The daemon's clock is its own. That of `mcc replay` follows the messages.
        now = _transmit_time(text) if choice & 6 else START
        _keep(core, core.process(text, now, state), state)
    for _ in range(3):
        if (due := core.next_due(state)) and due < now + timedelta(days=1):
            _keep(core, core.tick(due, state), state)


def _transmit_time(text: str) -> datetime:
    try:
        return parse_time(found[1], START) if (found := _TRANSMIT_TIME.search(text)) else START
    except ValueError:
        return START


def _keep(core: Core, outcome: Outcome, state: Draft) -> None:
    """The store must be able to hold it, and the next MCC to read it."""
    assert outcome.decisions
    for (shelf, _), value in outcome.changes.items():
        if stored := serialise(shelf, value, START).json:
            assert deserialise(shelf, stored) == value
    for decision in outcome.decisions:
        json.dumps([decision.distances_km, decision.observed], allow_nan=False)
        for sent in {each.sit: each for each in decision.sent}.values():
            (whole,) = core.split(sent.text.encode("ascii"))
            assert core.centre.formats.parse(whole).sit == sent.sit
    state.changes.update(outcome.changes)
