"""Simulated LUTs: from a burst to SIT text."""
