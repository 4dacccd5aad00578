"""Decoding a first-generation message: both BCH checks, validation, the ID and the position."""

from pathlib import Path
from time import perf_counter

from bench.workload import Measurement, Workload, require_all
from mcc.beacon import decode
from mcc.network import country_codes
from mcc.settings import Settings
from sid_formats import Formats


def measure(workload: Workload, _folder: Path) -> Measurement:
    formats, allocated = Formats.load(), country_codes(Settings().network)
    cases = [
        (formats.parse(message.text).solutions[0]["beacon_message"], message.hex_id)
        for message in workload.messages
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
    return Measurement(len(cases), right, seconds)
