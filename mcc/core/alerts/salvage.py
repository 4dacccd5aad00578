"""The beacons and positions that can still be read in an alert that is refused.

They are for the operator and the archive. Nothing here is sound enough to be sent or matched.
"""

import re
from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from mcc.beacon import Beacon, BeaconTextError, decode
from mcc.beacon.description import position_words
from mcc.core.alerts.observing import vessel_of
from mcc.core.outcome import Decision, Fix, Observation
from mcc.messages.reading import Fields
from mcc.values import replace, value
from sid_formats import Finding, Message

MOST_SOLUTIONS = 99
"""All that MF 8 can count."""
MOST_CHARACTERS = 100_000
"""About twice the longest alert."""
_MOST_TRIES = 4 * MOST_SOLUTIONS

# Digits in MF 23, MF 77, MF 90 and MF 92, and in the part of the first that BCH-1 protects.
_FGB, _FGB_WITH_SYNC, _SGB, _SGB_ID, _PDF_1 = 30, 36, 51, 23, 22
# In fields, with room for a slash too many or too few. A beacon message is 2 after its detect
# time, or 6 in a Doppler solution. The first latitude is 2 or 4 after it, and a B latitude 10.
_TIME_WITHIN, _DOPPLER_TIME_WITHIN = 3, 7
_FIRST_POSITION_WITHIN, _SECOND_POSITION_WITHIN = 6, 12

_HEX_RUN = re.compile(r"[0-9A-Fa-f]{10,}")
_TIME = re.compile(r"\d\d\s\d{3}\s\d{4}\s\d\d\.\d\d", re.ASCII)
_COUNT = re.compile(r"\s*+(?:\d\d?|N)(?!\S)", re.ASCII)
_DEGREES = r"([+-]\d{1,4}[.,]\d{1,9})"
_POSITION = re.compile(rf"{_DEGREES}[\s/]*+{_DEGREES}(?![^\s/])", re.ASCII)
_ALERT_HEADING = re.compile(
    r"(?:/[^/]*+){5}(?:/\d{3})?/\d\d\s*+/\d{4}/(?:[+-]\d/)?[+-]\d{5}\.\d\s", re.ASCII
)
_SOURCES = {"doppler_a": "Doppler A", "doppler_b": "Doppler B", "doa": "DOA", "encoded": "encoded"}


@value
class Remnant:
    """What is left of one solution."""

    beacon: Beacon | None
    message: str
    """Empty if the beacon is known only by its ID, or not at all."""
    computed: tuple[Fix, ...] = ()

    @property
    def hex_id(self) -> str | None:
        return self.beacon.hex_id if self.beacon else None

    @property
    def fixes(self) -> tuple[Fix, ...]:
        if own := self.beacon and self.beacon.position:
            return (*self.computed, Fix("encoded", own.latitude, own.longitude))
        return self.computed

    def __str__(self) -> str:
        name = f"Beacon {self.beacon.hex_id}" if self.beacon else "An unreadable beacon"
        if self.beacon and not self.beacon.valid:
            name += " (invalid message)"
        places = (
            f"{_SOURCES[at.source]} {position_words(at.latitude, at.longitude)}"
            for at in self.fixes
        )
        return f"{name}: {', '.join(places) or 'no position can be read'}."

    def named_in(self, decision: Decision) -> Decision:
        its = self.beacon
        # With no source, system or detect time.
        seen = Observation(self.message, None, None, None, "", "", "", self.fixes, False)
        if its and its.valid:
            kind, vessel = its.kind.value, vessel_of(its)
            seen = seen._replace(kind=kind, country_code=its.country_code, vessel=vessel)
        return replace(decision, hex_id=self.hex_id, observed=seen)


def in_words(opening: str, remnants: Iterable[Remnant]) -> str:
    return " ".join((opening, *dict.fromkeys(map(str, remnants))))


def one_for_each(decision: Decision, remnants: Sequence[Remnant]) -> list[Decision]:
    """The decision on a whole message, repeated so that the archive finds it by each solution."""
    if not remnants:
        return [decision]
    again = Decision(decision.reason, cause=decision.cause)
    return [each.named_in(again if place else decision) for place, each in enumerate(remnants)]


def has_the_form_of_an_alert(text: str) -> bool:
    """Whether a solution follows the envelope, whatever the SIT number says."""
    return _ALERT_HEADING.match(text.lstrip()) is not None


def out_of_range(
    message: Message, findings: list[Finding], countries: Container[int]
) -> dict[int | None, Remnant]:
    """Of the solutions that A.001 Table 4-5 suppresses, by their place."""
    places = {finding.solution for finding in findings if finding.suppress}
    return {
        place: _in_solution(fields, countries)
        for place, fields in enumerate(message.solutions)
        if places & {place, None} and "beacon_message" in fields
    }


