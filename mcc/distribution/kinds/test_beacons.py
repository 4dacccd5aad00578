"""Test-coded, orbitography and reference beacons (A.001 3.2.3, 3.5, 3.8.2, 4.2.10.1)."""

from functools import cache

from mcc.beacon import Beacon, Kind, short_id
from mcc.distribution.addressing.record import Obstacle
from mcc.distribution.case import Case, KindRules
from mcc.distribution.causes import Cause
from mcc.distribution.matching.matched import Matched
from mcc.distribution.owed import Filtered
from mcc.distribution.surroundings import Surroundings
from mcc.settings import Rules
from mcc.values import replace

CAUSES = (Cause.TEST_BEACON, Cause.REFERENCE_BEACON)


def is_reference_beacon(beacon: Beacon, rules: Rules) -> bool:
    if not beacon.valid:
        return False
    if beacon.kind is Kind.SYSTEM:
        return True
    listed = rules.reference_beacons
    return bool(listed) and (beacon.hex_id in listed or short_id(beacon.hex_id) in listed)


def _goes_only_on_request(beacon: Beacon, rules: Rules) -> bool:
    return (beacon.is_test and not beacon.is_rls) or is_reference_beacon(beacon, rules)


def reason_to_filter(beacon: Beacon, around: Surroundings, rules: Rules) -> Filtered | None:
    if not _goes_only_on_request(beacon, rules):
        return None
    instructions, hex_id, now = around.instructions, beacon.hex_id, around.now
    if instructions.is_forced(hex_id, now) or instructions.requesters_of_beacon(hex_id, now):
        return None
    if is_reference_beacon(beacon, rules):
        reason = "Filtered: an orbitography or reference beacon raises no alert (A.001 3.5)."
        return Filtered(Cause.REFERENCE_BEACON, reason)
    return Filtered(Cause.TEST_BEACON, "Filtered: a test-coded beacon (A.001 3.2.3).")


def restricted(kind: KindRules, beacon: Beacon, rules: Rules, *, forced: bool) -> KindRules:
    """The rules of its kind, less what a test must not do. A forced one goes as a distress."""
    if not forced and _goes_only_on_request(beacon, rules):
        return _on_request(kind)
    return _test_coded(kind, forced) if beacon.is_test else kind


def unasked(kind: KindRules) -> KindRules:
    """For an alert that is sent again, perhaps to someone who never asked for it."""
    return kind if kind.goes_unasked else _test_coded(kind, forced=False)


def _nobody(_case: Case, _matched: Matched, _of_places: tuple[str, ...]) -> tuple[str, ...]:
    return ()


@cache
def _on_request(kind: KindRules) -> KindRules:
    return replace(kind, authorities=_nobody, in_distress=False, goes_unasked=False)


@cache
def _test_coded(kind: KindRules, forced: bool) -> KindRules:
    """Unforced, it is a return link beacon, which goes to the MCCs as any other."""
    obstacle = None if forced else Obstacle.TEST_BEACON
    return replace(kind, in_distress=False, feeds_repository=False, kept_from_authorities=obstacle)
