"""The daemon, as the console sees it."""

from typing import Protocol

from mcc.daemon.status import Figures, Leadership


class DaemonView(Protocol):
    """Called from the console's own threads."""

    def why_unhealthy(self) -> str | None:
        """None while its event loop and tasks are alive. It does not block."""

    def why_not_ready(self) -> str | None:
        """None while it takes alerts. It does not block."""

    def leadership(self) -> Leadership:
        """Which daemon leads. A standby knows too. It does not block."""

    def figures(self) -> Figures:
        """It may block."""
