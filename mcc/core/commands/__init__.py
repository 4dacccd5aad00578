"""The operator's commands. Those of one feature are in its own folder."""
