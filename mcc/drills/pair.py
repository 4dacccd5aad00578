"""Two daemons of one MCC, on one database and one spool, under a feed."""

from typing import NamedTuple

from mcc.drills.alert_traffic import FRANCE, GERMANY, Feed
from mcc.drills.local_daemon import LocalDaemon
from mcc.drills.postgres_cluster import Postgres, url_of
from mcc.drills.stage import Stage

ALERTS_BEFOREHAND = 60


class Pair(NamedTuple):
    leader: LocalDaemon
    standby: LocalDaemon
    feed: Feed


def start_pair(stage: Stage, *servers: Postgres) -> Pair:
    """Returns once alerts flow. Both start at once, and either may win the lease."""
    settings = (
        f'store.url = "{url_of(*servers)}?sslmode=disable"',
        'links.spool = { type = "spool", folder = "../spool" }',
    )
    daemons = [stage.daemon("FMCC", *settings, name=name) for name in ("FMCC-A", "FMCC-B")]
    for daemon in daemons:
        daemon.spool = stage.folder / "spool"

    def settled() -> bool:
        return {each.role() for each in daemons} == {"leading", "standby"}

    stage.wait_for("one daemon to lead and one to stand by", settled)
    stage.receive_files(daemons[0].out_folder)
    feed = stage.feed(daemons[0], FRANCE, GERMANY)
    stage.wait_for_alerts(ALERTS_BEFOREHAND)
    for daemon in daemons:
        daemon.new_events()
    standby, leader = sorted(daemons, key=lambda each: each.role() == "leading")
    return Pair(leader, standby, feed)


def wait_for_service(stage: Stage, feed: Feed) -> None:
    """Until all that was fed so far has arrived, and one alert more."""
    count = len(feed.alerts) + 1
    stage.wait_for("the feed", lambda: len(feed.alerts) >= count)
    stage.wait_for_all("service to resume", feed.alerts[:count])
