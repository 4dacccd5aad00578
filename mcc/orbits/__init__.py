"""Where a satellite is, and what it sees."""
