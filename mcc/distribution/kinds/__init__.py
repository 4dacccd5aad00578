"""The rules that depend on the kind of beacon, one file for each kind."""
