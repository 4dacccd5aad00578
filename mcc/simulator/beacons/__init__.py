"""Simulated beacons, and what they transmit."""
