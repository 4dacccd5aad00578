"""Status, metrics, the log and self-monitoring."""
