"""Who is owed an alert, and all else that depends on the kind of beacon."""
