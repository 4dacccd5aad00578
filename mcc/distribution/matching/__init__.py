"""Whether an alert says anything new, by A.001's words and tables."""
