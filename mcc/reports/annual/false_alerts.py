"""Activations by outcome, and the three false alert rates (A.003 6.5, Annex A 2.1 and 2.4)."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from mcc.reports.annual.ledger import Tally
from mcc.reports.annual.population import Census, Count, percent, total
from mcc.reports.report_parts import Cell, NotAvailable, Part, Plot, Series, Table

TYPES = ("EPIRB", "ELT", "PLB")
OPERATIONAL = {
    "mishandling": "Beacon mishandling",
    "malfunction": "Beacon malfunction",
    "mounting-failure": "Mounting failure",
    "environment": "Environmental conditions",
    "maintenance": "Maintenance activations",
    "voluntary": "Voluntary activations",
    "unknown": "Unknown",
}
FALSE = ("processing-anomaly", *OPERATIONAL)
UNDETERMINED = ("undetermined", None)
NOT_DISTRESS = (*FALSE, *UNDETERMINED)
ANY = ("distress", *NOT_DISTRESS)

NO_OUTCOMES = NotAvailable("no outcome is recorded")

_CLASSES: dict[str, Collection[str | None]] = {
    "Distress alerts": ("distress",),
    "False alerts": FALSE,
    "False: unfiltered processing anomalies": ("processing-anomaly",),
    "False: operational": OPERATIONAL,
    **{f"Operational: {name.lower()}": (cause,) for cause, name in OPERATIONAL.items()},
    "Undetermined": UNDETERMINED,
    "Undetermined: no outcome recorded": (None,),
    "Total": ANY,
}


def parts(tally: Tally, census: Census) -> Iterator[Part]:
    reported = Counter({each: count for each, count in tally.items() if each.reported})
    yield Table(
        "activations",
        "2.1 Beacon activations reported to RCCs and SPOCs",
        ("Classification", *TYPES, "Other", "Total"),
        (_class_row(reported, name, classes) for name, classes in _CLASSES.items()),
        "Other is ship security beacons, and those whose type cannot be read.",
    )
    names = {"distress": "Distress", "processing-anomaly": "Processing anomaly", **OPERATIONAL}
    bars: dict[str, Collection[str | None]] = {name: (key,) for key, name in names.items()}
    bars["Undetermined"] = UNDETERMINED
    series = [
        Series(kind, list(bars), [_sum(reported, classes, kind) for classes in bars.values()])
        for kind in TYPES
        if reported
    ]
    yield Plot("Reported activations by outcome", "", "Activations", series)
    yield Table(
        "false-by-population",
        "2.4.1 False alert rate by beacon population",
        ("Beacon type", "False and undetermined", "Estimated beacons", "Rate (%)"),
        _population_rows(tally, census),
        "Activations with this country's codes anywhere, as far as this MCC was told of them.",
    )
    false, alerts = _count(reported, NOT_DISTRESS), reported.total()
    yield Table(
        "false-by-alerts",
        "2.4.2.1 False alert rate by alerts sent to RCCs and SPOCs",
        ("False and undetermined", "Alerts", "Rate (%)"),
        [(false, alerts, percent(false, alerts, "no alert was sent"))],
        "An activation with no outcome recorded counts as undetermined.",
    )
    yield Table(
        "false-by-model",
        "2.4.3 False alert rate by beacon model",
        ("Model", "TAC", "Type", "Activation", "Estimated beacons", "False alerts", "Rate (%)"),
        _model_rows(reported, census),
        "The models named in record-outcome or record-population.",
    )


def _sum(tally: Tally, classes: Collection[str | None], kind: str | None = None) -> int:
    return sum(
        count
        for each, count in tally.items()
        if each.classed_as in classes and kind in (None, each.beacon_type)
    )


def _lacks_outcomes(tally: Tally) -> bool:
    return bool(tally) and not any(each.classed_as for each in tally)


def _count(tally: Tally, classes: Collection[str | None], kind: str | None = None) -> Count:
    return NO_OUTCOMES if _lacks_outcomes(tally) else _sum(tally, classes, kind)


def _class_row(reported: Tally, name: str, classes: Collection[str | None]) -> Sequence[Cell]:
    if _lacks_outcomes(reported) and None not in classes:
        return name, *[NO_OUTCOMES] * (len(TYPES) + 2)
    by_type, whole = [_sum(reported, classes, kind) for kind in TYPES], _sum(reported, classes)
    return name, *by_type, whole - sum(by_type), whole


def _population_rows(tally: Tally, census: Census) -> Iterator[Sequence[Cell]]:
    # An uncorroborated burst that no rescue centre heard of was no alert.
    own = Counter(
        {e: n for e, n in tally.items() if e.own and (e.reported or not e.uncorroborated)}
    )
    rows = {kind: (_count(own, NOT_DISTRESS, kind), census.population(kind)) for kind in TYPES}
    rows["Total"] = total(r[0] for r in rows.values()), total(r[1] for r in rows.values())
    for name, (false, beacons) in rows.items():
        yield name, false, beacons, percent(false, beacons, "no beacons")


def _model_rows(reported: Tally, census: Census) -> Iterator[Sequence[Cell]]:
    counts: Counter[tuple[str, str, str]] = Counter()
    for each, count in reported.items():
        if each.model and each.classed_as in FALSE:
            counts[each.model, each.beacon_type, each.method] += count
    for key in sorted({*counts, *census.models}):
        given = census.models.get(key)
        beacons = given.beacons if given else NotAvailable("no population is recorded")
        false = NO_OUTCOMES if _lacks_outcomes(reported) else counts[key]
        tac = given.tac if given else None
        yield key[0], tac, *key[1:], beacons, false, percent(false, beacons, "no beacons")
