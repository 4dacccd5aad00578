"""Takes in orbit vectors and two-line elements (A.003 3.1.1.5, Table C.1; A.001 3.6.5)."""

from collections.abc import Iterable, Mapping
from datetime import timedelta
from math import dist, inf

from mcc.core.system import satellite_names
from mcc.core.system.satellite_names import LEOLUT, lut_kind, lut_kind_of_orbit
from mcc.core.system.satellite_records import LEOSAR, MANOEUVRES, ORBITS, SATELLITE_LISTS
from mcc.core.system.weighing import Intake, excess, joined
from mcc.core.turn import Turn
from mcc.orbits import Orbit, OrbitError, StateVector, fit
from sid_formats import ElementSet, parse_time

_MOST_NAMED = 10


def take_vectors(
    intake: Intake, records: Iterable[Mapping[str, str]], *, after_manoeuvre: bool
) -> None:
    orbits = []
    for record in records:
        satellite = int(record["spacecraft"])
        intake.lut_kinds.add(lut_kind(satellite))
        x, y, z = (float(record[axis]) for axis in "xyz")
        vx, vy, vz = (float(record[f"{axis}_velocity"]) for axis in "xyz")
        vector = StateVector((x, y, z), (vx, vy, vz))
        try:
            orbit = fit(vector, parse_time(record["epoch"], intake.turn.now))
        except ValueError as error:
            intake.anomaly(f"An orbit vector of satellite {satellite:03} is not used: {error}.")
        else:
            orbits.append((satellite, orbit, vector))
    for satellite, orbit, vector in sorted(orbits, key=lambda each: each[1].epoch):
        _take(intake, satellite, orbit, vector, after_manoeuvre=after_manoeuvre)


def take_element_sets(intake: Intake, sets: Iterable[ElementSet], *, force: bool = False) -> None:
    orbits, unknown = [], []
    for elements in sets:
        satellite = satellite_names.of_element_set(elements, intake.turn.centre.settings)
        try:
            orbit = Orbit.from_two_lines(elements.first, elements.second)
        except OrbitError as error:
            intake.anomaly(f"The elements of NORAD {elements.catalogue_number} fail: {error}.")
            continue
        intake.lut_kinds.add(lut_kind(satellite) if satellite else lut_kind_of_orbit(orbit))
        if satellite:
            orbits.append((satellite, orbit))
        else:
            unknown.append(str(elements.catalogue_number))
    for satellite, orbit in sorted(orbits, key=lambda each: each[1].epoch):
        _take(intake, satellite, orbit, orbit.earth_fixed(orbit.epoch), force=force)
    if unknown:
        listed = ", ".join(unknown[:_MOST_NAMED]) + (" and more" if unknown[_MOST_NAMED:] else "")
        intake.warnings.append(f"No satellite is known for NORAD {listed}: see space.norad.")


def _take(
    intake: Intake,
    satellite: int,
    orbit: Orbit,
    vector: StateVector,
    *,
    after_manoeuvre: bool = False,
    force: bool = False,
) -> None:
    turn = intake.turn
    is_low = lut_kind(satellite) == LEOLUT
    if is_low != (lut_kind_of_orbit(orbit) == LEOLUT):
        height = "high" if is_low else "low"
        intake.anomaly(f"An orbit is too {height} for satellite {satellite:03}, and is not used.")
        return

    def disagreement(previous: Orbit) -> str | None:
        km, m_s = _limits(turn, satellite, previous, orbit, after_manoeuvre)
        try:
            position, velocity = previous.earth_fixed(orbit.epoch)
        except OrbitError as error:
            return f"the previous orbit does not reach that time ({error})"
        return joined(
            excess("position", dist(position, vector.position_km), km, "km"),
            excess("velocity", 1000 * dist(velocity, vector.velocity_km_s), m_s, "m/s"),
        )

    if force:
        intake.accept(ORBITS, satellite, orbit)
    else:
        max_age = timedelta(turn.centre.settings.space.orbit_max_age_days)
        intake.weigh(
            ORBITS, satellite, orbit, what="orbit", max_age=max_age, disagreement=disagreement
        )
    listed = turn.state.get(SATELLITE_LISTS, LEOSAR) or ()
    if is_low and satellite not in listed and satellite in intake.accepted:
        turn.state.put(SATELLITE_LISTS, LEOSAR, tuple(sorted((*listed, satellite))))


def _limits(
    turn: Turn, satellite: int, previous: Orbit, new: Orbit, after_manoeuvre: bool
) -> tuple[float, float]:
    """In km and m/s."""
    space = turn.centre.settings.space
    manoeuvres = turn.state.get(MANOEUVRES, str(satellite)) or ()
    if lut_kind(satellite) == LEOLUT:
        km, m_s = space.orbit_position_km, space.orbit_velocity_m_s
    elif any(each.lies_between(previous.epoch, new.epoch) for each in manoeuvres):
        km, m_s = space.high_orbit_manoeuvred_km, inf
    else:
        km, m_s = space.high_orbit_position_km, inf
    for each in manoeuvres if after_manoeuvre else ():
        if each.is_recent(turn.now) and each.position_change_km is not None:
            # A.001 3.6.5 a. The notice states no tolerance for velocity.
            km, m_s = max(km, each.position_change_km), inf
    return km, m_s
