"""The daemon, as the console sees it."""

from concurrent.futures import Future
from typing import Protocol

from mcc.core import Outcome
from mcc.daemon import Configuration
from mcc.daemon.health.status import Figures, Leadership, Traffic


class DaemonView(Protocol):
    """Called from the console's own threads."""

    @property
    def configuration(self) -> Configuration:
        """The one in force."""

    def traffic(self) -> Traffic:
        """It does not block."""

    def store_is_away(self) -> bool:
        """It does not block."""

    def require_duty(self) -> object:
        """Raises `NotOnDutyError` unless it can act."""

    def command(self, text: str, origin: str, *, preview: bool = False) -> Future[Outcome]:
        """Raises `NotOnDutyError`."""

    def why_unhealthy(self) -> str | None:
        """None while its event loop and tasks are alive. It does not block."""

    def why_not_ready(self) -> str | None:
        """None while it takes alerts. It does not block."""

    def leadership(self) -> Leadership:
        """Which daemon leads. A standby knows too. It does not block."""

    def figures(self) -> Figures:
        """It may block."""
