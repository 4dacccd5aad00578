"""Results as a table."""

from collections.abc import Sequence

from bench.figure import Result

_HEADINGS = (
    *("figure", "measured", "range", "baseline", "", "ratio", "target", "holds"),
    *("CPU ms", "in", "out"),
)
_TO_THE_LEFT = ("figure", "", "target", "holds")


def table(results: Sequence[Result]) -> str:
    rows = [_HEADINGS, *map(_cells, results)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    sides = [str.ljust if heading in _TO_THE_LEFT else str.rjust for heading in _HEADINGS]
    return "\n".join(
        "  ".join(pad(cell, width) for pad, cell, width in zip(sides, row, widths, strict=True))
        for row in rows
    )


def _cells(result: Result) -> tuple[str, ...]:
    used = result.processor_ms, result.baseline_processor_ms
    return (
        result.figure,
        f"{result.value:g} {result.unit}",
        f"{min(result.rounds):g}-{max(result.rounds):g}" if len(result.rounds) > 1 else "",
        f"{result.baseline:g}",
        result.against,
        f"{result.ratio:g}",
        result.target,
        "yes" if result.holds else "NO",
        "" if None in used else "{:g} : {:g}".format(*used),
        str(result.inputs),
        str(result.outputs),
    )
