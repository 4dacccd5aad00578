"""SIT fields to an alert, and an alert to SIT text."""
