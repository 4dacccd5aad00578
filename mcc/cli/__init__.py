"""The `mcc` command: one file for each subcommand."""
