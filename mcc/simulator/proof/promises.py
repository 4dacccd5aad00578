"""What must be true once all traffic has ended. It is judged from the letters and the facts."""

from collections.abc import Iterator

from mcc.beacon import Kind
from mcc.distribution.addressing.authorities import SECURITY_AUTHORITY, SPOC, country_of
from mcc.simulator.models import Model, Role
from mcc.simulator.proof.alphabet import Letter
from mcc.simulator.proof.facts import Doubted, Fact, Fault, Told, ToldInWords
from mcc.simulator.proof.scenes import MCCS, Scene

_MCC_OF = {region: mcc for mcc, region in MCCS.items()}


def breaches(
    scene: Scene, model: Model, letters: tuple[Letter, ...], facts: set[Fact]
) -> Iterator[str]:
    yield from (each.text for each in facts if isinstance(each, Fault))
    told = sorted((each for each in facts if isinstance(each, Told)), key=repr)
    if model.role is Role.TEST:
        yield from (f"{it.authority} was told of a test." for it in told if it.is_identified)
    elif model.role is Role.SECURITY:
        yield from _ship_security(scene, letters, told)
    else:
        alerted = [each for each in told if not each.is_nocr]
        yield from _distress(scene, _believed(model, letters), alerted, Doubted() in facts)
        # Else the beacon may have two sites (A.001 4.2.1.1.4 a), or two MCCs that never meet.
        is_one_story = set(scene.maps) == {"="} and not any(each.is_damaged for each in letters)
        if is_one_story and model.kind is not Kind.ELT_DT:
            yield from _corrected(letters, alerted, facts)


def _matching(place: str) -> set[str]:
    return {"far"} if place == "far" else {"west", "east"}


def _believed(model: Model, letters: tuple[Letter, ...]) -> list[Letter]:
    """All but a lone burst that no other valid message corroborates (A.001 4.2.1.4)."""
    is_corroborated = len({each for each in letters if not each.is_damaged}) > 1
    is_believed = is_corroborated or model.kind is Kind.ELT_DT
    return [each for each in letters if is_believed or not each.is_lone]


def _distress(
    scene: Scene, believed: list[Letter], alerted: list[Told], is_doubted: bool
) -> Iterator[str]:
    def has_reached(place: str) -> bool:
        owed = scene.responsible(place)
        return any(it.authority in owed and it.places & _matching(place) for it in alerted)

    if believed and not alerted:
        yield "The distress reached no authority."
    confirmed = {each.confirmed for each in alerted if each.confirmed}
    for place in sorted({place for letter in believed for place in letter.places} | confirmed):
        # A position that disagrees with a confirmed one goes to that one's authority (3.2.5).
        is_outvoted = place not in confirmed and confirmed - _matching(place)
        if not (has_reached(place) or is_outvoted or is_doubted):
            yield f"The position {place} reached no authority that a map makes responsible."


def _corrected(letters: tuple[Letter, ...], alerted: list[Told], facts: set[Fact]) -> Iterator[str]:
    """Unless MCCs have confirmed different places."""
    confirmed = [_matching(each.confirmed) for each in alerted if each.confirmed]
    if not confirmed or any(each != confirmed[0] for each in confirmed):
        return
    right, wrong = confirmed[0], {place for each in letters for place in each.places} - confirmed[0]
    # With three alerts, one that has only a wrong place may never reach an MCC that confirms.
    if len(letters) > 2:
        for each in letters:
            wrong -= set() if right.intersection(each.places) else set(each.places)
    misled = {each.authority for each in alerted if each.places & wrong}
    for authority in sorted(misled - {each.authority for each in alerted if each.confirmed}):
        if ToldInWords(_MCC_OF[country_of(authority)]) not in facts:
            yield f"{authority} was left with a wrong position."


def _ship_security(scene: Scene, letters: tuple[Letter, ...], told: list[Told]) -> Iterator[str]:
    for each in told:
        if each.authority.startswith(SPOC) and each.is_identified:
            yield f"{each.authority} was told of a ship security alert."
    its = [each for each in told if each.authority == SECURITY_AUTHORITY + scene.registry]
    valid = [each for each in letters if not each.is_damaged]
    if not (its if valid else told):
        yield "The ship security alert reached no authority."
    for place in sorted({place for letter in valid for place in letter.places}):
        if not any(each.places & _matching(place) for each in its):
            yield f"The position {place} did not reach the flag state."
