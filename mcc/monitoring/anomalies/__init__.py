"""Self-monitoring (A.003 3.1, 4.2.1): committed traffic in, alarms out. No I/O and no clock."""

from mcc.monitoring.anomalies.monitor import Monitor
from mcc.monitoring.anomalies.silence import Silence

__all__ = ["Monitor", "Silence"]
