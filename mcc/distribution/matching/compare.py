"""Position matching (A.001 4.2.2) and beacon events (4.2.5.4.1: SBE, DBE)."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

from mcc.distribution.alert import Alert, Computed, Detection, Doa, Doppler, Encoded
from mcc.distribution.geometry import Position, distance_km
from mcc.settings import Rules

# A transmit time has no seconds, and in a replay it is the clock.
CLOCK_TOLERANCE = timedelta(minutes=1)


class Pair(NamedTuple):
    """Two positions that were compared. Pairs sort by distance."""

    km: float
    matches: bool
    one: Position
    other: Position


def nearest(ones: Iterable[Position], other: Position, limit_km: float) -> Pair:
    km, one = min((distance_km(one, other), one) for one in ones)
    return Pair(km, km <= limit_km, one, other)


def best(pairs: Iterable[Pair]) -> Pair | None:
    """The closest match (4.2.2 h), or else the closest miss."""
    return min(pairs, key=lambda pair: (not pair.matches, pair.km), default=None)


def encoded_limit_km(computed: Computed, rules: Rules) -> float:
    if isinstance(computed, Doppler):
        return rules.doppler_encoded_match_km
    return rules.doa_encoded_match_km


def computed_limit_km(one: Computed, other: Computed, rules: Rules) -> float:
    if type(one) is not type(other):
        return rules.doa_doppler_match_km
    return rules.doppler_doppler_match_km if isinstance(one, Doppler) else rules.doa_doa_match_km


def to_encoded(computed: Computed, encoded: Encoded, rules: Rules) -> Pair:
    return nearest(computed.positions, encoded.position, encoded_limit_km(computed, rules))


def to_computed(new: Computed, old: Computed, rules: Rules) -> Pair:
    limit_km = computed_limit_km(new, old, rules)
    return min(nearest(new.positions, position, limit_km) for position in old.positions)


def to_confirmed(new: Computed, confirmed: Position, rules: Rules) -> Pair:
    return nearest(new.positions, confirmed, computed_limit_km(new, new, rules))


def near_reference(alert: Alert, confirmed: Position, rules: Rules) -> tuple[Position, ...]:
    """Those of the alert's positions that match the confirmed one."""
    computed, encoded = alert.computed, alert.encoded
    limit_km = computed_limit_km(computed, computed, rules) if computed else 0
    limits = [(at, limit_km) for at in computed.positions] if computed else []
    limits += [(encoded.position, rules.doa_encoded_match_km)] if encoded else []
    return tuple(at for at, limit_km in limits if distance_km(at, confirmed) <= limit_km)


def each_side_matches(new: Doppler, old: Doppler, rules: Rules) -> bool:
    """The test for a repeat of one beacon event (3.2.3.2.1)."""
    limit_km = rules.doppler_doppler_match_km
    return all(nearest(old.positions, side, limit_km).matches for side in new.positions)


def both_pairs_match(new: Doppler, old: Doppler, rules: Rules) -> bool:
    """The test for an unresolved Doppler match between two passes (4.2.2 i)."""
    limit_km = rules.doppler_doppler_match_km
    return any(
        distance_km(new.a, first) <= limit_km and distance_km(new.b, second) <= limit_km
        for first, second in ((old.a, old.b), (old.b, old.a))
    )


def seconds_between(earlier: datetime, later: datetime) -> float:
    return (later - earlier).total_seconds()


def within_minutes(one: datetime, other: datetime, minutes: float) -> bool:
    return abs(seconds_between(one, other)) <= minutes * 60


def same_event(new: Doppler, old: Doppler, rules: Rules) -> bool:
    return new.spacecraft == old.spacecraft and within_minutes(
        new.tca, old.tca, rules.same_event_minutes
    )


def dependent_event(new: Doa | Detection, old: Doa | Detection, rules: Rules) -> bool:
    """DBE before confirmation."""
    if new.satellites <= old.satellites or new.satellites >= old.satellites:
        return within_minutes(new.last, old.last, rules.dependent_event_minutes)
    return (
        seconds_between(new.first, old.first) <= rules.dependent_overlap_seconds
        and seconds_between(old.last, new.last) <= rules.dependent_overlap_seconds
    )
