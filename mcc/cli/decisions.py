"""Shows decisions, to people and as JSON."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from mcc.core import Decision

_KEYS = (
    "reason",
    "sent",
    "solution",
    "hex_id",
    "site",
    "input",
    "status",
    "action",
    "flags",
    "distances_km",
    "warnings",
)


def decision_json(decision: "Decision") -> dict[str, object]:
    sent = [
        {"to": each.to, "sit": each.sit, "purpose": each.purpose, "number": each.number}
        for each in decision.sent
    ]
    return {key: getattr(decision, key) for key in _KEYS} | {"sent": sent}


def print_decision(source: str, decision: "Decision") -> None:
    words = f"{decision.status} + {decision.input} -> {decision.action}" if decision.action else ""
    print("  ".join(part for part in (source, decision.hex_id, words) if part))
    for line in (decision.reason, *(f"Warning: {each}" for each in decision.warnings)):
        print(f"    {line}")
    for each in decision.sent:
        print(f"    SIT {each.sit} to {each.to}, number {each.number} ({each.purpose})")
