"""The state of the MCC, its alarms, its SPOC tests and the audit trail."""

from dataclasses import dataclass
from datetime import datetime
from typing import Annotated

from fastapi import APIRouter, HTTPException, Query
from pydantic import Field

from mcc.console.context import Body, Caller, Context, OptionalWhy
from mcc.console.overview import Overview, overview
from mcc.core.centre import LUT
from mcc.core.commands.spoc_tests import SPOC_TESTS, SpocTests
from mcc.distribution.addressing.authorities import SPOC
from mcc.store.accounts import Action, Actor, AlarmList
from mcc.store.archive.filters import Time

Limit = Annotated[int, Query(ge=1, le=1000)]


class Acknowledge(Body):
    ids: list[Annotated[int, Field(ge=1, lt=2**63)]] = Field(min_length=1, max_length=1000)
    why: OptionalWhy = ""


@dataclass(frozen=True, slots=True)
class Acknowledged:
    acknowledged: list[int]


@dataclass(frozen=True, slots=True)
class Neighbours:
    mccs: list[str]
    spocs: list[str]
    luts: list[str]


@dataclass(frozen=True, slots=True)
class CommunicationTest:
    sent: datetime
    number: int | None
    acknowledged: datetime | None
    passed: bool
    remark: str


@dataclass(frozen=True, slots=True)
class SpocRecord:
    spoc: str
    tests: list[CommunicationTest]


def router(context: Context) -> APIRouter:
    routes, daemon = APIRouter(prefix="/api", tags=["watch"]), context.daemon

    @routes.get("/status")
    def status() -> Overview:
        reader = None if daemon.store_is_away() else context.reader
        lead, problem = daemon.leadership(), daemon.why_not_ready()
        return overview(daemon.configuration, reader, lead, problem, daemon.traffic())

    @routes.get("/network")
    def network() -> Neighbours:
        """The MCCs, and this one's own SPOCs and LUTs as destinations."""
        centre = daemon.configuration.core.centre
        return Neighbours(
            sorted(centre.network.mccs),
            sorted(SPOC + spoc for spoc in centre.network.spocs_of(centre.name)),
            sorted(LUT + name for name, its in centre.settings.luts.items() if its.kind),
        )

    @routes.get("/alarms")
    def alarms(
        only_open: Annotated[bool, Query(alias="open")] = False, limit: Limit = 100
    ) -> AlarmList:
        """The latest first."""
        return context.logbook.alarms(only_open=only_open, limit=limit)

    @routes.post("/alarms/acknowledge")
    def acknowledge(given: Acknowledge, caller: Caller) -> Acknowledged:
        """Answers with those that were still open. The first acknowledgement stands."""
        daemon.require_duty()
        try:
            actor = Actor(caller.name, given.why)
            return Acknowledged(context.logbook.acknowledge(given.ids, actor))
        except LookupError as error:
            raise HTTPException(404, str(error)) from None

    @routes.get("/spoc-tests")
    def spoc_tests() -> list[SpocRecord]:
        """Of this MCC's own SPOCs, each with its latest test last."""
        return [
            SpocRecord(
                spoc,
                [
                    CommunicationTest(it.sent, it.number, it.acknowledged, it.passed, it.remark)
                    for it in (context.reader.get(SPOC_TESTS, spoc) or SpocTests()).tests
                ],
            )
            for spoc in network().spocs
        ]

    @routes.get("/audit")
    def audit(limit: Limit = 200, before: Time | None = None) -> list[Action]:
        """The latest first. For the next page, give the last `at` as `before`."""
        return context.logbook.actions(limit, before)

    return routes