def _in_solution(fields: Fields, countries: Container[int]) -> Remnant:
    message, beacon = fields["beacon_message"], None
    with suppress(BeaconTextError):  # A layout file may allow other lengths.
        beacon = decode(message, allocated=countries, uncorrectable=fields.get("bch_errors") == "N")
    fixes = (
        _fix(source, fields[f"{side}latitude"], fields[f"{side}longitude"])
        for side, source in (("a_", "doppler_a"), ("b_", "doppler_b"), ("", "doa"))
        if f"{side}latitude" in fields
    )
    return Remnant(beacon, message if beacon else "", tuple(filter(None, fixes)))


def in_text(text: str, countries: Container[int], *, is_alert: bool) -> list[Remnant]:
    """Goes by the look of fields, for any may be wrong. `is_alert` is what the SIT number says."""
    fields = text[:MOST_CHARACTERS].split("/")
    starts: list[tuple[int, list[Remnant]]] = []
    for place, runs in islice(_long_hex_fields(fields), _MOST_TRIES):
        is_timed = _follows_a_time(fields, place, _DOPPLER_TIME_WITHIN)
        follows_a_count = any(map(_COUNT.match, fields[max(0, place - 1) : place + 1]))
        signs = is_alert + is_timed + follows_a_count
        after = "".join(fields[place + 1 : place + 2]).strip().upper()
        if (found := _read(runs, after, countries, signs)) is None:
            continue
        if not starts or place - starts[-1][0] > 2 or found.message:
            starts.append((place, [found]))
        elif found.beacon:  # MF 92. If it and the message differ, either may be the damaged one.
            readable = [each for each in starts[-1][1] if each.beacon]
            if found.hex_id not in (each.hex_id for each in readable):
                starts[-1][1][:] = *readable, found

    remnants = []
    ends = [place for place, _ in starts[1:]] + [len(fields)]
    for (place, beacons), end in zip(starts, ends, strict=False):
        following = fields[place + 1 : min(end, place + _SECOND_POSITION_WITHIN + 2)]
        is_doa = len(beacons[0].message) > _FGB or _follows_a_time(fields, place, _TIME_WITHIN)
        computed = _positions(following, is_doa)
        remnants += [
            replace(each, computed=computed) for each in beacons if each.beacon or computed
        ]
    return remnants[:MOST_SOLUTIONS]


def _follows_a_time(fields: list[str], place: int, within: int) -> bool:
    return any(map(_TIME.search, fields[max(0, place - within) : place]))


def _long_hex_fields(fields: list[str]) -> Iterator[tuple[int, list[str]]]:
    """A line break may have cut a message in two, or may stand where its slash was lost."""
    for place, field in enumerate(fields):
        runs = _HEX_RUN.findall("".join(field.split())) + _HEX_RUN.findall(field)
        # With no letter it is a time, or a list of satellites, which has 51 digits too.
        if lettered := [run.upper() for run in dict.fromkeys(runs) if not run.isdecimal()]:
            yield place, lettered[:4]


def _read(runs: list[str], after: str, countries: Container[int], signs: int) -> Remnant | None:
    """`after` is the next field, and `signs` how many things say that a message belongs here.

    A valid first-generation message proves itself by its BCH code. Anything else needs two.
    """
    whole = [run for run in runs if len(run) in (_FGB, _FGB_WITH_SYNC)]
    parts = [part for run in runs for part in _parts(run)] if signs else []
    for message in whole + parts:
        if (beacon := decode(message, allocated=countries)).valid:
            return Remnant(beacon, message)
    if signs < 2:
        return None
    for run in runs:
        if len(run) == _SGB or (run in whole and not _may_be_cut_short(run, after)):
            return Remnant(decode(run, allocated=countries, uncorrectable=after == "N"), run)
        if len(run) == _SGB_ID and (beacon := decode(run, allocated=countries)).valid:
            return Remnant(beacon, "")
    return Remnant(None, "")


def _may_be_cut_short(run: str, after: str) -> bool:
    """The start of a longer message would read as another beacon's. MF 91 is one character."""
    return len(after) <= 1 or (len(run) == _FGB and run.startswith("FFFE"))


def _parts(run: str) -> Iterator[str]:
    """Where a first-generation message may lie in digits that are too many or too few."""
    for start in (0, _FGB_WITH_SYNC - _FGB, max(0, len(run) - _FGB)):
        if len(part := run[start : start + _FGB]) >= _PDF_1:
            yield part if len(part) == _FGB else part[:_PDF_1]


def _positions(fields: list[str], is_doa: bool) -> tuple[Fix, ...]:
    """From the fields after a beacon message, up to the next solution's time."""
    text = _TIME.split("/".join(("", *fields)), maxsplit=1)[0]
    fixes: dict[str, Fix] = {}
    for match in _POSITION.finditer(text):
        is_first = text.count("/", 0, match.start()) <= _FIRST_POSITION_WITHIN
        if is_first or not is_doa:
            source = "doa" if is_doa else "doppler_a" if is_first else "doppler_b"
            if fix := _fix(source, *match.groups()):
                fixes.setdefault(source, fix)
    return tuple(fixes.values())


def _fix(source: str, latitude: str, longitude: str) -> Fix | None:
    north, east = (float(each.replace(",", ".")) for each in (latitude, longitude))
    return Fix(source, north, east) if abs(north) <= 90 and abs(east) <= 180 else None
