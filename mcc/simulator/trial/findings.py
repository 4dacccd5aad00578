"""The properties, and the ways in which the rules of A.001 themselves break them."""

from dataclasses import dataclass
from enum import StrEnum


class Property(StrEnum):
    LOCATED = "the authority for the true position hears of every located beacon"
    QUIET = "traffic dies out, with no loop"
    CORRECTED = "an authority that was sent a wrong position hears the confirmed one"
    SECURITY = "a ship security alert reaches only its flag state"
    TESTS = "no test beacon reaches an RCC"
    ACCEPTED = "every MCC accepts every message"
    LAST_GUARD = "no MCC's last guard fires"


class Cause(StrEnum):
    """docs/simulator.md describes each, and a test holds its smallest case."""

    UNCORROBORATED = "uncorroborated alert"
    CANCELLED = "overtaken by its cancellation"
    DAMAGED = "damaged beacon message"


@dataclass(frozen=True, slots=True)
class Breach:
    detail: str
    cause: Cause | None = None
    """None unless the evidence shows that every MCC followed the standard."""
