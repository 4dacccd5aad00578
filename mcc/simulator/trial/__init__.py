"""Many beacons across the whole network, and the properties that must hold for each."""
