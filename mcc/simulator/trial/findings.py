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


class Cause(StrEnum):
    """docs/simulator.md describes each, and a test holds its smallest case."""

    ACROSS_BOUNDARY = "measured across a boundary"
    MATCH_ACROSS_BOUNDARY = "matched across a boundary"
    UNCORROBORATED = "uncorroborated alert"
    FALSE_CONFIRMATION = "false confirmation"
    CANCELLED = "overtaken by its cancellation"
    CONFIRMED_ELSEWHERE = "confirmed by an MCC that had not seen the wrong position"
    ALREADY_CONFIRMED = "confirmation stopped at an MCC that had already confirmed"
    UNMARKED = "confirmation sent in a SIT with no mark"
    DAMAGED = "damaged beacon message"


@dataclass(frozen=True, slots=True)
class Breach:
    detail: str
    cause: Cause | None = None
    """None unless the evidence shows that every MCC followed the standard."""
