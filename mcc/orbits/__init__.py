"""Where a satellite is, by SGP4. Kilometres, seconds and UTC; no clock."""

from mcc.orbits.fitting import fit
from mcc.orbits.frames import StateVector, Vector
from mcc.orbits.orbit import Orbit, OrbitError
from mcc.orbits.visibility import Observer

__all__ = ["Observer", "Orbit", "OrbitError", "StateVector", "Vector", "fit"]
