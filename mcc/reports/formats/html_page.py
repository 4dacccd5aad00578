"""A report as one HTML page that needs no other file."""

import base64
import io
from collections.abc import Iterable
from itertools import cycle, islice
from typing import Any, TextIO

from jinja2 import Environment, PackageLoader

from mcc.reports.formats.cells import as_text
from mcc.reports.report_parts import Cell, NotAvailable, Part, Plot, Table

MOST_ROWS = 2000
"""A browser is no place for more. The page says that the CSV has them all."""
MOST_TICKS = 24


def write_page(out: TextIO, title: str, about: str, parts: Iterable[Part]) -> None:
    environment = Environment(loader=PackageLoader("mcc.reports"), autoescape=True)
    shown = (_shown(part) for part in parts if isinstance(part, Table | Plot))
    out.writelines(
        environment.get_template("report.html").generate(title=title, about=about, parts=shown)
    )


def _shown(part: Table | Plot) -> dict[str, Any]:
    if isinstance(part, Plot):
        return {"plot": part, **_drawn(part)}
    rows = iter(part.rows)
    cells = [[(_style(cell), as_text(cell)) for cell in row] for row in islice(rows, MOST_ROWS)]
    return {"table": part, "rows": cells, "more": sum(1 for _ in rows)}


def _style(cell: Cell) -> str:
    if isinstance(cell, NotAvailable):
        return "absent"
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return "number"
    word = str(cell).lower().rstrip("+")
    return word if word in ("pass", "fail", "green", "yellow", "red") else ""


def _drawn(plot: Plot) -> dict[str, str]:
    if not any(series.y for series in plot.series):
        return {"problem": "not available: the period has no data for it"}
    try:
        from matplotlib.dates import ConciseDateFormatter
        from matplotlib.figure import Figure
    except ImportError:
        return {"problem": "not available: plots need the extra `reports` to be installed"}

    figure = Figure(figsize=(9, 3.6), layout="constrained")
    axes: Any = figure.subplots()
    if plot.style == "bars":
        _bars(axes, plot)
    else:
        line = "-" if plot.style == "lines" else ""
        for series, marker in zip(plot.series, cycle("osD^v"), strict=False):
            axes.plot(series.x, series.y, marker + line, markersize=4, label=_plain(series.label))
        if hasattr(next(series.x[0] for series in plot.series if series.x), "year"):
            dates = ConciseDateFormatter(axes.xaxis.get_major_locator())  # type: ignore[no-untyped-call]
            axes.xaxis.set_major_formatter(dates)
    for (label, value), dashes in zip(plot.limits, cycle(("--", ":", "-.")), strict=False):
        axes.axhline(value, color="0.3", linestyle=dashes, linewidth=1, label=label)
    if plot.style == "bars" and all(type(y) is int for series in plot.series for y in series.y):
        axes.locator_params(axis="y", integer=True)
    axes.set(xlabel=plot.x_label, ylabel=plot.y_label, axisbelow=True)
    axes.grid(axis="y", color="0.9")
    axes.spines[["top", "right"]].set_visible(False)
    if len(plot.series) > 1 or plot.limits:
        figure.legend(loc="outside right upper", frameon=False)
    image = io.BytesIO()
    figure.savefig(image, format="svg", metadata={"Date": None, "Creator": None})
    return {"image": base64.b64encode(image.getvalue()).decode()}


def _bars(axes: Any, plot: Plot) -> None:
    labels = list(dict.fromkeys(x for series in plot.series for x in series.x))
    width = 0.8 / len(plot.series)
    for index, series in enumerate(plot.series):
        places = [labels.index(x) - 0.4 + width * (index + 0.5) for x in series.x]
        axes.bar(places, series.y, width, label=_plain(series.label))
    ticks = range(0, len(labels), -(-len(labels) // MOST_TICKS))
    texts = [_plain(as_text(labels[tick])) for tick in ticks]
    slanted = {"rotation": 45, "ha": "right"} if sum(map(len, texts)) > 80 else {}
    axes.set_xticks(list(ticks), texts, **slanted)


def _plain(text: str) -> str:
    return text.replace("$", r"\$")  # Or matplotlib would read it as mathematics.
