"""The console's queries on a large archive, over HTTP, and what they cost the alerts."""

import json
import os
import sys
import threading
import time
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from datetime import UTC, datetime, timedelta
from itertools import cycle
from statistics import median, quantiles
from urllib.parse import urlencode

from bench import big_store
from bench.api import Client
from bench.readings import LostWorkError, require_all
from bench.run import MCC, Run
from mcc.drills.alert_traffic import FRANCE, PORTUGAL, Traffic
from mcc.drills.local_daemon import LocalDaemon
from mcc.drills.stage import Stage, open_stage

NAME = "console"
SIZES = {"sites": 5000}
LIMIT_MS = 1000
REPEATS = 3


@dataclass(frozen=True, slots=True)
class Timing:
    what: str
    count: int
    """Of the rows found, or the alerts timed."""
    median_ms: float
    worst_ms: float
    """Of alerts, the 99th percentile."""


def show(run: Run, as_json: bool) -> None:
    slow = []
    for each in measure(run):
        row = f"{each.what:34}{each.count:>9}{each.median_ms:>10} ms, worst {each.worst_ms} ms"
        print(json.dumps({"figure": NAME, **asdict(each)}) if as_json else row)
        if each.worst_ms >= LIMIT_MS:
            slow.append(each.what)
    if slow:
        sys.exit(f"bench: a second or more for {'; '.join(slow)}")


def _timed(client: Client, what: str, path: str) -> Timing:
    """The first time counts too, when nothing is cached."""
    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        found = client.get(path)
        times.append(round((time.perf_counter() - start) * 1000, 1))
    count = found.get("total") or len(found.get("steps") or found.get("messages", ()))
    return Timing(what, count, median(times), max(times))


def measure(run: Run) -> Iterator[Timing]:
    sites, samples = run.sizes.sites, run.sizes.samples
    with open_stage(within=run.folder) as stage:
        store = stage.folder / "large.db"
        big_store.build(store, run.sizes.archive, run.messages(sites))
        os.sync()
        daemon = stage.daemon(MCC, f"store.path = {json.dumps(str(store))}")
        client = Client(daemon, store)
        watch = _timed(client, "watch", "/api/sites")
        require_all("open sites", watch.count, sites)
        yield watch
        queries = _queries(client)
        for what, path in queries.items():
            yield _timed(client, what, path)

        stage.receive_files(daemon.out_folder)
        traffic = Traffic(MCC, run.seed + 1)
        yield time_alerts("alerts, alone", stage, daemon, traffic, samples)
        paths, done, faults = ["/api/sites", *queries.values()], threading.Event(), []

        def search() -> None:
            try:
                for path in cycle(paths):
                    if done.is_set():
                        return
                    client.get(path)
            except (OSError, LostWorkError) as error:
                faults.append(error)

        (searcher := threading.Thread(target=search, daemon=True)).start()
        try:
            busy = time_alerts("alerts, beside unceasing searches", stage, daemon, traffic, samples)
        finally:
            done.set()
            searcher.join()
        if faults:
            raise LostWorkError(f"a search failed: {faults[0]}")
        yield busy
        stage.close_down()


def _queries(client: Client) -> dict[str, str]:
    """A filter that matches nothing is the worst case: it must go through everything."""
    recent = client.get("/api/messages?limit=1000")["messages"]
    ship = next(each for each in recent if each["vessel"])
    long_ago = datetime.now(UTC) - timedelta(days=big_store.ARCHIVE_DAYS - 1)
    searches: dict[str, dict[str, object]] = {
        "no filter": {},
        "a page of 1000": {"limit": 1000},
        "beacon": {"hex_id": ship["hex_id"]},
        "beacon, none": {"hex_id": "F" * 15},
        "kind": {"kind": "PLB"},
        "kind, none": {"kind": "SYSTEM"},
        "vessel": {"vessel": ship["vessel"]},
        "vessel, none": {"vessel": "NOSUCH"},
        "country": {"country_code": ship["country_code"]},
        "country, none": {"country_code": 1},
        "area": {"south": 40, "north": 50, "west": -10, "east": 10},
        "area, none": {"south": -90, "north": 90, "west": 179.99991, "east": 179.99992},
        "antimeridian": {"west": 179, "east": -179},
        "oldest days": {"until": long_ago.isoformat()},
        "time, none": {"since": "2100-01-01"},
        "sender, none": {"sender": "0000"},
        "destination": {"destination": FRANCE.spoc},
        "destination, none": {"destination": "NOSUCH"},
        "SIT, none": {"sit": 1},
        "number": {"number": 7},
        "number, none": {"number": 99_999},
        "refused, none": {"refused": True},
        "several, none": {"kind": "EPIRB", "direction": "in", "sit": 185, "south": 0},
    }
    paths = {what: f"/api/messages?{urlencode(its)}" for what, its in searches.items()}
    return {"story": f"/api/sites/{ship['hex_id']}", **paths}


def time_alerts(
    what: str, stage: Stage, daemon: LocalDaemon, traffic: Traffic, samples: int
) -> Timing:
    tally = stage.tally
    earlier = tally.accepted
    stage.feed(daemon, FRANCE, PORTUGAL, traffic=traffic)
    stage.feed_until(earlier + samples)
    stage.drain()
    require_all("alerts that arrived", tally.arrived, tally.accepted)
    delays = [seconds * 1000 for _, seconds in tally.delays()[earlier:]]
    worst = quantiles(delays, n=100, method="inclusive")[-1]
    return Timing(what, len(delays), round(median(delays), 1), round(worst, 1))
