"""What a search asks for, and that as conditions on the catalogue."""

import re
from contextlib import suppress
from datetime import UTC, datetime
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StringConstraints,
    model_validator,
)
from sqlalchemy import ColumnElement, and_, or_, tuple_

from mcc.beacon import BeaconTextError, Kind, decode, short_id
from mcc.beacon.hex_id import read_hex_id
from mcc.store.archive.records import Direction
from mcc.store.catalogue import POINTS, plain
from mcc.store.schema import catalogue

KEY = (catalogue.c.inbox_id, catalogue.c.outbox_id, catalogue.c.place)


def in_utc(time: datetime) -> datetime:
    try:
        return time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)
    except OverflowError:
        raise ValueError("the time is out of range") from None


def _end_of_a_bare_day(value: Any) -> Any:
    is_day = isinstance(value, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", value)
    return f"{value}T23:59:59.999999" if is_day else value


def _capitals(value: Any) -> Any:
    return value.upper() if isinstance(value, str) else value


Name = Annotated[str, StringConstraints(strip_whitespace=True, to_upper=True, pattern=r"^[ -~]+$")]
Latitude = Annotated[float, Field(ge=-90, le=90)]
Longitude = Annotated[float, Field(ge=-180, le=180)]
Time = Annotated[datetime, AfterValidator(in_utc)]


class Search(BaseModel):
    """A message must meet every filter that is given."""

    model_config = ConfigDict(extra="forbid", frozen=True, use_attribute_docstrings=True)

    hex_id: Annotated[str, AfterValidator(read_hex_id)] | None = None
    """Of 15 or 23 digits."""
    kind: Annotated[Kind, BeforeValidator(_capitals)] | None = None
    vessel: Name | None = None
    """An MMSI, call sign, registration or aircraft address."""
    country_code: Annotated[int, Field(ge=0, le=1023)] | None = None
    south: Latitude | None = None
    north: Latitude | None = None
    west: Longitude | None = None
    """If it is greater than `east`, the area lies across the antimeridian."""
    east: Longitude | None = None
    since: Time | None = None
    """When it was processed. UTC, unless it says otherwise."""
    until: Annotated[Time, BeforeValidator(_end_of_a_bare_day)] | None = None
    """A day with no time is included whole, as in a report."""
    sender: Name | None = None
    """The ID in MF 2 of a message received."""
    destination: Name | None = None
    """Of a message sent."""
    sit: Annotated[int, Field(ge=0, le=999)] | None = None
    number: Annotated[int, Field(ge=0, le=99_999)] | None = None
    direction: Direction | None = None
    refused: bool | None = None
    limit: Annotated[int, Field(ge=1, le=1000)] = 100
    cursor: Annotated[str, Field(pattern=r"^[0-9]{1,18}\.[0-9]{1,18}\.[0-9]{1,9}$")] | None = None
    """The `next` of the page before."""

    @model_validator(mode="after")
    def _is_in_order(self) -> Self:
        if self.south is not None and self.north is not None and self.south > self.north:
            raise ValueError("south lies north of north")
        if self.since and self.until and self.since > self.until:
            raise ValueError("since is later than until")
        return self


def of_beacon(hex_id: str) -> ColumnElement[bool]:
    """An ID that was read off a beacon may hold a position, which a site's never does."""
    ids = {hex_id}
    with suppress(BeaconTextError):
        ids.add(decode(hex_id).hex_id)
    short = {short_id(each) for each in ids}
    is_its = catalogue.c.beacon.in_(short)
    return is_its if len(hex_id) == 15 else is_its & catalogue.c.hex_id.in_(ids | short)


def conditions(search: Search) -> list[ColumnElement[bool]]:
    its = catalogue.c
    equal = ("kind", "country_code", "sender", "destination", "sit", "number", "refused")
    values = search.model_dump(mode="json", include={*equal, "direction"}, exclude_none=True)
    found = [its[name] == value for name, value in values.items()]
    if search.hex_id:
        found.append(of_beacon(search.hex_id))
    if search.vessel:
        found.append(its.vessel == plain(search.vessel))
    if search.since:
        found.append(its.time >= search.since)
    if search.until:
        found.append(its.time <= search.until)
    if any(side is not None for side in (search.south, search.north, search.west, search.east)):
        found.append(or_(*(_inside(search, its[north], its[east]) for north, east in POINTS)))
    if search.cursor:
        found.append(tuple_(*KEY) < tuple(map(int, search.cursor.split("."))))
    return [*found, its.direction.is_not(None)]


def _inside(
    area: Search, latitude: ColumnElement[float], longitude: ColumnElement[float]
) -> ColumnElement[bool]:
    """Only the sides that are given are tested, for this may run on every row."""
    tests = []
    if area.west is not None or area.east is not None:
        west = -180 if area.west is None else area.west
        east = 180 if area.east is None else area.east
        if west > east:
            tests.append(~((longitude > east) & (longitude < west)))
        elif (west == -180) == (east == 180):
            tests.append(longitude.between(west, east))
        else:  # The antimeridian has two names.
            other_name = 180 if west == -180 else -180
            tests.append(longitude.between(west, east) | (longitude == other_name))
    if area.south is not None:
        tests.append(latitude >= area.south)
    if area.north is not None:
        tests.append(latitude <= area.north)
    return and_(*tests)
