"""The path of one beacon's alerts, hop by hop."""

from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Any

from mcc.distribution.geometry import KM_IN_A_NAUTICAL_MILE
from mcc.simulator.trial.atlas import Atlas
from mcc.simulator.trial.cases import Case
from mcc.simulator.trial.properties import CHECKS
from mcc.simulator.world import Delivery, Hop

Line = dict[str, Any]


def trace(case: Case, atlas: Atlas) -> Iterator[Line]:
    """The truth, then each hop and delivery in the order of arrival, then each property."""
    for activation in case.activations:
        latitude, longitude = (round(degrees, 4) for degrees in activation.position)
        yield {
            "event": "activation",
            "number": case.number,
            "hex_id": activation.hex_id or None,
            "beacon": activation.model.name,
            "country_code": activation.transmitter.country,
            "latitude": latitude,
            "longitude": longitude,
            "authorities": sorted(atlas.at(activation.position)),
            "time": datetime.fromtimestamp(activation.start, UTC).isoformat(timespec="seconds"),
            "knots": round(activation.km_a_second * 3600 / KM_IN_A_NAUTICAL_MILE, 1),
            "course_degrees": round(activation.course_degrees),
        }
    arrivals: list[Hop | Delivery] = [*case.hops, *case.deliveries]
    for each in sorted(arrivals, key=lambda each: each.time):
        sender, to, sit = each.trail[-1]
        time = each.time.isoformat(timespec="seconds")
        line = {"time": time, "from": sender, "to": to, "sit": sit, "repeat": each.is_repeat}
        if isinstance(each, Delivery):
            yield {"event": "delivery", **line, "title": _title(each.text)}
            continue
        for decision in each.decisions:
            words = {key: getattr(decision, key) for key in ("hex_id", "input", "status", "action")}
            sent = [{"to": o.to, "sit": o.sit, "purpose": o.purpose} for o in decision.sent]
            alarms = [alarm.kind for alarm in each.alarms if decision is each.decisions[-1]]
            done = {"reason": decision.reason, "sent": sent, "alarms": alarms}
            yield {"event": "hop", **line, **words, **done}
    for name, check in CHECKS.items():
        if (breaches := check(case, atlas)) is not None:
            yield {
                "event": "property",
                "property": name,
                "passed": all(each.cause for each in breaches),
                "breaches": [{"detail": each.detail, "cause": each.cause} for each in breaches],
            }


def _title(text: str) -> str | None:
    """Paragraph 1 of a SIT 185."""
    _, found, rest = text.partition("\n1. ")
    return " ".join(rest.partition("\n2. ")[0].split()) if found else None
