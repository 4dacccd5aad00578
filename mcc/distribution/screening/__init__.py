"""Which alerts and positions can be used, and whose beacon it is."""
