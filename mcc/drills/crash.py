"""The daemon is killed again and again while alerts flow."""

import time

from mcc.drills.alert_traffic import FRANCE, GERMANY
from mcc.drills.stage import Stage

ALERTS_BEFORE_EACH_KILL = (30, 1, 1, 60, 10)
"""After a small number, the kill falls while the daemon works off what came in its absence."""

LEAST_KILLS = 3
ENOUGH_SECONDS = 12
"""Starts take most of the time, so a slow machine is spared the last kills."""


def script(stage: Stage) -> None:
    start = time.monotonic()
    daemon = stage.daemon("FMCC")
    daemon.wait_for_event("ready")
    stage.receive_files(daemon.out_folder)
    stage.feed(daemon, FRANCE, GERMANY)
    for kills, count in enumerate(ALERTS_BEFORE_EACH_KILL):
        if kills >= LEAST_KILLS and time.monotonic() - start > ENOUGH_SECONDS:
            break
        stage.wait_for_alerts(count)
        stage.note(f"FMCC, process {daemon.pid}, is killed with SIGKILL and started again.")
        daemon.kill()
        daemon.start()
        daemon.wait_for_event("ready")
