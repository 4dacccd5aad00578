"""Lines that are safe on a terminal, and decisions for people and as JSON."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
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
    "cause",
)


def say(line: str = "", indent: int = 0) -> None:
    """One line. What could drive the terminal, or what it cannot show, is written as an escape."""
    if not line.isprintable():
        line = "".join(each if each.isprintable() else ascii(each)[1:-1] for each in line)
    encoding = sys.stdout.encoding or "ascii"
    print(" " * indent + line.encode(encoding, "backslashreplace").decode(encoding))


def decision_json(decision: "Decision") -> dict[str, object]:
    sent = [
        {"to": each.to, "sit": each.sit, "purpose": each.purpose, "number": each.number}
        for each in decision.sent
    ]
    addressed = [asdict(each) for each in decision.addressed]
    return {key: getattr(decision, key) for key in _KEYS} | {"sent": sent, "addressed": addressed}


def print_decision(source: str, decision: "Decision") -> None:
    words = f"{decision.status} + {decision.input} -> {decision.action}" if decision.action else ""
    say("  ".join(part for part in (source, decision.hex_id, words) if part))
    for line in (decision.reason, *(f"Warning: {each}" for each in decision.warnings)):
        say(line, 4)
    for each in decision.sent:
        say(f"SIT {each.sit} to {each.to}, number {each.number} ({each.purpose})", 4)
    for it in decision.addressed:
        if it.way != "direct":
            say(str(it), 4)


@contextmanager
def progress(total: int, things: str) -> Iterator[Callable[[], None]]:
    """On a terminal one line that changes; elsewhere a line for each tenth."""
    done, is_terminal = 0, sys.stderr.isatty()
    steps = 100 if is_terminal else 10

    def advance() -> None:
        nonlocal done
        done += 1
        if done * steps // total > (done - 1) * steps // total:
            end = "\r" if is_terminal else "\n"
            print(f"{done:,} of {total:,} {things} checked", end=end, file=sys.stderr)

    try:
        yield advance
    finally:
        if is_terminal:
            print(file=sys.stderr)
