"""The asyncio pipeline that joins the links, the store and the core."""

from mcc.daemon.configuration import Configuration, configure
from mcc.daemon.process import open_daemon, run_until_signalled
from mcc.daemon.wiring import Wiring

__all__ = ["Configuration", "Wiring", "configure", "open_daemon", "run_until_signalled"]
