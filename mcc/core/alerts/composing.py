"""Writes every message that addressing calls for."""

from mcc.core import register
from mcc.core.alerts.solutions import spacecraft_of
from mcc.core.centre import Centre
from mcc.core.outcome import Decision, Outgoing, Purpose
from mcc.core.turn import Turn
from mcc.distribution.addressing.addressed import Addressed, AsSit, InWords
from mcc.distribution.addressing.alert_sits import sit_for
from mcc.distribution.addressing.record import Obstacle
from mcc.distribution.alert import Alert, Subject
from mcc.distribution.matching.matched import News
from mcc.distribution.owed import Owed
from mcc.distribution.site import Site
from mcc.messages import explanations
from mcc.messages.forwarding import Forwarder
from mcc.messages.geojson import feature_collection
from mcc.messages.sit185 import LAYOUTS, ContentWriter
from mcc.messages.sit185.content import Orbits
from mcc.messages.sit_numbers import CHARACTERISTICS_SIT, NARRATIVE_SIT, RESCUE_CENTRE_SIT
from mcc.values import replace


class AlertSender:
    def __init__(self, centre: Centre) -> None:
        self._centre = centre
        self._forwarder = Forwarder(centre.network, centre.areas)
        self._content = ContentWriter(centre.name, centre.settings, centre.network, centre.formats)
        self._with_geojson = any(link.type == "webhook" for link in centre.settings.links.values())

    def send(
        self, turn: Turn, owed: Owed, addressed: Addressed, orbits: Orbits
    ) -> tuple[tuple[Outgoing, ...], Site]:
        """The messages, and the site with a note of who has now been told of the beacon."""
        beacon = owed.alert.beacon
        registration = register.registration_lines(turn.state, beacon) if owed.identified else ()
        sent: list[Outgoing] = []
        introduced = list(addressed.site.introduced_to)
        for delivery in addressed.deliveries:
            if isinstance(delivery, AsSit):
                sent.append(self._as_sit(turn, delivery, Purpose(delivery.purpose)))
                continue
            sent.append(self._in_words(turn, owed, delivery, orbits, registration))
            if self._is_owed_characteristics(owed, delivery) and delivery.reader not in introduced:
                sent.append(self._characteristics(turn, owed, delivery))
                introduced.append(delivery.reader)
        sent += self._explanations(turn, owed, addressed)
        if registration:
            mccs = [
                mcc for mcc in _mccs_owed_registration(owed, addressed) if mcc not in introduced
            ]
            sent += register.send_registration(turn, beacon, mccs)
            introduced += mccs
        if len(introduced) == len(addressed.site.introduced_to):
            return tuple(sent), addressed.site
        return tuple(sent), replace(addressed.site, introduced_to=tuple(introduced))

    def to_nodal_mcc(self, turn: Turn, alert: Alert, made: Decision) -> Decision:
        """A reference beacon's data goes there unfiltered, for quality management (A.001 3.5)."""
        # Never to a backup nodal MCC (3.7.1): it waits for the usual one.
        nodal = self._centre.network.mccs[self._centre.name].nodal
        if nodal == self._centre.name:
            return made
        copy = self._as_sit(turn, AsSit(nodal, alert, Subject.INCIDENT, "alert"), Purpose.QMS)
        reason = f"{made.reason} The nodal MCC gets it for quality management."
        return replace(made, reason=reason, sent=(*made.sent, copy))

    def _as_sit(self, turn: Turn, it: AsSit, purpose: Purpose) -> Outgoing:
        alert, received = it.alert, it.alert.received
        fields = self._forwarder.solution(received.fields, alert.computed, it.confirming, it.areas)
        header = spacecraft_of(received.spacecraft)
        sit = sit_for(it.subject, alert)
        return turn.send(it.to, sit, purpose, header=header, solutions=(fields,))

    def _in_words(
        self,
        turn: Turn,
        owed: Owed,
        delivery: InWords,
        orbits: Orbits,
        registration: tuple[str, ...],
    ) -> Outgoing:
        news = News.NOCR if delivery.purpose == "nocr" else owed.matched.news or News.UPDATE
        fields = owed.alert.received.fields
        remarks = explanations.remarks(delivery, self._centre.name)
        content = self._content.content(owed, news, fields, turn.now, orbits, registration, remarks)
        layout = LAYOUTS[self._centre.destination(delivery.reader).layout]
        text = layout(content, turn.next_number(delivery.to))
        sent = self._for_reader(turn, delivery, RESCUE_CENTRE_SIT, Purpose(delivery.purpose), text)
        if self._with_geojson and sent.sit == RESCUE_CENTRE_SIT:
            return replace(sent, geojson=feature_collection(owed, content))
        return sent

    def _explanations(self, turn: Turn, owed: Owed, addressed: Addressed) -> list[Outgoing]:
        here, site = self._centre.name, addressed.site
        is_secret = not owed.case.kind.goes_by_position
        texts = [
            *((each.sender, explanations.kept(addressed, each, here)) for each in addressed.kept),
            *(
                (mcc, explanations.confirmed(site, here, is_secret=is_secret))
                for mcc in addressed.confirmed_in_words
            ),
        ]
        return [turn.send_towards(to, NARRATIVE_SIT, Purpose.NARRATIVE, text) for to, text in texts]

    def _is_owed_characteristics(self, owed: Owed, delivery: InWords) -> bool:
        """A.001 3.2.12: an authority, or an MCC that knows only first-generation beacons."""
        beacon = owed.alert.beacon
        is_authority = delivery.reader not in self._centre.network.mccs
        unable = "sgb" in self._centre.destination(delivery.to).lacks
        return beacon.generation == 2 and beacon.valid and (is_authority or unable)

    def _characteristics(self, turn: Turn, owed: Owed, delivery: InWords) -> Outgoing:
        reference, number = self._content.reference(owed.site), turn.next_number(delivery.to)
        text = register.characteristics_text(turn.state, owed.alert.beacon, reference, number)
        return self._for_reader(turn, delivery, CHARACTERISTICS_SIT, Purpose.NARRATIVE, text)

    def _for_reader(
        self, turn: Turn, delivery: InWords, sit: int, purpose: Purpose, text: str
    ) -> Outgoing:
        if delivery.reader in self._centre.network.mccs:
            return turn.send_towards(delivery.reader, NARRATIVE_SIT, purpose, text)
        return turn.send(delivery.to, sit, purpose, text=text)


def _mccs_owed_registration(owed: Owed, addressed: Addressed) -> list[str]:
    """A.001 4.2.6: those in whose areas the positions lie, if their SPOCs are to have the alert."""
    case, kind, router = owed.case, owed.case.kind, owed.case.around.router
    is_public = kind.goes_by_position and not kind.kept_from_authorities
    if not (is_public and owed.matched.action and case.alert.beacon.valid):
        return []
    alerted = {
        each.authority
        for each in addressed.record
        if each.authority in owed.authorities
        and (each.is_sent or each.cause is Obstacle.SENDER_HAS_IT)
    }
    areas = (each for each in case.authorities.at(case.alert.positions) if each in alerted)
    return list(dict.fromkeys(way.mcc for way in router.ways(areas) if way.mcc != router.here))
