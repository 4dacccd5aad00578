"""The leading daemon is killed, and its standby takes over."""

from mcc.drills.pair import start_pair, wait_for_service
from mcc.drills.stage import Stage

OUTAGE_LIMIT_SECONDS = 5


def script(stage: Stage) -> None:
    stage.outage_limit_seconds = OUTAGE_LIMIT_SECONDS
    leader, standby, feed = start_pair(stage, stage.postgres())

    stage.note(f"The leader, {leader.name}, is killed with SIGKILL.")
    leader.kill()
    standby.wait_for_event("leading")
    wait_for_service(stage, feed)

    stage.note(f"{standby.name} has worked off the backlog. {leader.name} is started again.")
    leader.start()
    leader.wait_for_event("standby")
