"""The primary database is killed, and its synchronous standby is promoted."""

from mcc.drills.pair import start_pair, wait_for_service
from mcc.drills.stage import Stage

ALERTS_WITHOUT_DATABASE = 40


def script(stage: Stage) -> None:
    primary = stage.postgres()
    replica = stage.standby_of(primary)
    # Listed first, the standby shows that the daemons pass over a server that only reads.
    feed = start_pair(stage, replica, primary).feed

    stage.note("Every process of the primary database is killed with SIGKILL.")
    primary.kill()
    stage.feed_until(stage.tally.accepted + ALERTS_WITHOUT_DATABASE)

    stage.note("Its standby is promoted.")
    replica.promote()
    wait_for_service(stage, feed)
    stage.note("The backlog is worked off, on the promoted database.")
