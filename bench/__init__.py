"""Speed figures, each beside a baseline from the same run. Run `python -m bench`."""
