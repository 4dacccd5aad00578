"""Weighs a new value against the previous ones (A.003 3.1.1.2 to 3.1.1.5).

An anomalous value is set aside, so it does not replace good data. If the next message agrees with
it, it was the old value that was wrong, so a bad value does not block later data either.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Protocol, TypeVar

from mcc.core.state import Shelf
from mcc.core.system.satellite_records import Held
from mcc.core.turn import Turn
from mcc.values import replace


class Dated(Protocol):
    @property
    def epoch(self) -> datetime: ...


T = TypeVar("T", bound=Dated)


@dataclass(slots=True)
class Intake:
    """The taking in of one message's or one command's values."""

    turn: Turn
    fingerprint: str
    accepted: list[int] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    lut_kinds: set[str] = field(default_factory=set)

    def anomaly(self, text: str) -> None:
        self.warnings.append(text)
        self.turn.alarm("anomaly", text)

    def summary(self) -> str:
        satellites = ", ".join(f"{number:03}" for number in dict.fromkeys(self.accepted))
        return f"Stored the data of satellite {satellites}." if satellites else "Accepted no data."

    def accept(self, shelf: Shelf[Held[T]], satellite: int, new: T) -> None:
        self.turn.state.put(shelf, str(satellite), Held(new, self.turn.now))
        self.accepted.append(satellite)

    def weigh(
        self,
        shelf: Shelf[Held[T]],
        satellite: int,
        new: T,
        *,
        what: str,
        max_age: timedelta,
        disagreement: Callable[[T], str | None],
        supersedes: bool = False,
    ) -> bool:
        """Whether `new` was accepted. With `supersedes`, a later epoch on the shelf is no bar."""
        subject = f"The {what} of satellite {satellite:03} for {new.epoch:%Y-%m-%d %H:%M}"
        held = self.turn.state.get(shelf, str(satellite))
        if new.epoch > self.turn.now + max_age:
            self.anomaly(f"{subject} lies too far ahead, and is not used.")
            return False
        if held and not supersedes and new.epoch < held.accepted.epoch <= self.turn.now:
            self.warnings.append(f"{subject} is older than the one held, and is not used.")
            return False
        if held and new.epoch - held.accepted.epoch > max_age:
            self.warnings.append(f"{subject} was not validated: the previous one is too old.")
        elif held and (fault := disagreement(held.accepted)):
            doubted = held.doubted if held.doubted_in != self.fingerprint else None
            if not doubted or doubted.epoch == new.epoch or disagreement(doubted):
                self.anomaly(f"{subject} is set aside as anomalous: {fault}.")
                in_doubt = replace(held, doubted=new, doubted_in=self.fingerprint)
                self.turn.state.put(shelf, str(satellite), in_doubt)
                return False
            self.anomaly(f"{subject} is accepted, as it bears out the one set aside: {fault}.")
        self.accept(shelf, satellite, new)
        return True


def excess(quantity: str, difference: float, limit: float, unit: str) -> str | None:
    # Rounded, so that a difference of exactly the limit is not over it by a float's last bit.
    if round(abs(difference), 6) <= limit:
        return None
    return f"its {quantity} differs by {abs(difference):.3f} {unit} (limit {limit:g})"


def joined(*faults: str | None) -> str | None:
    return " and ".join(filter(None, faults)) or None
