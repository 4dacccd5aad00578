"""Every message that a ruling gives rise to: to whom, about what, and in which form."""

from dataclasses import dataclass, field
from typing import Literal

from mcc.beacon import Kind
from mcc.distribution import nocr, repository, return_link
from mcc.distribution.alert import Subject, System
from mcc.distribution.authorities import Authorities
from mcc.distribution.routing import Hops, Router
from mcc.distribution.ruling import Ruling
from mcc.distribution.site import CONFIRMED_STATUS, Site
from mcc.settings import Settings
from mcc.values import replace, value

Purpose = Literal["alert", "nocr", "rls", "repository"]

# For these the final MCC's capability counts, and not only the next hop's (3.7.7, 3.7.8).
NEEDED_AT_THE_END = frozenset({"rls", "elt_dt"})


@value
class Delivery:
    to: str
    subject: Subject
    purpose: Purpose
    reader: str | None = None
    """Who is to get it in words: the authority `to`, or an MCC that cannot process the SIT."""


@dataclass(slots=True)
class Plan:
    site: Site
    deliveries: list[Delivery] = field(default_factory=list)
    undeliverable: list[str] = field(default_factory=list)


class Dispatcher:
    def __init__(self, settings: Settings, authorities: Authorities) -> None:
        self._rules = settings.rules
        self._authorities = authorities
        self._lacks = {name: its.lacks for name, its in settings.destinations.items() if its.lacks}

    def plan(self, ruling: Ruling, router: Router) -> Plan:
        plan = Plan(ruling.site)
        alerted = self._alert(plan, ruling, router)
        self._nocr(plan, ruling, router, alerted)
        beacon = ruling.alert.beacon
        if beacon.valid and not ruling.on_request_only:
            if beacon.is_rls:
                self._return_link(plan, ruling, router)
            if beacon.kind is Kind.ELT_DT and not beacon.is_test:
                self._repository(plan, ruling, router)
        return plan

    def plan_for(self, ruling: Ruling, hops: Hops, subject: Subject, purpose: Purpose) -> Plan:
        """One message to each of these hops, and nothing else."""
        plan = Plan(ruling.site, undeliverable=hops.undeliverable)
        self._add(plan, ruling, hops, subject, purpose, ruling.mccs_only)
        return plan

    def _alert(self, plan: Plan, ruling: Ruling, router: Router) -> Hops:
        confirmed = ruling.before.status >= CONFIRMED_STATUS
        # Whoever was told of a distress must be told that it is over.
        ending = ruling.site.cancellations != ruling.before.cancellations
        hops = router.hops(ruling.authorities, confirmed=confirmed and not ending)
        router.hops(ruling.requesters, hops=hops)
        if ruling.own_only:
            hops.mccs.clear()
        plan.undeliverable += hops.undeliverable
        self._add(plan, ruling, hops, ruling.judgement.subject, "alert", ruling.mccs_only)
        if ruling.mccs_only and ruling.uncorroborated:
            # A SPOC that was not told is no previous recipient.
            told = (each for each in plan.site.recipients if router.mccs_of(each) != (router.here,))
            plan.site = replace(plan.site, recipients=tuple(told))
        return hops

    def _nocr(self, plan: Plan, ruling: Ruling, router: Router, alerted: Hops) -> None:
        authority = nocr.authority_to_notify(ruling, self._authorities)
        if authority is None:
            return
        hops = router.hops((authority,))
        # Whoever gets the alert needs no NOCR, unless both are nodal MCCs (4.2.7.1). One that
        # gets it in words cannot pass it on.
        hops.authorities = [each for each in hops.authorities if each not in alerted.authorities]
        as_sit = {each.to for each in plan.deliveries if each.reader is None}
        for hop, ends in list(hops.mccs.items()):
            both_nodal = all(router.nodal_of(mcc) == mcc for mcc in (router.here, hop))
            covered = hop in as_sit or set(ends) <= set(alerted.mccs.get(hop, ()))
            if covered and not both_nodal:
                del hops.mccs[hop]
        withheld = ruling.mccs_only and (ruling.uncorroborated or ruling.alert.beacon.is_test)
        self._add(plan, ruling, hops, Subject.NOCR, "nocr", withheld)
        # Another MCC may keep an uncorroborated one from its SPOC, so it is sent again later.
        if not ruling.uncorroborated or ruling.kind is Kind.ELT_DT:
            plan.site = replace(plan.site, nocr_sent=True)

    def _return_link(self, plan: Plan, ruling: Ruling, router: Router) -> None:
        serving = {mcc for each in ruling.site.confirmed_recipients for mcc in router.mccs_of(each)}
        on_behalf = (
            ruling.alert.beacon.generation == 1
            and router.nodal_of(router.here) == router.here
            and any("rls" in lacks for lacks in self._lacks.values())
        )  # 3.7.9
        responsible = router.here in serving or on_behalf
        providers, known = return_link.providers_to_notify(
            ruling, self._rules, responsible=responsible
        )
        plan.site = replace(plan.site, return_link=known)
        mccs = {provider: self._rules.return_link_mccs.get(provider) for provider in providers}
        plan.deliveries += [
            Delivery(return_link.PROVIDER + provider, Subject.RETURN_LINK, "rls")
            for provider, mcc in mccs.items()
            if mcc and router.mccs_of(mcc) == (router.here,)
        ]
        hops = router.hops(mcc for mcc in mccs.values() if mcc)
        self._add(plan, ruling, hops, Subject.RETURN_LINK, "rls", mccs_only=True)

    def _repository(self, plan: Plan, ruling: Ruling, router: Router) -> None:
        to = repository.next_towards_repository(ruling.alert, router, self._authorities)
        reports = repository.reports_with(plan.site, ruling.alert, self._rules) if to else None
        if to is None or reports is None or self._cannot_process(to, ruling):
            return
        plan.site = replace(plan.site, repository=reports)
        if not any(each.to == to and each.purpose == "alert" for each in plan.deliveries):
            plan.deliveries.append(Delivery(to, ruling.judgement.subject, "repository"))

    def _add(
        self,
        plan: Plan,
        ruling: Ruling,
        hops: Hops,
        subject: Subject,
        purpose: Purpose,
        mccs_only: bool,
    ) -> None:
        if not mccs_only:
            plan.deliveries += [Delivery(to, subject, purpose, to) for to in hops.authorities]
        for hop, ends in hops.mccs.items():
            readers = [
                end
                for end in ends
                if self._cannot_process(hop, ruling)
                or self._cannot_process(end, ruling) & NEEDED_AT_THE_END
            ]
            if len(readers) < len(ends):
                plan.deliveries.append(Delivery(hop, subject, purpose))
            plan.deliveries += [
                Delivery(hop, subject, purpose, end)
                for end in readers
                if self._may_go_in_words(hop, ruling)
            ]

    def _may_go_in_words(self, hop: str, ruling: Ruling) -> bool:
        """An operator who is given words passes them to a rescue centre."""
        if ruling.identified and ruling.identified.is_test:
            return ruling.on_request_only
        if ruling.uncorroborated and ruling.kind is not Kind.ELT_DT:
            return not ruling.mccs_only and "meosar" not in self._lacks.get(hop, ())  # 4.2.1.4
        return not ruling.mccs_only

    def _cannot_process(self, mcc: str, ruling: Ruling) -> frozenset[str]:
        """What the alert needs and the MCC lacks (3.7.5 to 3.7.8)."""
        lacks = self._lacks.get(mcc)
        if not lacks:
            return frozenset()
        beacon = ruling.alert.beacon
        first_generation = beacon.generation == 1 and beacon.valid
        needs = {
            "meosar": ruling.alert.detection.system is System.MEOSAR,
            "sgb": beacon.generation == 2,
            "rls": first_generation and beacon.is_rls,
            "elt_dt": first_generation and beacon.kind is Kind.ELT_DT,
        }
        return frozenset(need for need in lacks if needs[need])
