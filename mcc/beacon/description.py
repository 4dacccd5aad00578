"""What a beacon message or ID says, as JSON and in words."""

import re
from collections.abc import Mapping
from dataclasses import asdict, fields
from typing import Any

from mcc.beacon import Beacon, BeaconTextError, Identity, Status, decode

# Keys that are the beacon's attributes of the same name.
_ATTRIBUTES = (
    "short_id",
    "generation",
    "country_code",
    "protocol",
    "kind",
    "is_test",
    "is_rls",
    "is_cancellation",
    "is_self_test",
    "corrected_bits",
)
_POSITION = ("latitude", "longitude", "refined", "uncertainty_seconds")
_IDENTITY = tuple(each.name for each in fields(Identity))
_STATUS = tuple(each.name for each in fields(Status))
_DETAILS = (*_IDENTITY, "rotating_field", *_STATUS)
_KEYS = ("input", "hex_id", "match_id", *_ATTRIBUTES, "country", *_POSITION, "valid", "problems")
_FLAG_WORDS = {"is_test": "test coding", "is_rls": "return link", "is_cancellation": "cancellation"}

# Spaces of any kind, and the invisible marks that come with pasted or joined text.
_IGNORED = re.compile(r"[\s\ufeff\u200b]+")


def describe(text: str, countries: Mapping[int, str]) -> dict[str, Any]:
    """As `mcc decode --json` prints it. Text that is no beacon gives its `problems`."""
    report: dict[str, Any] = dict.fromkeys((*_KEYS, *_DETAILS))
    report["input"] = text
    digits = _IGNORED.sub("", text).removeprefix("0x").removeprefix("0X")
    try:
        beacon = decode(digits, allocated=countries, correct=True)
    except BeaconTextError as error:
        return report | {"valid": False, "problems": [str(error)]}
    return report | _values(beacon) | {"country": countries.get(beacon.country_code)}


def _values(beacon: Beacon) -> dict[str, Any]:
    identity, status = beacon.identity, beacon.status
    return {
        "hex_id": beacon.defaulted_id,
        "match_id": beacon.hex_id,
        **{name: getattr(beacon, name) for name in _ATTRIBUTES},
        **{name: getattr(beacon.position, name, None) for name in _POSITION},
        "valid": beacon.valid,
        "problems": [*beacon.faults, *beacon.notes],
        **{name: getattr(identity, name) for name in _IDENTITY},
        "rotating_field": getattr(beacon.rotating_field, "number", None),
        **{name: getattr(status, name) for name in _STATUS},
        "return_link": status.return_link and asdict(status.return_link),
        "two_way": status.two_way and asdict(status.two_way),
    }


def summary(report: Mapping[str, Any]) -> str:
    """One line for people."""
    problems = " ".join(report["problems"])
    if report["hex_id"] is None:
        return f"{report['input']!a}  INVALID  {problems}"
    facts = [
        f"{report['kind']}; {report['protocol']}",
        f"country {report['country_code']} {report['country'] or ''}".rstrip(),
        *(words for key, words in _FLAG_WORDS.items() if report[key]),
        position_words(report["latitude"], report["longitude"]),
        *(_detail_words(key, report[key]) for key in _DETAILS if report[key] is not None),
    ]
    verdict = "valid" if report["valid"] else "INVALID"
    return "  ".join(filter(None, (report["hex_id"], verdict, "; ".join(facts) + ".", problems)))


def position_words(latitude: float | None, longitude: float | None) -> str:
    if latitude is None or longitude is None:
        return "no position"
    north_south = f"{abs(latitude):.4f} {'S' if latitude < 0 else 'N'}"
    return f"{north_south} {abs(longitude):.4f} {'W' if longitude < 0 else 'E'}"


def _detail_words(key: str, value: Any) -> str:
    match value:
        case bool():
            value = "yes" if value else "no"
        case (above, up_to):
            ends = (("above", above), ("up to", up_to))
            value = " ".join(f"{word} {end}" for word, end in ends if end is not None)
        case {"answers": answers}:
            words = [value["provider"], f"question set {value['question_set']}"]
            words += ["acknowledged"] if value["acknowledged"] else []
            words += [f"question {question} answer {answer}" for question, answer in answers]
            value = ", ".join(filter(None, words))
        case dict():
            words = [name.replace("_", " ") for name, flag in value.items() if flag is True]
            value = ", ".join(filter(None, (value["provider"], *words)))
    name, unit = key, ""
    if key.endswith(("_m", "_seconds", "_minutes", "_percent")):
        name, unit = key.rsplit("_", 1)
    return f"{name.replace('_', ' ')} {value} {unit}".rstrip()
