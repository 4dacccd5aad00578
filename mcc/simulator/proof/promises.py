"""What must be true once all traffic has ended. It is judged from the letters and the facts."""

from collections.abc import Iterator

from mcc.beacon import Kind
from mcc.distribution.addressing.authorities import SECURITY_AUTHORITY, SPOC, country_of
from mcc.simulator.beacons.models import Model, Role
from mcc.simulator.proof.alphabet import Letter
from mcc.simulator.proof.facts import (
    Confirmed,
    Doubted,
    Fact,
    Fault,
    Told,
    ToldInWords,
    ToldOfKnownBeacon,
)
from mcc.simulator.proof.scenes import MCCS, Scene

_MCC_OF = {region: mcc for mcc, region in MCCS.items()}


def breaches(
    scene: Scene, model: Model, letters: tuple[Letter, ...], facts: set[Fact]
) -> Iterator[str]:
    yield from (each.text for each in facts if isinstance(each, Fault))
    told = {each for each in facts if isinstance(each, Told)}
    if model.role is not Role.DISTRESS:
        knowing = sorted(it.authority for it in facts if isinstance(it, ToldOfKnownBeacon))
        leaks = (it for it in knowing if model.role is Role.TEST or it.startswith(SPOC))
        yield from (f"{it} was told of a {model.role} beacon." for it in leaks)
    if model.role is Role.SECURITY:
        yield from _ship_security(scene, letters, told)
    elif model.role is Role.DISTRESS:
        yield from _distress(scene, _believed(model, letters), told, facts)
        # Else the beacon may have two sites (A.001 4.2.1.1.4 a), or two MCCs that never meet.
        is_one_story = set(scene.maps) == {"="} and not any(each.is_damaged for each in letters)
        # With three alerts a wrong position may never reach an MCC that confirms.
        if is_one_story and len(letters) < 3 and model.kind is not Kind.ELT_DT:
            yield from _corrected(letters, told, facts)


def _matching(place: str) -> set[str]:
    return {"far"} if place == "far" else {"west", "east"}


def _confirmed(told: set[Told]) -> set[str]:
    return {each.place for each in told if each.is_confirmed and each.place}


def _believed(model: Model, letters: tuple[Letter, ...]) -> list[Letter]:
    """All but a lone burst that no other valid message corroborates (A.001 4.2.1.4)."""
    is_corroborated = len({each for each in letters if not each.is_damaged}) > 1
    is_believed = is_corroborated or model.kind is Kind.ELT_DT
    return [each for each in letters if is_believed or not each.is_lone]


def _distress(
    scene: Scene, believed: list[Letter], told: set[Told], facts: set[Fact]
) -> Iterator[str]:
    def has_reached(place: str) -> bool:
        owed = scene.responsible(place)
        return any(it.authority in owed and it.place in _matching(place) for it in told)

    if believed and not told:
        yield "The distress reached no authority."
    confirmed = _confirmed(told)
    anywhere = {each.place for each in facts if isinstance(each, Confirmed)}
    for place in sorted({place for letter in believed for place in letter.places} | confirmed):
        # A position that disagrees with a confirmed one goes to that one's authority (3.2.5).
        is_outvoted = place not in confirmed and anywhere - _matching(place)
        if not (has_reached(place) or is_outvoted or Doubted() in facts):
            yield f"The position {place} reached no authority that a map makes responsible."


def _corrected(letters: tuple[Letter, ...], told: set[Told], facts: set[Fact]) -> Iterator[str]:
    """Unless MCCs have confirmed different places."""
    right = {place for each in _confirmed(told) for place in _matching(each)}
    wrong = {place for each in letters for place in each.places} - right
    misled = {each.authority for each in told if right and each.place in wrong}
    for authority in sorted(misled - {each.authority for each in told if each.is_confirmed}):
        if ToldInWords(_MCC_OF[country_of(authority)]) not in facts:
            yield f"{authority} was left with a wrong position."


def _ship_security(scene: Scene, letters: tuple[Letter, ...], told: set[Told]) -> Iterator[str]:
    its = {each.place for each in told if each.authority == SECURITY_AUTHORITY + scene.registry}
    valid = [each for each in letters if not each.is_damaged]
    if not (its if valid else told):
        yield "The ship security alert reached no authority."
    for place in sorted({place for letter in valid for place in letter.places}):
        if its.isdisjoint(_matching(place)):
            yield f"The position {place} did not reach the flag state."
