"""What only an operator knows, recorded for the annual report (A.003 section 6, Annex A)."""

from datetime import datetime
from typing import Annotated, Literal, Self

from pydantic import Field, NonNegativeInt, PositiveInt, StringConstraints, model_validator

from mcc.core.commands.base import Command, CommandError
from mcc.core.commands.beacon_instructions import Name, Time
from mcc.core.outcome import Decision
from mcc.core.register.beacon_ids import HexId, short_id
from mcc.core.state import COUNTERS, Shelf, find_site
from mcc.core.turn import Turn
from mcc.values import value

Cause = Literal[
    "processing-anomaly",
    "mishandling",
    "malfunction",
    "mounting-failure",
    "environment",
    "maintenance",
    "voluntary",
    "unknown",
]
BeaconType = Literal["EPIRB", "ELT", "PLB", "SSAS", "TEST"]
Method = Literal["manual", "automatic"]
Model = Annotated[str, StringConstraints(to_upper=True, strip_whitespace=True, max_length=80)]


@value
class Finding:
    beacon: str
    """Its 15-digit ID."""
    site: int
    classed_as: str
    """`distress`, `undetermined`, or a false alert's cause."""
    model: str
    method: str


@value
class Population:
    year: int
    beacon_type: str
    model: str
    method: str
    beacons: int
    tac: int | None


@value
class Downtime:
    equipment: str
    start: datetime
    end: datetime
    why: str


FINDINGS = Shelf("activation_outcomes", Finding)
POPULATIONS = Shelf("populations", Population)
DOWNTIMES = Shelf("downtimes", Downtime)


class RecordOutcome(Command):
    """Record what an activation turned out to be. A later record corrects an earlier one."""

    command: Literal["record-outcome"] = "record-outcome"
    hex_id: HexId
    """The beacon's ID, of 15 or 23 digits."""
    site: PositiveInt | None = None
    """The reference number of the activation. By default, the beacon's latest."""
    outcome: Literal["distress", "false-alert", "undetermined"]
    """As the rescue centre reports it."""
    cause: Cause | None = None
    """Of a false alert (A.003 4.2.2). By default, unknown."""
    model: Model = ""
    """The beacon's model name, for the false alert rate by model."""
    method: Method | None = None
    """How that model is activated."""

    @model_validator(mode="after")
    def _cause_is_of_a_false_alert(self) -> Self:
        if self.cause and self.outcome != "false-alert":
            raise ValueError("only a false alert has a cause")
        return self

    def apply(self, turn: Turn) -> list[Decision]:
        latest = find_site(turn.state, self.hex_id)
        site = self.site or (latest.reference if latest else None)
        if site is None:
            raise CommandError(f"{self.hex_id} has no open site; give the number of its site")
        if site > (latest.reference if latest else turn.state.get(COUNTERS, "sites") or 0):
            raise CommandError(f"site: {self.hex_id} has had no site {site}")
        beacon = short_id(self.hex_id)
        classed_as = (self.cause or "unknown") if self.outcome == "false-alert" else self.outcome
        key = f"{beacon}/{site}"
        earlier = turn.state.get(FINDINGS, key)
        turn.state.put(
            FINDINGS, key, Finding(beacon, site, classed_as, self.model, self.method or "")
        )
        reason = f"The outcome of site {site}: {_worded(classed_as)}."
        if earlier:
            reason += f" It was recorded as {_worded(earlier.classed_as)}."
        warnings: tuple[str, ...] = ()
        if latest is None or latest.reference != site:
            warnings = (f"It counts only if site {site} was this beacon's.",)
        hex_id = latest.hex_id if latest else self.hex_id
        return [Decision(reason, hex_id=hex_id, site=site, warnings=warnings)]


class RecordPopulation(Command):
    """Record how many beacons of a type the national register holds, or how many of one model."""

    command: Literal["record-population"] = "record-population"
    year: int = Field(ge=1982, le=9999)
    """The year that the figure is for."""
    beacon_type: BeaconType
    """ELT includes ELT(DT)."""
    beacons: NonNegativeInt
    """Those in the register. For a model, the estimated number with this country's codes."""
    model: Model = ""
    """A model's name, as given with its outcomes. By default, the whole type."""
    method: Method | None = None
    """How that model is activated."""
    tac: PositiveInt | None = None
    """That model's type approval certificate."""

    @model_validator(mode="after")
    def _details_are_of_a_model(self) -> Self:
        if (self.method or self.tac) and not self.model:
            raise ValueError("method and tac need a model")
        return self

    def apply(self, turn: Turn) -> list[Decision]:
        what = self.year, self.beacon_type, self.model, self.method or ""
        figure = Population(*what, self.beacons, self.tac)
        turn.state.put(POPULATIONS, "/".join(map(str, what)), figure)
        name = " ".join(filter(None, what[1:]))
        return [Decision(f"The population of {name} in {self.year}: {self.beacons}.")]


class RecordDowntime(Command):
    """Record that this MCC or a LUT was down. A record with the same start corrects it."""

    command: Literal["record-downtime"] = "record-downtime"
    lut: Name | None = Field(default=None, pattern=r"^[0-9]{4}$")
    """The LUT's four-digit ID. By default, it was this MCC."""
    start: Time
    """In UTC. For a LEOLUT, the end of the last good pass."""
    end: Time
    """In UTC. The same as the start states that there was no downtime."""

    def apply(self, turn: Turn) -> list[Decision]:
        if self.end < self.start:
            raise CommandError("end: it lies before the start")
        if self.end > turn.now:
            raise CommandError("end: it lies in the future")
        name = self.lut or turn.centre.name
        downtime = Downtime(name, self.start, self.end, self.why)
        turn.state.put(DOWNTIMES, f"{name}/{self.start.isoformat()}", downtime)
        hours = (self.end - self.start).total_seconds() / 3600
        return [Decision(f"{name} was down for {hours:.2f} hours (A.003 6.3.3).")]


COMMANDS: tuple[type[Command], ...] = (RecordOutcome, RecordPopulation, RecordDowntime)


def _worded(classed_as: str) -> str:
    is_false = classed_as not in ("distress", "undetermined")
    return f"a false alert ({classed_as.replace('-', ' ')})" if is_false else classed_as
