"""The one shape of every figure, and of its result."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import median
from typing import Literal

from bench.readings import Pair, Reading
from bench.run import Run


@dataclass(frozen=True, slots=True)
class Target:
    relation: Literal[">=", "<=", "<"]
    limit: float
    unit: str = "x"
    """`x` bounds the ratio to the baseline. Any other bounds the figure itself."""

    def __str__(self) -> str:
        return f"{self.relation} {self.limit:g} {self.unit}"

    def is_met(self, value: float, baseline: float) -> bool:
        found = value / baseline if self.unit == "x" else value
        if self.relation == "<":
            return found < self.limit
        return found >= self.limit if self.relation == ">=" else found <= self.limit


FLAT_COST = Target("<=", 1.25)
"""For ten times as much of anything."""


@dataclass(frozen=True, slots=True)
class Figure:
    name: str
    unit: str
    against: str
    """What the baseline is."""
    target: Target
    measure: Callable[[Run], Pair]
    """One round. Raises `LostWorkError` or `CannotMeasureError`."""
    once: bool = False
    """It does not depend on the machine's speed, so one round is enough."""


@dataclass(frozen=True, slots=True)
class Result:
    """Medians of the rounds."""

    figure: str
    unit: str
    value: float
    baseline: float
    against: str
    ratio: float
    target: str
    holds: bool
    rounds: list[float]
    baseline_rounds: list[float]
    processor_ms: float | None
    baseline_processor_ms: float | None
    inputs: int
    """Of all rounds together, as are the outputs."""
    outputs: int

    @classmethod
    def of(cls, figure: Figure, pairs: Sequence[Pair]) -> "Result":
        own, others = [each.subject for each in pairs], [each.baseline for each in pairs]
        value, baseline = (median(each.value for each in side) for side in (own, others))
        return cls(
            figure=figure.name,
            unit=figure.unit,
            value=_rounded(value),
            baseline=_rounded(baseline),
            against=figure.against,
            ratio=_rounded(value / baseline),
            target=str(figure.target),
            holds=figure.target.is_met(value, baseline),
            rounds=[_rounded(each.value) for each in own],
            baseline_rounds=[_rounded(each.value) for each in others],
            processor_ms=_processor_ms(own),
            baseline_processor_ms=_processor_ms(others),
            inputs=sum(each.inputs for each in own),
            outputs=sum(each.outputs for each in own),
        )


def _rounded(number: float) -> float:
    return float(f"{number:.3g}")


def _processor_ms(readings: Sequence[Reading]) -> float | None:
    known = [each.processor_ms for each in readings if each.processor_ms is not None]
    return _rounded(median(known)) if known else None
