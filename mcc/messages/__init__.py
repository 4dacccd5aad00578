"""SIT fields to an alert, and a ruling to SIT text."""
