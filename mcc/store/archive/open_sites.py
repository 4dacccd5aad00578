"""The open sites, by urgency. Only those that have changed since the last look are read."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cached_property

from pydantic import TypeAdapter, ValidationError
from sqlalchemy import Connection, func, select

from mcc.beacon import BeaconTextError, Kind, decode, short_id
from mcc.core.alerts.observing import vessel_of
from mcc.distribution.addressing.record import Addressee
from mcc.distribution.alert import Doa, Doppler, Encoded
from mcc.distribution.geometry import Position
from mcc.distribution.site import CONFIRMED_STATUS, Tracking
from mcc.messages.sit_numbers import RESCUE_CENTRE_SIT
from mcc.store.archive.records import OpenSite, OpenSites, Point, SiteState
from mcc.store.schema import catalogue, sites

KEYS_A_QUERY = 500
_MISMATCH_STATUS = 4
_STATE_URGENCY = {"tracking": 50, "conflict": 40, "confirmed": 30, "unconfirmed": 20}
_TOLD_AN_AUTHORITY = (catalogue.c.sit == RESCUE_CENTRE_SIT) & (catalogue.c.direction == "out")


@dataclass(frozen=True, slots=True)
class _Stored:
    """The part of a `Site` that is shown. The rest takes longer to read."""

    hex_id: str
    reference: int
    opened: datetime
    last_detected: datetime
    valid_message: str | None = None
    status: int = 0
    dopplers: tuple[Doppler, ...] = ()
    doas: tuple[Doa, ...] = ()
    encoded: tuple[Encoded, ...] = ()
    confirmed: Position | None = None
    tracking: Tracking | None = None
    cancelled_from: datetime | None = None
    recipients: tuple[str, ...] = ()
    addressed: tuple[Addressee, ...] = ()


_STORED = TypeAdapter(_Stored)


@dataclass(frozen=True)
class Summary:
    site: OpenSite
    """Less what its beacon message says, which is decoded only for the sites that are shown."""
    confirmed: Point | None
    beacon_message: str | None

    @cached_property
    def shown(self) -> OpenSite:
        try:
            beacon = decode(self.beacon_message or "")
        except BeaconTextError:
            return self.site
        kind, vessel = beacon.kind.value, vessel_of(beacon)
        return replace(self.site, kind=kind, country_code=beacon.country_code, vessel=vessel)


class Watch:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._known: dict[str, tuple[datetime, Summary | None]] = {}
        self._last_id: int | None = None

    def open_sites(
        self, connection: Connection, now: datetime, reset_hours: float, limit: int
    ) -> OpenSites:
        since = now - timedelta(hours=reset_hours)
        with self._lock:
            self._refresh(connection, since)
            found = [its for _, its in self._known.values() if its]
        found = [its for its in found if its.site.last_detected >= since]
        found.sort(key=lambda its: (its.site.urgency, its.site.reference), reverse=True)
        return OpenSites(len(found), tuple(its.shown for its in found[: max(limit, 0)]))

    def _refresh(self, connection: Connection, since: datetime) -> None:
        last_id = connection.scalar(select(func.max(catalogue.c.inbox_id))) or 0
        told: set[str] = set()
        if self._last_id is not None:  # An authority may be told of a site that does not change.
            lately = _TOLD_AN_AUTHORITY & (catalogue.c.inbox_id > self._last_id)
            told.update(connection.scalars(select(catalogue.c.beacon).where(lately)))
        recent = select(sites.c.key, sites.c.changed_at).where(sites.c.changed_at >= since)
        times = {row[0]: row[1] for row in connection.execute(recent)}
        known = {
            key: its
            for key, its in self._known.items()
            if times.get(key) == its[0] and short_id(key) not in told
        }
        stale = [key for key in times if key not in known]
        for start in range(0, len(stale), KEYS_A_QUERY):
            keys = stale[start : start + KEYS_A_QUERY]
            read = summaries(connection, keys)
            known.update((key, (times[key], read.get(key))) for key in keys)
        self._known, self._last_id = known, last_id


def summaries(connection: Connection, keys: Sequence[str]) -> dict[str, Summary]:
    stored = connection.execute(select(sites.c.key, sites.c.value).where(sites.c.key.in_(keys)))
    values = stored.all()
    notable = select(catalogue.c.site, _TOLD_AN_AUTHORITY, catalogue.c.conflict).where(
        catalogue.c.beacon.in_({short_id(key) for key in keys}),
        _TOLD_AN_AUTHORITY | catalogue.c.conflict,
    )
    marks = connection.execute(notable).all()
    ours = {reference for reference, was_told, _ in marks if was_told}
    conflicts = {reference for reference, _, conflict in marks if conflict}
    found = {}
    for key, value in values:
        try:
            site = _STORED.validate_json(value)
        except ValidationError:
            continue  # The daemon raises `site_unreadable` when it meets it.
        found[key] = _summary(site, site.reference in ours, site.reference in conflicts)
    return found


def _summary(site: _Stored, ours: bool, conflict: bool) -> Summary:
    state, position = _state(site, conflict), _best_position(site)
    urgency = _STATE_URGENCY.get(state, 10) + (200 if ours else 100 if site.recipients else 0)
    row = OpenSite(
        reference=site.reference,
        hex_id=site.hex_id,
        kind=Kind.UNKNOWN.value,
        country_code=None,
        vessel=None,
        status=f"Sw{site.status}",
        state=state,
        ours=ours,
        urgency=0 if state == "cancelled" else urgency,
        opened=site.opened,
        last_detected=site.last_detected,
        position=Point(*position) if position else None,
        recipients=site.recipients,
        addressed=site.addressed,
    )
    return Summary(row, Point(*site.confirmed) if site.confirmed else None, site.valid_message)


def _state(site: _Stored, conflict: bool) -> SiteState:
    if site.cancelled_from:
        return "cancelled"
    if site.tracking:
        return "tracking"
    if site.status >= CONFIRMED_STATUS:
        return "confirmed"
    if conflict or site.status == _MISMATCH_STATUS:
        return "conflict"
    return "unconfirmed" if site.status > 1 else "unlocated"


def _best_position(site: _Stored) -> Position | None:
    """The confirmed one, or the latest. Of those of one time, the beacon's own comes first."""
    if site.confirmed and not site.tracking:
        return site.confirmed
    timed = [
        *((each.time, each.position) for each in site.encoded),
        *((each.last, each.position) for each in site.doas),
        *((each.tca, each.b if each.image == each.a else each.a) for each in site.dopplers),
    ]
    return max(timed, key=lambda each: each[0])[1] if timed else None
