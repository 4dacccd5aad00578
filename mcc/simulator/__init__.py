"""Simulated satellites, beacons and LUTs, on virtual time."""
