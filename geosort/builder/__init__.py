"""Builds the stand-in map from public data. Run `python -m geosort.builder --help`."""
