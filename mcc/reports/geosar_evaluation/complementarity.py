"""O-2: what GEOSAR and LEOSAR each detect of the beacons with this MCC's country codes."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from mcc.reports.geosar_evaluation.gathering import Activation
from mcc.reports.geosar_evaluation.in_view import Coverage
from mcc.reports.geosar_evaluation.statistics import ALL, Key, in_order, keys, label, percent
from mcc.reports.report_parts import Cell, NotAvailable, Part, Plot, Series, Table

BAND_DEGREES = 15


class Complementarity:
    def __init__(self, coverage: Coverage) -> None:
        self._coverage = coverage
        self._counts: dict[Key, Counter[str]] = defaultdict(Counter)
        self._geoluts: set[tuple[int, str]] = set()
        self._missed: Counter[tuple[int, int]] = Counter()
        """By the southern and western edge of the band."""
        self._places: dict[bool, set[tuple[int, int]]] = {True: set(), False: set()}
        """By whether GEOSAR detected it: whole degrees east and north, to bound the plot."""

    def add(self, activation: Activation) -> None:
        position = activation.confirmed
        self._geoluts |= activation.geoluts
        kind = "NGOA" if activation.leosar is None else "NGLA" if position else "unconfirmed"
        for satellite in activation.geosar:
            for key in keys(satellite, activation.first.received):
                self._counts[key].update(("NGASA", kind))
        if position is None:
            return
        seeing = self._coverage.seeing(position)
        for satellite in {*seeing, None} - set(activation.geosar) if seeing else ():
            for key in keys(satellite, activation.first.received):
                self._counts[key]["NLOA"] += 1
        detected = bool(activation.geosar)
        self._places[detected].add((round(position.longitude), round(position.latitude)))
        if not detected:
            south, west = min(position.latitude, 89), (position.longitude + 180) % 360 - 180
            self._missed[_band(south), _band(west)] += 1

    def parts(self) -> Iterator[Part]:
        yield Table(
            "o2-summary",
            "O-2: complementarity and effectiveness of GEOSAR and LEOSAR",
            (
                "Satellite",
                "Month",
                "NGASA",
                "NGOA",
                "NGLA",
                "LEOSAR unconfirmed",
                "NLOA",
                "GEOSAR effectiveness (%)",
                "GEOSAR unique (%)",
                "LEOSAR unique (%)",
            ),
            [self._summary(key) for key in in_order(self._counts)],
            "GEOSAR detected NGASA: NGOA without LEOSAR, NGLA with a confirmed LEOSAR position, and"
            " the rest with an unconfirmed LEOSAR alert. It missed NLOA, which LEOSAR confirmed"
            " within the footprint. The percentages are of NGASA + NLOA.",
        )
        yield Table(
            "o2-missed",
            "O-2: confirmed LEOSAR alerts that GEOSAR did not detect, by 15° band",
            ("Latitude", "Longitude", "Alerts"),
            [(*map(_span, bands), count) for bands, count in sorted(self._missed.items())],
            "Within a footprint or not.",
        )
        for axis, name in enumerate(("Latitude", "Longitude")):
            if self._missed:
                yield self._missed_by(axis, name)
        names = {True: "Also GEOSAR", False: "LEOSAR only"}
        places = {names[key]: sorted(each) for key, each in self._places.items()}
        yield Plot(
            "O-2: confirmed Doppler positions, to the degree",
            "Longitude (° east)",
            "Latitude (° north)",
            [Series(name, [x for x, _ in at], [y for _, y in at]) for name, at in places.items()],
            "points",
        )

    def listing(self, activations: Iterable[Activation]) -> Table:
        geoluts = sorted(self._geoluts)
        return Table(
            "o2-alerts",
            "O-2: each alert, and the satellites (GEOLUTs) that detected it",
            (
                "HEX ID",
                "DATE & TIME",
                "LATITUDE",
                "LONGITUDE",
                *tuple(f"{label(satellite)}({lut})" for satellite, lut in geoluts),
                "LEOSAR",
                "LEOSAR Confirmed",
            ),
            (_listed(each, geoluts) for each in activations if each.geosar or each.leosar),
        )

    def _summary(self, key: Key) -> tuple[Cell, ...]:
        counts = self._counts[key]
        heard: tuple[Cell, ...] = (
            *key,
            *(counts[name] for name in ("NGASA", "NGOA", "NGLA", "unconfirmed")),
        )
        needed = {number for number, _ in self._geoluts if key[0] in (ALL, label(number))}
        if needed - self._coverage.placed or not self._coverage.placed:
            return *heard, *[NotAvailable("a satellite's longitude is not set")] * 4
        total = counts["NGASA"] + counts["NLOA"]
        shares = counts["NGOA"] + counts["NGLA"], counts["NGOA"], counts["NLOA"]
        return *heard, counts["NLOA"], *(percent(each, total, "no alerts") for each in shares)

    def _missed_by(self, axis: int, name: str) -> Plot:
        counts: Counter[int] = Counter()
        for bands, count in self._missed.items():
            counts[bands[axis]] += count
        end = (90, 180)[axis]
        edges = range(-end, end, BAND_DEGREES)
        series = Series(ALL, [_span(edge) for edge in edges], [counts[edge] for edge in edges])
        title = f"O-2: alerts that GEOSAR did not detect, by {name.lower()}"
        return Plot(title, f"{name} (°)", "Alerts", [series])


def _band(degrees: float) -> int:
    return int(degrees // BAND_DEGREES) * BAND_DEGREES


def _span(edge: int) -> str:
    return f"{edge} to {edge + BAND_DEGREES}"


def _listed(activation: Activation, geoluts: Iterable[tuple[int, str]]) -> tuple[Cell, ...]:
    """In the formats of 3.3.2.2 h."""
    at, geosar, leosar = activation.confirmed, activation.geosar.get(None), activation.leosar
    detected = min(
        filter(None, (geosar.first if geosar else None, leosar.detected if leosar else None))
    )
    flags = *(each in activation.geoluts for each in geoluts), leosar, at
    return (
        activation.first.hex_id,
        f"{detected:%y %j %H%M %S}",
        *((f"{at.latitude:+06.2f}", f"{at.longitude:+07.2f}") if at else (None, None)),
        *("Y" if each else "N" for each in flags),
    )
