"""Writes the messages that an alert's plan calls for."""

from mcc.beacon import Kind
from mcc.core import register
from mcc.core.centre import Centre
from mcc.core.outcome import Decision, Outgoing, Purpose
from mcc.core.solutions import Solution
from mcc.core.turn import Turn
from mcc.distribution.alert import Alert, Subject
from mcc.distribution.authorities import Authorities
from mcc.distribution.dispatch import Delivery, Plan
from mcc.distribution.judgement import News
from mcc.distribution.ruling import Ruling
from mcc.distribution.site import Site
from mcc.messages.forwarding import Forwarder
from mcc.messages.geojson import feature_collection
from mcc.messages.sit185 import LAYOUTS, ContentWriter
from mcc.messages.sit185.content import Orbits
from mcc.messages.sit_numbers import (
    CHARACTERISTICS_SIT,
    NARRATIVE_SIT,
    RESCUE_CENTRE_SIT,
    sit_for,
)
from mcc.values import replace


class AlertSender:
    def __init__(self, centre: Centre, authorities: Authorities) -> None:
        self._centre = centre
        self._authorities = authorities
        self._forwarder = Forwarder(centre.network, centre.areas)
        self._content = ContentWriter(centre.name, centre.settings, centre.network, centre.formats)
        self._with_geojson = any(link.type == "webhook" for link in centre.settings.links.values())

    def send(
        self, turn: Turn, solution: Solution, ruling: Ruling, plan: Plan, orbits: Orbits
    ) -> tuple[tuple[Outgoing, ...], Site]:
        """The messages, and the site with a note of who has now been told of the beacon."""
        for authority in plan.undeliverable:
            turn.alarm("undeliverable", f"No way to {authority} for {ruling.site.hex_id}.")
        beacon = ruling.alert.beacon
        registration = register.registration_lines(turn.state, beacon) if ruling.identified else ()
        sent: list[Outgoing] = []
        introduced = list(plan.site.introduced_to)
        for delivery in plan.deliveries:
            if delivery.reader is None:
                sent += self._as_sit(turn, solution, ruling, delivery)
                continue
            sent.append(self._in_words(turn, solution, ruling, delivery, orbits, registration))
            if (
                self._is_owed_characteristics(ruling, delivery)
                and delivery.reader not in introduced
            ):
                sent.append(self._characteristics(turn, ruling, delivery))
                introduced.append(delivery.reader)
        if not sent and _was_news_from_an_mcc(ruling):
            what = f"{ruling.alert.sending_mcc} sent an alert for {beacon.hex_id}"
            turn.alarm("misrouted", f"{what}, which this MCC could only send back.")
        if registration:
            mccs = [
                mcc for mcc in self._mccs_owed_registration(turn, ruling) if mcc not in introduced
            ]
            sent += register.send_registration(turn, beacon, mccs)
            introduced += mccs
        if len(introduced) == len(plan.site.introduced_to):
            return tuple(sent), plan.site
        return tuple(sent), replace(plan.site, introduced_to=tuple(introduced))

    def to_nodal_mcc(
        self, turn: Turn, solution: Solution, alert: Alert, made: Decision
    ) -> Decision:
        """A reference beacon's data goes there unfiltered, for quality management (A.001 3.5)."""
        # Never to a backup nodal MCC (3.7.1): it waits for the usual one.
        nodal = self._centre.network.mccs[self._centre.name].nodal
        if nodal == self._centre.name:
            return made
        fields = self._forwarder.solution(solution.fields, alert.computed, None)
        sit = sit_for(Subject.INCIDENT, alert)
        copy = turn.send(nodal, sit, Purpose.QMS, header=solution.spacecraft, solutions=(fields,))
        reason = f"{made.reason} The nodal MCC gets it for quality management."
        return replace(made, reason=reason, sent=(*made.sent, copy))

    def _as_sit(
        self, turn: Turn, solution: Solution, ruling: Ruling, delivery: Delivery
    ) -> list[Outgoing]:
        alert = ruling.alert
        sit = sit_for(delivery.subject, alert)
        # The same alert never goes back in the same SIT (4.2.5.1).
        if (delivery.to, sit) == (alert.sending_mcc, solution.message.sit):
            return self._instead_of_an_echo(turn, solution, ruling, delivery)
        confirming = ruling.judgement.confirming if ruling.site.confirmed else None
        if delivery.subject is Subject.RETURN_LINK and alert.confirmed_by_sender:
            confirming = (alert.confirmed_by_sender,)
        fields = self._forwarder.solution(solution.fields, alert.computed, confirming)
        purpose = Purpose(delivery.purpose)
        return [
            turn.send(delivery.to, sit, purpose, header=solution.spacecraft, solutions=(fields,))
        ]

    def _instead_of_an_echo(
        self, turn: Turn, solution: Solution, ruling: Ruling, delivery: Delivery
    ) -> list[Outgoing]:
        """The sender may not yet know that a backup has ended, and would not send it on itself."""
        ends = {mcc for each in ruling.authorities for mcc in turn.router.mccs_of(each)}
        return [
            sent
            for mcc in turn.backups.lately_released(turn.now)
            if mcc in ends
            and delivery.purpose == "alert"
            and turn.next_hop(mcc) == delivery.to != mcc
            for sent in self._as_sit(turn, solution, ruling, replace(delivery, to=mcc))
        ]

    def _in_words(
        self,
        turn: Turn,
        solution: Solution,
        ruling: Ruling,
        delivery: Delivery,
        orbits: Orbits,
        registration: tuple[str, ...],
    ) -> Outgoing:
        news = News.NOCR if delivery.subject is Subject.NOCR else ruling.judgement.news
        content = self._content.content(
            ruling, news or News.UPDATE, solution.fields, turn.now, orbits, registration
        )
        assert delivery.reader is not None
        layout = LAYOUTS[self._centre.destination(delivery.reader).layout]
        text = layout(content, turn.next_number(delivery.to))
        sent = self._for_reader(turn, delivery, RESCUE_CENTRE_SIT, Purpose(delivery.purpose), text)
        if self._with_geojson and sent.sit == RESCUE_CENTRE_SIT:
            return replace(sent, geojson=feature_collection(ruling, content))
        return sent

    def _is_owed_characteristics(self, ruling: Ruling, delivery: Delivery) -> bool:
        """A.001 3.2.12: an authority, or an MCC that knows only first-generation beacons."""
        beacon = ruling.alert.beacon
        is_authority = delivery.reader not in self._centre.network.mccs
        unable = "sgb" in self._centre.destination(delivery.to).lacks
        return beacon.generation == 2 and beacon.valid and (is_authority or unable)

    def _characteristics(self, turn: Turn, ruling: Ruling, delivery: Delivery) -> Outgoing:
        reference, number = self._content.reference(ruling.site), turn.next_number(delivery.to)
        text = register.characteristics_text(turn.state, ruling.alert.beacon, reference, number)
        return self._for_reader(turn, delivery, CHARACTERISTICS_SIT, Purpose.NARRATIVE, text)

    def _for_reader(
        self, turn: Turn, delivery: Delivery, sit: int, purpose: Purpose, text: str
    ) -> Outgoing:
        if delivery.reader and delivery.reader in self._centre.network.mccs:
            return turn.send_towards(delivery.reader, NARRATIVE_SIT, purpose, text)
        return turn.send(delivery.to, sit, purpose, text=text)

    def _mccs_owed_registration(self, turn: Turn, ruling: Ruling) -> list[str]:
        """A.001 4.2.6: those in whose areas the positions lie."""
        private = ruling.kind is Kind.SHIP_SECURITY or ruling.on_request_only or ruling.mccs_only
        if private or not ruling.judgement.action or not ruling.alert.beacon.valid:
            return []
        areas = [a for a in self._authorities.at(ruling.alert.positions) if a in ruling.authorities]
        mccs = dict.fromkeys(mcc for each in areas for mcc in turn.router.mccs_of(each))
        return [mcc for mcc in mccs if mcc != self._centre.name]


def _was_news_from_an_mcc(ruling: Ruling) -> bool:
    """If nothing came of it, the two MCCs differ on whose it is. A repository feed is no news."""
    alert = ruling.alert
    for_others = ruling.kind is Kind.ELT_DT or alert.subject in (Subject.NOCR, Subject.RETURN_LINK)
    is_first = not ruling.before.recipients and bool(ruling.authorities) and not ruling.mccs_only
    return alert.sending_mcc is not None and is_first and not for_others
