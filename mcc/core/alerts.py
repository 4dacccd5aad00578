"""An alert message: each solution is read, ruled on, routed and written."""

from dataclasses import dataclass

from mcc.core.centre import Centre
from mcc.core.outcome import Decision, Outgoing, Purpose
from mcc.core.state import COUNTERS, SITES
from mcc.core.turn import Turn
from mcc.distribution.alert import Alert
from mcc.distribution.authorities import Authorities
from mcc.distribution.distributor import Distributor, Filtered, Ruling
from mcc.distribution.routing import Router
from mcc.distribution.words import action_name
from mcc.messages.forwarding import Forwarder
from mcc.messages.reading import AlertReader, Fields
from mcc.messages.sit185 import LAYOUTS, ContentWriter
from mcc.messages.sit_numbers import RESCUE_CENTRE_SIT, sit_for, subject_of
from sid_formats import Finding, Message


@dataclass(frozen=True, slots=True)
class Solution:
    message: Message
    index: int
    alert: Alert
    sending_mcc: str | None
    warnings: tuple[str, ...]

    @property
    def fields(self) -> Fields:
        return self.message.solutions[self.index]


class AlertHandler:
    def __init__(self, centre: Centre) -> None:
        self._centre = centre
        settings, network = centre.settings, centre.network
        self._reader = AlertReader(centre.formats, network.country_codes)
        self._distributor = Distributor(settings, Authorities(network, centre.areas))
        self._router = Router(centre.name, network, settings.destinations)
        self._forwarder = Forwarder(network, centre.areas)
        self._content = ContentWriter(centre.name, settings, network, centre.formats)

    def handle(self, turn: Turn, message: Message, findings: list[Finding]) -> list[Decision]:
        sender = self._centre.network.mcc_with_id(message.header["sender"])
        sending_mcc = sender.name if sender and sender.name != self._centre.name else None
        decisions, solutions = [], []
        for index, fields in enumerate(message.solutions):
            own = [finding for finding in findings if finding.solution in (None, index)]
            if impossible := [str(finding) for finding in own if finding.suppress]:
                reason = f"Suppressed by A.001 Table 4-5: {' '.join(impossible)}"
                decisions.append(Decision(reason, solution=index))
                continue
            alert = self._reader.read(message, fields, turn.now, from_mcc=bool(sending_mcc))
            warnings = tuple(map(str, own))
            solutions.append(Solution(message, index, alert, sending_mcc, warnings))
        # A.001 3.1.1
        solutions.sort(key=lambda each: (each.alert.detection.first, each.alert.detection.last))
        return decisions + [self._decide(turn, solution) for solution in solutions]

    def _decide(self, turn: Turn, solution: Solution) -> Decision:
        hex_id = solution.alert.beacon.hex_id
        next_reference = (turn.state.get(COUNTERS, "sites") or 0) + 1
        known = turn.state.get(SITES, hex_id)
        ruling = self._distributor.decide(known, solution.alert, turn.now, next_reference)
        if isinstance(ruling, Filtered):
            return Decision(ruling.reason, (), solution.index, hex_id, warnings=solution.warnings)

        turn.state.put(SITES, hex_id, ruling.site)
        if ruling.site.reference == next_reference:
            turn.state.put(COUNTERS, "sites", next_reference)
        if ruling.outside_footprint:
            turn.alarm("footprint", f"A position of {hex_id} is outside the satellite footprint.")
        judgement = ruling.judgement
        return Decision(
            judgement.reason,
            self._send(turn, solution, ruling) if judgement.action else (),
            solution.index,
            hex_id,
            ruling.site.reference,
            f"I{ruling.input}",
            f"Sw{ruling.status}",
            action_name(ruling.status, judgement.action),
            judgement.flags,
            judgement.distances_km,
            (*solution.warnings, *ruling.warnings),
        )

    def _send(self, turn: Turn, solution: Solution, ruling: Ruling) -> tuple[Outgoing, ...]:
        hops = self._router.hops(ruling.authorities)
        for authority in hops.undeliverable:
            turn.alarm("undeliverable", f"No way to {authority} for {ruling.site.hex_id}.")
        sent = []
        # A test-coded return link beacon goes to MCCs only (4.2.10.1).
        if hops.authorities and not (ruling.identified and ruling.identified.is_test):
            content = self._content.content(ruling, solution.fields, turn.now)
            for to in hops.authorities:
                text = LAYOUTS[self._centre.destination(to).layout](content, turn.next_number(to))
                sent.append(turn.send(to, RESCUE_CENTRE_SIT, Purpose.ALERT, text=text))

        sit = sit_for(subject_of(ruling.judgement), ruling.alert)
        # The same alert never goes back in the same SIT (4.2.5.1).
        mccs = [to for to in hops.mccs if (to, sit) != (solution.sending_mcc, solution.message.sit)]
        if mccs:
            fields = self._forwarder.solution(solution.fields, ruling)
            spacecraft = solution.message.header.get("spacecraft")
            header = {"spacecraft": spacecraft} if spacecraft else None
            sent += [
                turn.send(to, sit, Purpose.ALERT, header=header, solutions=(fields,)) for to in mccs
            ]
        return tuple(sent)
