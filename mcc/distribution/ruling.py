"""What the rules make of one alert."""

from mcc.beacon import Beacon, Kind
from mcc.distribution.alert import Alert
from mcc.distribution.causes import Cause
from mcc.distribution.geometry import Position
from mcc.distribution.judgement import Judgement
from mcc.distribution.site import Site
from mcc.values import value


@value
class Filtered:
    """An alert that never reached the state machine."""

    cause: Cause
    reason: str


@value
class Ruling:
    alert: Alert
    """Less any position that failed validation."""
    identified: Beacon | None
    """The valid message that says whose beacon it is: this alert's, or an earlier one."""
    input: int
    judgement: Judgement
    before: Site
    site: Site
    authorities: tuple[str, ...]
    requesters: tuple[str, ...]
    uncorroborated: bool
    on_request_only: bool
    mccs_only: bool
    """The alert goes towards its authorities, but to none of this MCC's own."""
    outside_footprint: tuple[Position, ...]
    warnings: tuple[str, ...]
    own_only: bool = False
    """The alert goes to this MCC's own authorities, and to no other MCC."""

    @property
    def kind(self) -> Kind:
        return self.identified.kind if self.identified else Kind.UNKNOWN
