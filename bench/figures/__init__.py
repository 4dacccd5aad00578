"""One module a figure. Each has a `FIGURE`."""

from bench.figures import (
    archive,
    backlog,
    core,
    daemon,
    decode,
    history,
    memory,
    month,
    mqtt,
    mqtt_latency,
    open_sites,
    start,
)

_IN_ORDER = (
    *(decode, core, daemon, mqtt, mqtt_latency),
    *(backlog, open_sites, archive, history, memory, month, start),
)

FIGURES = {module.FIGURE.name: module.FIGURE for module in _IN_ORDER}
