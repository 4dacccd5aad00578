"""Periodic work: pruning, the clock, free space and the daily QMS figures."""
