"""The QMS status tables, as the last assessment left them."""

from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

from fastapi import APIRouter

from mcc.console.context import Context
from mcc.core.centre import Centre
from mcc.core.qms.ratios import PARTS, Part
from mcc.core.qms.standing import ASSESSED, Assessed, suppressions
from mcc.reports.qms.assessments import assessment, why_none
from mcc.reports.qms.mcc_status import MccStatus, mccs_now
from mcc.reports.qms.names import lut_name, satellite_name
from mcc.reports.qms.status_tables import StatusTable, absent_tables, status_tables


@dataclass(frozen=True, slots=True)
class Suppressed:
    lut: str
    name: str | None
    satellite: int | None
    """None for every satellite."""
    satellite_name: str | None
    since: datetime
    reason: str


@dataclass(frozen=True, slots=True)
class Quality:
    tables: list[StatusTable]
    suppressed: list[Suppressed]
    mccs: list[MccStatus]


def router(context: Context) -> APIRouter:
    routes, state = APIRouter(prefix="/api", tags=["reports"]), context.reader

    # A region's history is long, and changes only with an assessment.
    @lru_cache(maxsize=len(PARTS))
    def tables(centre: Centre, part: Part, _latest: Assessed | None) -> list[StatusTable]:
        if found := assessment(state, part):
            return list(status_tables(centre, found))
        return absent_tables(part, why_none(centre, state, part))

    @routes.get("/qms")
    def qms() -> Quality:
        centre = context.daemon.configuration.core.centre
        return Quality(
            [each for part in PARTS for each in tables(centre, part, state.get(ASSESSED, part))],
            [
                Suppressed(
                    each.lut,
                    lut_name(centre, each.lut),
                    each.satellite,
                    satellite_name(centre, each.satellite),
                    each.since,
                    each.reason,
                )
                for each in suppressions(state).active
            ],
            mccs_now(centre, state),
        )

    return routes
