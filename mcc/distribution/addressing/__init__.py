"""For each authority that is owed an alert, told directly, through an MCC, or why not."""
