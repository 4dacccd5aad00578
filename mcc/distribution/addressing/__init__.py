"""For each authority that is owed an alert: told directly, sent through an MCC, or why not."""
