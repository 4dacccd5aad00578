"""The daemon's figures as Prometheus metrics, made when they are scraped."""

from collections.abc import Iterator, Mapping

from prometheus_client.core import (
    CounterMetricFamily,
    GaugeMetricFamily,
    HistogramMetricFamily,
    Metric,
)
from prometheus_client.registry import Collector
from prometheus_client.utils import floatToGoString

from mcc.console.daemon_view import DaemonView


class DaemonCollector(Collector):
    def __init__(self, daemon: DaemonView) -> None:
        self._daemon = daemon

    def collect(self) -> Iterator[Metric]:
        now, is_ready = self._daemon.figures(), self._daemon.why_not_ready() is None
        yield GaugeMetricFamily("mcc_ready", "Whether alerts are taken.", is_ready)
        is_leader = self._daemon.leadership().is_leader
        yield GaugeMetricFamily("mcc_leader", "Whether this daemon leads.", is_leader)
        yield GaugeMetricFamily("mcc_store_available", "Whether commits work.", now.store_available)
        if now.disk_free_bytes is not None:
            yield GaugeMetricFamily("mcc_disk_free_bytes", "The store's disk.", now.disk_free_bytes)
        yield _gauges("mcc_link_up", "Whether the link works.", "link", now.link_up)
        yield _counters("mcc_messages_received", "New messages stored.", "link", now.received)
        yield _gauges(
            "mcc_last_received_timestamp_seconds",
            "When input last came, or else when the daemon started.",
            "link",
            now.last_received,
        )
        yield CounterMetricFamily("mcc_messages_refused", "Messages not usable.", now.refused)
        yield _counters("mcc_decisions", "Decisions, by action word.", "action", now.decisions)
        yield _counters("mcc_messages_delivered", "Messages sent.", "destination", now.delivered)
        yield _gauges("mcc_outbox_waiting", "Messages that wait.", "destination", now.waiting)
        yield _gauges(
            "mcc_outbox_oldest_seconds", "The longest wait.", "destination", now.oldest_seconds
        )
        yield _counters("mcc_alarms", "Alarms raised.", "kind", now.alarms)
        yield HistogramMetricFamily(
            "mcc_processing_seconds",
            "From a link's handing a message over to its commit.",
            [(floatToGoString(bound), count) for bound, count in now.processed_within.items()],  # type: ignore[no-untyped-call]
            now.processing_seconds,
        )


def _counters(name: str, meaning: str, label: str, values: Mapping[str, float]) -> Metric:
    family = CounterMetricFamily(name, meaning, labels=[label])
    for key, value in sorted(values.items()):
        family.add_metric([key], value)
    return family


def _gauges(name: str, meaning: str, label: str, values: Mapping[str, float]) -> Metric:
    family = GaugeMetricFamily(name, meaning, labels=[label])
    for key, value in sorted(values.items()):
        family.add_metric([key], value)
    return family
