"""The figures of the annual report (A.003 section 6, Annexes A and F)."""

from collections.abc import Iterator
from contextlib import closing
from datetime import timedelta

from mcc.reports.annual import false_alerts
from mcc.reports.annual.anomalies import Anomalies
from mcc.reports.annual.availability import Availability
from mcc.reports.annual.ledger import Ledger
from mcc.reports.annual.population import Census
from mcc.reports.report_parts import Part, Request


def parts(request: Request) -> Iterator[Part]:
    period = request.period
    end = min(period.until or request.now, request.now)
    availability = Availability(period, end)
    with closing(Ledger(period)) as ledger, closing(Anomalies()) as anomalies:
        for record in period.records():
            availability.add(record)
            for observation in period.observations_of(record):
                ledger.add(observation)
                anomalies.add(observation, ledger.is_found_anomalous(observation))
        tally = ledger.tally()
        census = Census(period, (end - timedelta(microseconds=1)).year, tally, ledger.registered)
        yield from availability.parts()
        yield from census.parts()
        yield from false_alerts.parts(tally, census)
        yield from anomalies.parts()
