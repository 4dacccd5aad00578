"""An alert that has passed validation, with all that is known when it is judged."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from mcc.beacon import Beacon
from mcc.distribution.addressing.authorities import Authorities
from mcc.distribution.addressing.next_hops import Way
from mcc.distribution.addressing.record import Obstacle
from mcc.distribution.alert import Alert, Received
from mcc.distribution.geometry import Position
from mcc.distribution.matching.matched import Matched
from mcc.distribution.site import CONFIRMED_STATUS, LoneBurst, Site
from mcc.distribution.surroundings import Surroundings
from mcc.settings import Rules
from mcc.values import value

Places = tuple[Position, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class KindRules:
    """All that differs between kinds of beacon. Each file in `kinds/` fills one in."""

    afresh: Callable[[Site, Alert, Rules], Site]
    """The site as the first valid message finds it, after invalid ones."""
    match: Callable[["Case"], Matched]
    places: Callable[["Case", Matched], Places]
    """The positions whose authorities are owed the alert, if they have had none."""
    authorities: Callable[["Case", Matched, tuple[str, ...]], tuple[str, ...]]
    """All who are to hear of the beacon now, given those of the places."""
    for_new_authority: Callable[["Case", Matched], Matched]
    """What becomes of a redundant alert when one of them has had none."""
    remember: Callable[["Case", Site, Matched], Site]

    in_distress: bool = True
    """Somebody must hear of it."""
    goes_unasked: bool = True
    goes_by_position: bool = True
    goes_to_requesters: bool = True
    kept_from_authorities: Obstacle | None = None
    is_fast_moving: bool = False
    feeds_repository: bool = False
    may_stop_at_confirmation: bool = True
    lone_burst_is_believed: bool = False
    waits_for_corroboration: bool = True
    """Some MCC may withhold its lone burst."""


@value
class Case:
    alert: Alert
    """Less any position that failed validation."""
    word: int
    site: Site
    """As the alert found it."""
    identified: Beacon | None
    """The valid message that says whose beacon it is: this alert's, or an earlier one."""
    kind: KindRules
    lone_burst: LoneBurst | None
    requesters: tuple[str, ...]
    rules: Rules
    authorities: Authorities
    around: Surroundings
    recall: Callable[[Iterable[Received]], Iterator[Alert]]
    """Reads earlier solutions again, and leaves out those that can no longer be used."""

    @property
    def has_stopped(self) -> bool:
        """This MCC sends no updates once the position is confirmed (A.001 3.2.5)."""
        stops = self.kind.may_stop_at_confirmation and not self.rules.continue_after_confirmation
        return stops and self.site.status >= CONFIRMED_STATUS

    def ways(self, addressees: Iterable[str]) -> list[Way]:
        ways, sender = self.around.router.ways(addressees), self.alert.sending_mcc
        if sender and (released := self.around.lately_released):
            # The sender may not yet know that a backup has ended, and would not pass it on.
            return [
                way._replace(to=way.mcc) if way.to == sender and way.mcc in released else way
                for way in ways
            ]
        return ways
