"""The asyncio pipeline that joins the links, the store and the core."""

from mcc.daemon.daemon import run
from mcc.daemon.wiring import Wiring

__all__ = ["Wiring", "run"]
