"""Failure drills on real processes. `link-loss` is the function `script` of `link_loss.py`."""

DRILLS = {
    "crash": "The daemon is killed again and again while alerts flow.",
    "link-loss": "A rescue centre loses its first link, then its second too, and both return.",
    "broker-loss": "The MQTT broker between two MCCs is killed, and loses messages that it held.",
    "standby": "The leading daemon is killed, and its standby takes over within 5 seconds.",
    "frozen-leader": "The leading daemon is frozen past its lease, and then wakes.",
    "database-failover": "The primary database is killed, and its synchronous standby promoted.",
    "backup-mcc": "FMCC fails, SPMCC stands in for it, a member reroutes, and FMCC returns.",
}
