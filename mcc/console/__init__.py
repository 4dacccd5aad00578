"""What the daemon serves over HTTP. Importing this loads none of the web stack."""

from mcc.console.server import serving
from mcc.console.view import DaemonView

__all__ = ["DaemonView", "serving"]
