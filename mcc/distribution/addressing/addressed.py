"""Every message that an alert gives rise to: to whom, about what, and in which form."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from mcc.distribution.addressing.record import Addressee
from mcc.distribution.alert import Alert, Subject
from mcc.distribution.geometry import Position
from mcc.distribution.site import Dispute, Site
from mcc.values import value

Purpose = Literal["alert", "nocr", "rls", "repository"]


@value
class AsSit:
    """A solution for another MCC, a return link provider or the repository."""

    to: str
    alert: Alert
    subject: Subject
    purpose: Purpose
    confirming: tuple[Position, ...] | None = None
    """What MF 24 marks as confirmed. None before confirmation."""
    areas: Mapping[Position, str] | None = None
    """The MCC that MF 24 names for a position, where that is not the map's."""


@value
class InWords:
    """The alert as SIT 185."""

    to: str
    purpose: Purpose
    reader: str
    """The authority `to`, or an MCC that cannot process the SIT."""
    dispute: Dispute | None = None
    is_last_resort: bool = False


@dataclass(slots=True)
class Addressed:
    site: Site
    deliveries: list[AsSit | InWords] = field(default_factory=list)
    record: list[Addressee] = field(default_factory=list)
    kept: list[Dispute] = field(default_factory=list)
    """Those that their sender and the operator must now hear of."""
    confirmed_in_words: list[str] = field(default_factory=list)
    """The MCCs that are told the confirmed position by narrative."""

    def sits(self) -> list[AsSit]:
        return [each for each in self.deliveries if isinstance(each, AsSit)]

    def alerts(self) -> list[Addressee]:
        return [each for each in self.record if each.purpose == "alert"]

    def is_sent_to(self, authority: str) -> bool:
        return any(each.is_sent for each in self.alerts() if each.authority == authority)
