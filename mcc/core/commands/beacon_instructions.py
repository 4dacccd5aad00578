"""The operator's commands on beacons: request (A.001 3.2.7), suppress, force and close."""

from datetime import UTC, datetime
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, PositiveFloat, StringConstraints, model_validator

from mcc.beacon import decode
from mcc.core.alerts.solutions import KEPT_SOLUTIONS
from mcc.core.commands.base import Command, CommandError
from mcc.core.outcome import Decision, Purpose
from mcc.core.state import ALL, COUNTERS, INSTRUCTIONS, SITES
from mcc.core.turn import Turn
from mcc.distribution.addressing.authorities import SPOC
from mcc.distribution.geometry import Position
from mcc.distribution.instructions import (
    Circle,
    Forcing,
    Instructions,
    Rectangle,
    Request,
    Suppression,
)
from mcc.distribution.site import site_key
from mcc.messages.sit185 import notation
from mcc.messages.sit_numbers import NARRATIVE_SIT
from mcc.settings.rules import HexId
from mcc.values import replace

Latitude = Annotated[float, Field(ge=-90, le=90)]
Longitude = Annotated[float, Field(ge=-180, le=180)]
Name = Annotated[str, StringConstraints(to_upper=True)]


def _in_utc(time: datetime) -> datetime:
    # A report runs from the earliest time on record, so a slip in the year would swamp it.
    if time.year < 2000:
        raise ValueError("expected a time such as 2025-03-10T12:00")
    try:
        return time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)
    except OverflowError:
        raise ValueError("the time is out of range") from None


Time = Annotated[datetime, AfterValidator(_in_utc)]


class RequestAlerts(Command):
    """Send a beacon's alerts, or those in a circle or a rectangle, to an MCC or SPOC as well."""

    command: Literal["request"] = "request"
    to: Name
    """The MCC, or SPOC-<ISO code>, that wants the alerts."""
    until: Time
    """When to stop, in UTC, such as 2025-03-10T18:00."""
    hex_id: HexId | None = None
    """The beacon's ID, of 15 or 23 digits. It may be a test beacon."""
    latitude: Latitude | None = None
    """Of the circle's centre, or of one corner."""
    longitude: Longitude | None = None
    """Of the circle's centre, or of one corner."""
    radius_nm: PositiveFloat | None = None
    """The circle's radius, in nautical miles."""
    opposite_latitude: Latitude | None = None
    """Of the rectangle's opposite corner."""
    opposite_longitude: Longitude | None = None
    """Of the rectangle's opposite corner."""
    forward_to: tuple[Name, ...] = ()
    """Other MCCs that are asked, by SIT 915, to do the same."""

    @model_validator(mode="after")
    def _names_one_thing(self) -> Self:
        point, corner = {"latitude", "longitude"}, {"opposite_latitude", "opposite_longitude"}
        choices = ({"hex_id"}, {*point, "radius_nm"}, point | corner)
        given = {name for names in choices for name in names if getattr(self, name) is not None}
        if given not in choices:
            raise ValueError("give hex_id, or a centre and radius_nm, or two opposite corners")
        return self

    def apply(self, turn: Turn) -> list[Decision]:
        mccs = turn.centre.network.mccs
        if self.to not in mccs:
            _require_spoc(turn, self.to)
        if others := set(self.forward_to) - (set(mccs) - {turn.centre.name}):
            raise CommandError(f"forward_to: {', '.join(sorted(others))} is not another MCC")
        standing, number = _standing(turn, self.until)
        to = turn.router.national_rcc if self.to == turn.centre.name else self.to
        request = Request(number, to, self.until, _as_matched(self.hex_id), self._area())
        turn.state.put(INSTRUCTIONS, ALL, replace(standing, requests=(*standing.requests, request)))
        asked = f"ALERTS {_describe(request)} TO {to} UNTIL {notation.time(self.until)}"
        text = f"REQUEST FOR TRANSMISSION OF ALERTS (C/S A.001 3.2.7)\nPLEASE SEND {asked}"
        sent = (
            turn.send_towards(mcc, NARRATIVE_SIT, Purpose.NARRATIVE, text)
            for mcc in self.forward_to
        )
        return [Decision(f"Instruction {number}: {asked}.", tuple(sent), hex_id=request.hex_id)]

    def _area(self) -> Circle | Rectangle | None:
        if self.latitude is None or self.longitude is None:
            return None
        point = Position(self.latitude, self.longitude)
        if self.opposite_latitude is not None and self.opposite_longitude is not None:
            return Rectangle(point, Position(self.opposite_latitude, self.opposite_longitude))
        return Circle(point, self.radius_nm or 0)


