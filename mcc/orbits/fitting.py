"""Finds the mean elements with which SGP4 passes through a state vector.

The vector's own (osculating) elements will not do: taken for mean ones, they put a low satellite
hundreds of kilometres out within a day.
"""

from collections.abc import Iterator
from datetime import datetime
from math import atan, atan2, cos, dist, hypot, pi, sin, sqrt, tau

import numpy as np
from sgp4.earth_gravity import wgs72  # type: ignore[import-untyped]

from mcc.orbits.frames import StateVector, to_inertial
from mcc.orbits.orbit import Floats, Orbit, OrbitError

_ITERATIONS = 25
_EXACT_KM = 1e-4
# Near zero inclination SGP4's lunar and solar terms leave some planes out of its reach.
_WORST_PART_OF_RADIUS = 1e-3
_MU: float = wgs72.mu


def fit(earth_fixed: StateVector, epoch: datetime) -> Orbit:
    """One vector tells nothing of drag, so that is zero. Raises OrbitError."""
    wanted = to_inertial(earth_fixed, epoch)
    best, least = None, hypot(*wanted.position_km) * _WORST_PART_OF_RADIUS
    for orbit, miss in _attempts(wanted, epoch):
        if miss < least:
            best, least = orbit, miss
        if miss < _EXACT_KM:
            break
    if best is None:
        raise OrbitError("no mean elements fit it")
    return best


def _attempts(wanted: StateVector, epoch: datetime) -> Iterator[tuple[Orbit, float]]:
    """Each step corrects the mean elements by what their osculating ones miss."""
    mean = target = _equinoctial(wanted)
    for _ in range(_ITERATIONS):
        orbit = _orbit(mean, epoch)
        reached = orbit.inertial(epoch)
        drift_km = dist(reached.velocity_km_s, wanted.velocity_km_s) * 60 / orbit.radians_a_minute
        yield orbit, dist(reached.position_km, wanted.position_km) + drift_km
        step = target - _equinoctial(reached)
        step[5] = (step[5] + pi) % tau - pi
        mean = mean + step


def _equinoctial(state: StateVector) -> Floats:
    """Elements that stay defined for a circular or equatorial orbit.

    Mean motion, the eccentricity vector (2), the node vector (2) and mean longitude.
    """
    position, velocity = np.array(state.position_km), np.array(state.velocity_km_s)
    radius = hypot(*position)
    if not radius > wgs72.radiusearthkm:
        raise OrbitError("it lies within the Earth")
    inverse_axis = 2 / radius - velocity @ velocity / _MU
    momentum = np.cross(position, velocity)
    upright = hypot(*momentum) + momentum[2]
    if inverse_axis <= 0 or upright <= 0:
        raise OrbitError("it is no closed orbit")
    p, q = momentum[0] / upright, -momentum[1] / upright
    scale = 1 + p * p + q * q
    f = np.array([1 - p * p + q * q, 2 * p * q, -2 * p]) / scale
    g = np.array([2 * p * q, 1 + p * p - q * q, 2 * q]) / scale
    towards_perigee = np.cross(velocity, momentum) / _MU - position / radius
    h, k = towards_perigee @ g, towards_perigee @ f
    eccentricity, perigee = hypot(h, k), atan2(h, k)
    if eccentricity >= 1 or (1 - eccentricity) / inverse_axis < wgs72.radiusearthkm:
        raise OrbitError("its path meets the Earth")
    true = atan2(position @ g, position @ f) - perigee
    eccentric = atan2(sqrt(1 - eccentricity**2) * sin(true), eccentricity + cos(true))
    longitude = perigee + eccentric - eccentricity * sin(eccentric)
    return np.array([60 * sqrt(_MU * inverse_axis**3), h, k, p, q, longitude])


def _orbit(equinoctial: Floats, epoch: datetime) -> Orbit:
    motion, h, k, p, q, longitude = map(float, equinoctial)
    node, perigee = atan2(p, q), atan2(h, k)
    angles = node % tau, (perigee - node) % tau, (longitude - perigee) % tau
    return Orbit(epoch, motion, hypot(h, k), 2 * atan(hypot(p, q)), *angles)
