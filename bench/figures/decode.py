"""Decoding a first-generation message: both BCH checks, validation, the ID and the position."""

from datetime import UTC, datetime
from time import perf_counter

from bench import relay
from bench.figure import Figure, Target
from bench.readings import Pair, Reading, require_all
from bench.run import MCC, Run
from mcc.beacon import decode
from mcc.network import country_codes
from mcc.settings import Settings
from mcc.simulator.feed import feed
from sid_formats import Formats


def measure(run: Run) -> Pair:
    formats, allocated = Formats.load(), country_codes(Settings().network)
    # This process has seen the run's own beacons, and those of earlier rounds.
    seed, now = run.seed + 2000 + run.round, datetime.now(UTC)
    cases = [
        (formats.parse(message.text).solutions[0]["beacon_message"], message.hex_id)
        for message in feed(MCC, seed=seed, count=run.sizes.count, start=now, distinct=True)
    ]
    # A short message has no second BCH field, and would flatter the figure.
    cases = [(text, hex_id) for text, hex_id in cases if int(text[-30], 16) & 0b1000]
    right = 0
    start = perf_counter()
    for text, hex_id in cases:
        beacon = decode(text, allocated=allocated)
        right += beacon.valid and beacon.hex_id == hex_id
    seconds = perf_counter() - start
    require_all("beacons decoded to their ID", right, len(cases))
    return Pair(Reading(len(cases) / seconds, len(cases), right), relay.rate(run))


FIGURE = Figure("decode", "/s", relay.NAME, Target(">=", 50), measure)