class Suppress(Command):
    """Send no alerts of a beacon, to anyone or to one SPOC. They are still archived."""

    command: Literal["suppress"] = "suppress"
    hex_id: HexId
    """The beacon's ID, of 15 or 23 digits."""
    until: Time
    """When to resume, in UTC. There is always an end, for the beacon may be needed in earnest."""
    only_for: Name | None = None
    """A SPOC-<ISO code> that alone is to hear no more."""

    def apply(self, turn: Turn) -> list[Decision]:
        if self.only_for:
            _require_spoc(turn, self.only_for)
        standing, number = _standing(turn, self.until)
        hex_id = decode(self.hex_id).hex_id
        suppressions = (
            *standing.suppressions,
            Suppression(number, hex_id, self.until, self.only_for),
        )
        turn.state.put(INSTRUCTIONS, ALL, replace(standing, suppressions=suppressions))
        whom = f" for {self.only_for}" if self.only_for else ""
        reason = f"Instruction {number}: suppressed{whom} until {notation.time(self.until)}."
        return [Decision(reason, hex_id=hex_id)]


class Force(Command):
    """Send every alert of a beacon, though it be redundant, uncorroborated or test-coded."""

    command: Literal["force"] = "force"
    hex_id: HexId
    """The beacon's ID, of 15 or 23 digits."""
    until: Time
    """When to stop, in UTC."""

    def apply(self, turn: Turn) -> list[Decision]:
        standing, number = _standing(turn, self.until)
        forcing = Forcing(number, decode(self.hex_id).hex_id, self.until)
        turn.state.put(INSTRUCTIONS, ALL, replace(standing, forcings=(*standing.forcings, forcing)))
        reason = f"Instruction {number}: every alert is sent until {notation.time(self.until)}."
        return [Decision(reason, hex_id=forcing.hex_id)]


class CloseSite(Command):
    """Close a beacon's site. Its next alert is a new activation (A.001 3.2.3.1)."""

    command: Literal["close-site"] = "close-site"
    hex_id: HexId
    """As the site shows it."""

    def apply(self, turn: Turn) -> list[Decision]:
        key = site_key(self.hex_id, turn.centre.settings.rules)
        if (site := turn.state.get(SITES, key)) is None:
            raise CommandError(f"there is no site for {self.hex_id}")
        turn.state.put(SITES, key, None)
        turn.state.put(KEPT_SOLUTIONS, key, None)
        return [Decision("The operator closed the site.", hex_id=site.hex_id, site=site.reference)]


class EndInstruction(Command):
    """End a request, a suppression or a forcing early."""

    command: Literal["end-instruction"] = "end-instruction"
    number: int
    """As given when it was made."""

    def apply(self, turn: Turn) -> list[Decision]:
        standing = turn.state.get(INSTRUCTIONS, ALL) or Instructions()
        rest = standing.keeping(lambda each: each.number != self.number)
        if rest == standing:
            raise CommandError(f"there is no instruction {self.number}")
        turn.state.put(INSTRUCTIONS, ALL, rest)
        return [Decision(f"Instruction {self.number} has ended.")]


COMMANDS: tuple[type[Command], ...] = (RequestAlerts, Suppress, Force, CloseSite, EndInstruction)


def _standing(turn: Turn, until: datetime) -> tuple[Instructions, int]:
    """The instructions still in force, and the number for a new one that lasts `until`."""
    if until <= turn.now:
        raise CommandError(f"until: {notation.time(until)} has passed")
    standing = turn.state.get(INSTRUCTIONS, ALL) or Instructions()
    number = (turn.state.get(COUNTERS, "instructions") or 0) + 1
    turn.state.put(COUNTERS, "instructions", number)
    return standing.keeping(lambda each: turn.now < each.until), number


def _require_spoc(turn: Turn, name: str) -> None:
    if not (name.startswith(SPOC) and turn.centre.is_destination(name)):
        raise CommandError(f"{name} is not a known MCC or SPOC-<ISO code>")


def _as_matched(hex_id: str | None) -> str | None:
    """An ID that was read off a beacon may hold a position, which a site's never does."""
    return decode(hex_id).hex_id if hex_id else None


def _describe(request: Request) -> str:
    match request.area:
        case Circle(centre, radius_nm):
            return f"WITHIN {radius_nm:g} NM OF {notation.position(centre)}"
        case Rectangle(corner, opposite):
            return f"BETWEEN {notation.position(corner)} AND {notation.position(opposite)}"
    return f"OF BEACON {request.hex_id}"
