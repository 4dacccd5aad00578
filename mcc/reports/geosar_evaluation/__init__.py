"""GEOSAR evaluation: the operational measures O-1 to O-7 of C/S R.006 section 3.3."""

from collections.abc import Iterator
from contextlib import closing

from mcc.messages.sit_numbers import SUBJECTS
from mcc.monitoring.period import Period
from mcc.reports.geosar_evaluation.complementarity import Complementarity
from mcc.reports.geosar_evaluation.durations import Durations, TimeAdvantage
from mcc.reports.geosar_evaluation.gathering import Activation, Activations
from mcc.reports.geosar_evaluation.in_view import Coverage
from mcc.reports.geosar_evaluation.message_counts import Traffic
from mcc.reports.geosar_evaluation.statistics import was_processing_anomaly
from mcc.reports.geosar_evaluation.usefulness import Ambiguity, Registration
from mcc.reports.report_parts import Part, ReportError, Request


def parts(request: Request) -> Iterator[Part]:
    if request.inputs or request.lut:
        raise ReportError("geosar-evaluation is of the whole archive: it takes no --from or --lut")
    period, centre = request.period, request.period.centre
    coverage = Coverage(centre)
    traffic = Traffic(period, coverage)
    advantage, complementarity, durations = TimeAdvantage(), Complementarity(coverage), Durations()
    registration, ambiguity = Registration(period.store), Ambiguity(coverage)

    def is_own(activation: Activation) -> bool:
        code = activation.first.country_code
        return code is not None and coverage.is_own_country(code)

    def is_real(activation: Activation) -> bool:
        return not was_processing_anomaly(period.store, activation.first.hex_id, activation.site)

    with closing(Activations(centre.settings.rules)) as activations:
        _read(period, traffic, activations)
        for activation in filter(is_real, activations):
            ambiguity.add(activation)
            if activation.first.country_code is not None:
                durations.add(activation)
            if is_own(activation):
                for measure in advantage, complementarity, registration:
                    measure.add(activation)
        yield from advantage.parts()
        yield from complementarity.parts()
        yield from durations.parts()
        yield registration.table()
        yield from traffic.tables()
        yield ambiguity.table()
        yield complementarity.listing(filter(is_real, filter(is_own, activations)))


def _read(period: Period, traffic: Traffic, activations: Activations) -> None:
    for record in period.records():
        for verdict in record.verdicts:
            for output in verdict.sent:
                traffic.add_sent(output)
        observations = list(period.observations_of(record))
        if observations:
            traffic.add_received(observations[0].message)
        elif record.sit in SUBJECTS and (message := period.parsed(record)):
            traffic.add_received(message)
        for seen in observations:
            traffic.add_solution(seen)
            if seen.alert and seen.verdict.site is not None:
                activations.add(seen, seen.alert)
