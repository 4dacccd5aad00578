"""The share of messages with format errors or values out of range (A.003 3.1.4.1, 3.1.4.2)."""

from collections import deque
from collections.abc import Iterator

from mcc.core import Alarm
from mcc.monitoring.anomalies.recent import Recent
from mcc.settings.monitoring import MonitoringSettings

WINDOW = 100


class _Window:
    def __init__(self) -> None:
        self.refused: deque[bool] = deque(maxlen=WINDOW)
        self.told = False


class FormatErrors:
    """Each sender on a link is counted apart, so that a busy one cannot hide a broken one."""

    def __init__(self) -> None:
        self._windows: Recent[tuple[str, str | None], _Window] = Recent(1000)

    def count(
        self, link: str, sender: str | None, refused: bool, limits: MonitoringSettings
    ) -> Iterator[Alarm]:
        """A message of no known sender counts against all the traffic of its link."""
        if sender:
            yield from self._count(link, sender, refused, limits)
        yield from self._count(link, None, refused and not sender, limits)

    def _count(
        self, link: str, sender: str | None, refused: bool, limits: MonitoringSettings
    ) -> Iterator[Alarm]:
        window = self._windows.keep((link, sender), self._windows.get((link, sender)) or _Window())
        window.refused.append(refused)
        if not refused and not window.told:
            return
        errors, total = sum(window.refused), len(window.refused)
        if not errors:
            window.told = False
        is_over = 100 * errors > limits.format_error_percent * total
        if is_over and errors >= limits.format_error_count and not window.told:
            window.told = True
            whose = f"from {sender} on link {link}" if sender else f"on link {link}"
            unknown = "" if sender else " and no known sender"
            yield Alarm(
                "format_errors",
                f"{errors} of the last {total} messages {whose} had a format error or a value out"
                f" of range{unknown}. The limit is {limits.format_error_percent:g}%.",
            )
