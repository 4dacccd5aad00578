"""Second-generation beacons (C/S T.018)."""
