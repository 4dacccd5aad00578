"""First-generation beacons (C/S T.001)."""
