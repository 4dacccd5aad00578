"""Studies that take minutes each, and so run only when named.

Each module has `SIZES`, which replace the default ones, and `show(run, as_json)`.
"""

from bench.extras import console, dead_destination, report

EXTRAS = {module.NAME: module for module in (dead_destination, console, report)}
