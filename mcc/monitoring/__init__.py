"""Quality management, self-monitoring and reports, all computed from the archive."""
