"""FMCC fails, SPMCC stands in for it, a member reroutes, and FMCC returns (A.001 3.7)."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import permutations

from mcc.drills.alert_traffic import FRANCE, GERMANY, SPAIN, SWEDEN, Feed
from mcc.drills.cuttable_links import FolderLine
from mcc.drills.local_daemon import LocalDaemon
from mcc.drills.stage import Stage
from mcc.drills.tally import Alert, Handover

MCCS = ("FMCC", "SPMCC", "NMCC")
FMCC_ID, SPMCC_ID = "2270", "2240"
FMCC_SPOCS = (FRANCE.spoc, GERMANY.spoc)
PER_SECOND = 8
LEAST_UNSENT = 5
SAMPLE = 6
"""Alerts from each MCC's LUTs: enough for two to take each route."""


def script(stage: Stage) -> None:
    lines = {
        (near, far): FolderLine(
            stage.folder / near / "network/out" / far, stage.folder / far / "network/in"
        )
        for near, far in permutations(MCCS, 2)
    }
    to_germany = FolderLine(stage.folder / "FMCC/network/out/SPOC-DE", stage.folder / "rcc/SPOC-DE")
    fmcc, spmcc, nmcc = daemons = [_daemon(stage, name) for name in MCCS]
    stage.receive_files(stage.folder / "rcc")
    for daemon in daemons:
        daemon.wait_for_event("ready")
        stage.receive_files(daemon.out_folder)
    # As the nodal MCC between the other two, FMCC carries all of these.
    own = stage.feed(fmcc, GERMANY, SPAIN, SWEDEN, per_second=PER_SECOND)
    others = [
        stage.feed(spmcc, FRANCE, GERMANY, SWEDEN, per_second=PER_SECOND),
        stage.feed(nmcc, FRANCE, GERMANY, SPAIN, per_second=PER_SECOND),
    ]
    _wait_until_served(stage, "every route to work", [own, *others])

    stage.note("FMCC's link to SPOC-DE is cut, so that it holds alerts that it has accepted.")
    to_germany.cut()
    unsent = _wait_for_unsent(stage, fmcc, own)
    stage.note(
        f"FMCC is killed with SIGKILL and cut off, with {len(unsent)} or more alerts unsent."
    )
    fmcc.kill()
    failed_at = time.monotonic()
    for ends, line in lines.items():
        if "FMCC" in ends:
            line.cut()
    for daemon in (spmcc, nmcc):
        daemon.wait_for_event("alarm", kind="delivery_failed")

    with _handover(stage, FMCC_ID, SPMCC_ID):
        _backup(stage, spmcc, "assume")
        nmcc.wait_for_event("alarm", kind="status")
        _backup(stage, nmcc, "record", "--by", "SPMCC")
    notices = {(spoc, SPMCC_ID) for spoc in FMCC_SPOCS}
    stage.wait_for("SPMCC's notices to FMCC's SPOCs", lambda: notices <= stage.tally.narratives)
    _wait_until_served(stage, "the backup to take effect", others)
    stage.note(
        f"The backup is in effect, {time.monotonic() - failed_at:.1f} s after the failure "
        "(A.001 3.7.3). FMCC's SPOCs have SPMCC's SIT 915, and all that the LUTs of SPMCC and NMCC "
        "have sent has arrived."
    )

    with _handover(stage, SPMCC_ID, FMCC_ID):
        stage.note("FMCC is started again, and its links are mended.")
        for line in (to_germany, *lines.values()):
            line.mend()
        fmcc.start()
        fmcc.wait_for_event("ready")
        stage.wait_for_all("the alerts that FMCC held", unsent, FMCC_ID)
        stage.note(f"SPOC-DE has, from FMCC, the {len(unsent)} alerts that FMCC held.")
        _backup(stage, spmcc, "release")
        _backup(stage, nmcc, "release")
    latest = _wait_until_served(stage, "the usual routes to work again", [own, *others])
    for_fmcc = [alert for alert in latest if alert.to in FMCC_SPOCS]
    stage.wait_for_all("FMCC to serve its SPOCs again", for_fmcc, FMCC_ID)
    stage.note("FMCC serves its SPOCs again.")


def _daemon(stage: Stage, name: str) -> LocalDaemon:
    distant = [each for each in MCCS if each != name] + [GERMANY.spoc] * (name == "FMCC")
    return stage.daemon(
        name,
        'links.spool = { type = "spool", default = true }',
        'links.network = { type = "spool", folder = "network" }',
        *(f'destinations.{each}.links = ["network"]' for each in distant),
    )


def _backup(stage: Stage, daemon: LocalDaemon, action: str, *options: str) -> None:
    words = ("backup", action, ".", "FMCC", *options)
    stage.note(f"The operator of {daemon.name} runs: mcc {' '.join(words)}")
    daemon.operate(*words)


@contextmanager
def _handover(stage: Stage, old: str, new: str) -> Iterator[None]:
    handover = Handover(FMCC_SPOCS, old, new, began=time.monotonic())
    stage.tally.handovers.append(handover)
    yield
    handover.ended = time.monotonic()


def _wait_until_served(stage: Stage, what: str, feeds: Sequence[Feed]) -> list[Alert]:
    """Until each feed's alerts so far, and its next few, have arrived. Returns those few."""
    goals = {feed: len(feed.alerts) + SAMPLE for feed in feeds}
    stage.wait_for("the feed", lambda: all(len(feed.alerts) >= n for feed, n in goals.items()))
    stage.wait_for_all(what, [alert for feed, n in goals.items() for alert in feed.alerts[:n]])
    return [alert for feed, n in goals.items() for alert in feed.alerts[n - SAMPLE : n]]


def _wait_for_unsent(stage: Stage, fmcc: LocalDaemon, own: Feed) -> list[Alert]:
    """Alerts in FMCC's outbox that no other MCC knows of, so that only FMCC can deliver them."""
    first = len(own.alerts)
    decided: set[str] = set()

    def held() -> list[Alert]:
        decided.update(e.get("hex_id", "") for e in fmcc.new_events() if e["event"] == "decided")
        return [a for a in own.alerts[first:] if a.to == GERMANY.spoc and a.hex_id in decided]

    stage.wait_for("FMCC to hold alerts", lambda: len(held()) >= LEAST_UNSENT)
    return held()
