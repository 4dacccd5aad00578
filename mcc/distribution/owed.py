"""Who is owed an alert, or why it was filtered."""

from mcc.beacon import Beacon, Kind
from mcc.distribution.alert import Alert, Received
from mcc.distribution.case import Case
from mcc.distribution.causes import Cause
from mcc.distribution.geometry import Position
from mcc.distribution.matching.matched import Matched
from mcc.distribution.site import Site
from mcc.values import value


@value
class Filtered:
    """An alert that never reached the state machine."""

    cause: Cause
    reason: str


@value
class Owed:
    case: Case
    matched: Matched
    site: Site
    """As the alert leaves it."""
    outside_footprint: tuple[Position, ...]
    warnings: tuple[str, ...] = ()
    authorities: tuple[str, ...] = ()
    """Those that are owed the alert. Addressing says what each gets."""
    requesters: tuple[str, ...] = ()
    disputed: tuple[str, ...] = ()
    """Authorities that the MCC which sent the alert may not take to be owed it."""
    is_unexplained: bool = False
    """Nothing shows why another MCC sent it here."""
    released: tuple[Received, ...] = ()
    """Lone bursts that this alert corroborates, and that are to be decided again."""

    @property
    def alert(self) -> Alert:
        return self.case.alert

    @property
    def identified(self) -> Beacon | None:
        return self.case.identified

    @property
    def kind(self) -> Kind:
        return self.identified.kind if self.identified else Kind.UNKNOWN

    @property
    def is_cancelling(self) -> bool:
        return self.site.cancellations != self.case.site.cancellations
