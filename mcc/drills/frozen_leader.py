"""The leading daemon is frozen until its standby has taken over, and then wakes."""

from mcc.drills.pair import start_pair, wait_for_service
from mcc.drills.stage import Stage, StepError

ALERTS_WATCHED = 80


def script(stage: Stage) -> None:
    leader, standby, feed = start_pair(stage, stage.postgres())

    stage.note(f"The leader, {leader.name}, is frozen with SIGSTOP.")
    leader.freeze()
    fed_before = len(feed.alerts)
    standby.wait_for_event("leading")
    wait_for_service(stage, feed)

    stage.note(f"{standby.name} has worked off the backlog. {leader.name} is woken with SIGCONT.")
    leader.new_events()
    leader.thaw()
    leader.wait_for_event("standby")
    stage.wait_for_alerts(ALERTS_WATCHED)

    # On waking it may still log what it had committed before, which its successor never decides.
    later = {alert.hex_id for alert in feed.alerts[fed_before:]}
    old, new = (
        {event.get("hex_id") for event in daemon.all_events() if event["event"] == "decided"}
        for daemon in (leader, standby)
    )
    if usurped := (old & (later | new)) - {None}:
        raise StepError(f"{leader.name} decided {len(usurped)} alerts after it had lost the lease")
    stage.note(f"{leader.name} has decided none of the {len(later)} alerts fed since it froze.")
