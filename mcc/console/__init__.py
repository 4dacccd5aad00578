"""What the daemon serves over HTTP. Importing this loads none of the web stack."""

from mcc.console.daemon_view import DaemonView
from mcc.console.server import serving

__all__ = ["DaemonView", "serving"]
