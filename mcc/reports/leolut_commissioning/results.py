"""The counts against the limits of T.005 Annex C and of the summary table in Annex A."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from mcc.reports.leolut_commissioning.annex_c import ChannelCounts, LutCounts, Quality, Share
from mcc.reports.leolut_commissioning.observations import Channel
from mcc.reports.report_parts import Cell, NotAvailable

COLUMNS = ("LUT", "Channel", "Section", "Test", "Solutions", "Limit", "M", "N", "Value", "Result")

FEWEST_NOMINAL = {
    Channel.SARP: 1000,
    Channel.SARP_SARR: 100,
    Channel.SARR: 50,
    Channel.SARP_GEOSAR: 100,
    Channel.SARR_GEOSAR: 100,
}
FEWEST_MINIMUM_POINT = 100
PERCENT_WITHIN_KM = {
    Quality.NOMINAL: {5: 95, 10: 98},
    Quality.MARGINAL: {5: 60, 20: 80},
    Quality.MINIMUM_POINT: {5: 60, 20: 80},
}
PERCENT_CORRECT_A = {Quality.NOMINAL: 90, Quality.MARGINAL: 60}
MOST_PROCESSING_MINUTES = 15
NO_PASS_TIMES = "no loss-of-signal times"
_NO_SOLUTIONS = "no such solutions"


class _Finding(NamedTuple):
    limit: str
    m: int | None = None
    n: int | None = None
    value: float | None = None
    result: Cell = None


def qualities_of(channel: Channel) -> list[Quality]:
    return [each for each in Quality if channel.uses_geosar or each is not Quality.MINIMUM_POINT]


def result_rows(lut: str, counts: LutCounts) -> Iterator[tuple[Cell, ...]]:
    minutes = counts.processing_minutes
    prompt = Share(sum(each < MOST_PROCESSING_MINUTES for each in minutes), len(minutes))
    finding = _at_least(prompt, 99, NO_PASS_TIMES)
    yield lut, "all", "C.1.2", "Processing time under 15 min", None, *finding
    # Every LEOLUT is commissioned for the SARP; the other channels are optional.
    for channel in Channel:
        if channel is Channel.SARP or channel in counts.channels:
            of_channel = counts.channels.get(channel) or ChannelCounts()
            for section, test, solutions, finding in _tests(channel, of_channel):
                yield lut, channel.value, section, test, solutions, *finding


def _tests(
    channel: Channel, counts: ChannelCounts
) -> Iterator[tuple[str, str, str | None, _Finding]]:
    samples = counts.samples
    fewest = {Quality.NOMINAL: FEWEST_NOMINAL[channel]} if channel in FEWEST_NOMINAL else {}
    fewest |= {Quality.MINIMUM_POINT: FEWEST_MINIMUM_POINT} if channel.uses_geosar else {}
    for quality, least in fewest.items():
        count = samples[quality].by_km.total()
        finding = _Finding(f"N >= {least}", n=count, result=_verdict(met=count >= least))
        yield "5.1.7", "Sample size", quality.value, finding
    if channel is Channel.SARP:
        absent = NotAvailable("only the LUT counts frames")
        yield "C.2.1", "Data recovery", None, _Finding(">= 1.0", result=absent)
    for quality in qualities_of(channel):
        for km, percent in PERCENT_WITHIN_KM[quality].items():
            finding = _at_least(samples[quality].within(km), percent)
            yield "C.2.2", f"Within {km} km", quality.value, finding
    modes = {False: "", True: ", global mode"} if channel.has_global_mode else {False: ""}
    for quality, percent in PERCENT_CORRECT_A.items():
        for mode, words in modes.items():
            finding = _at_least(samples[quality].ambiguity[mode], percent)
            yield "C.2.3", "Ambiguity resolution", quality + words, finding
    for quality in (Quality.NOMINAL, Quality.MARGINAL):
        for mode, words in modes.items():
            finding = _ellipse(samples[quality].ellipse[mode], channel)
            yield "C.2.4", "Inside the error ellipse", quality + words, finding
    if channel is Channel.SARR:
        yield "C.2.5", "Beacon message throughput", None, _throughput(counts)
        absent = NotAvailable("no mutual visibility times")
        yield "C.2.6", "Probability of Doppler location", None, _Finding(">= 0.95", result=absent)


def _verdict(*, met: bool) -> str:
    return "pass" if met else "fail"


def _of_share(limit: str, share: Share, result: Cell, reason: str) -> _Finding:
    if not share.n:
        return _Finding(limit, result=NotAvailable(reason))
    return _Finding(limit, share.m, share.n, round(share.m / share.n, 4), result)


def _at_least(share: Share, percent: int, reason: str = _NO_SOLUTIONS) -> _Finding:
    verdict = _verdict(met=100 * share.m >= percent * share.n)
    return _of_share(f">= {percent / 100:.2f}", share, verdict, reason)


def _ellipse(share: Share, channel: Channel) -> _Finding:
    """Annex A sets a limit for a single channel only."""
    if channel not in (Channel.SARP, Channel.SARR):
        return _of_share("none", share, "reported", _NO_SOLUTIONS)
    verdict = _verdict(met=40 * share.n < 100 * share.m < 60 * share.n)
    return _of_share("> 0.40, < 0.60", share, verdict, _NO_SOLUTIONS)


def _throughput(counts: ChannelCounts) -> _Finding:
    if not (events := counts.throughput_events):
        return _Finding(">= 0.75", result=NotAvailable("no times of data points"))
    mean = counts.throughput_sum / events
    verdict = _verdict(met=mean >= Fraction(3, 4))
    return _Finding(">= 0.75", None, events, round(float(mean), 4), verdict)
