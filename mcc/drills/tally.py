"""Counts at the receiving end. It reads the text itself, and trusts no code of the MCC's."""

import re
import threading
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from itertools import pairwise
from math import inf
from typing import NamedTuple

_ENVELOPE = re.compile(
    r"/(?P<number>\d{5}) (?P<original>\d{5})/(?P<sender>\d{4})/.*\n"
    r"(?P<content>/(?P<sit>\d{3})/(?s:.*)\n/LASSIT\n/ENDMSG)\s*"
)
_HEX_ID = re.compile(r"HEX ID ([0-9A-F]{15})")


class Alert(NamedTuple):
    to: str
    hex_id: str


class Number(NamedTuple):
    """Each sender numbers its messages to each destination."""

    to: str
    sender: str
    number: str


@dataclass(slots=True)
class Handover:
    """Some SPOCs pass from one MCC to another. An MCC is known by its ID in MF 2."""

    spocs: Collection[str]
    old: str
    new: str
    began: float
    ended: float = inf


@dataclass(slots=True)
class _Telling:
    """One MCC's word of one alert."""

    at: float
    content: str
    came_unmarked: bool = False


@dataclass(frozen=True, slots=True)
class Counts:
    accepted: int
    lost: int
    duplicated: int
    repeated: int
    retransmitted: int
    from_both_mccs: int
    stray: int
    outage_seconds: float
    longest_delay_seconds: float


class Tally:
    """Any thread may call it. Times are those of `time.monotonic`."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._expected: dict[Alert, float] = {}
        self._arrived: dict[Alert, float] = {}
        self._texts: dict[Number, set[str]] = {}
        self._tellings: dict[Alert, dict[str, _Telling]] = {}
        self._odd: Counter[str] = Counter()
        self.new_by_link: Counter[str] = Counter()
        """How many alerts first came by each link."""
        self.narratives: set[tuple[str, str]] = set()
        """The destination and the sender of each SIT 915."""
        self.handovers: list[Handover] = []

    @property
    def accepted(self) -> int:
        return len(self._expected)

    @property
    def arrived(self) -> int:
        return len(self._arrived)

    def expect(self, to: str, hex_id: str, at: float) -> None:
        with self._lock:
            self._expected[Alert(to, hex_id)] = at

    def has(self, alerts: Iterable[Alert], sender: str | None = None) -> bool:
        """Whether they have all arrived, from that MCC if one is given."""
        with self._lock:
            senders = (self._tellings.get(alert, {}) for alert in alerts)
            return all(sender in each if sender else each for each in senders)

    def receive(self, to: str, data: bytes, link: str, at: float) -> None:
        text = data.decode(errors="replace").replace("\r", "")
        with self._lock:
            if kind := self._take(to, text, link, at):
                self._odd[kind] += 1

    def _take(self, to: str, text: str, link: str, at: float) -> str | None:
        """What is odd about the message, if anything."""
        if not (envelope := _ENVELOPE.fullmatch(text)):
            return "stray"
        number = Number(to, envelope["sender"], envelope["number"])
        texts = self._texts.setdefault(number, set())
        if text in texts:
            return "repeated"
        texts.add(text)

        oddity = None
        if envelope["sit"] == "185":
            is_marked = int(envelope["original"]) != 0
            oddity = self._deliver(number, envelope["content"], is_marked, link, at)
        elif envelope["sit"] == "915":
            self.narratives.add((to, number.sender))
        return "duplicated" if len(texts) > 1 else oddity

    def _deliver(
        self, number: Number, content: str, is_marked: bool, link: str, at: float
    ) -> str | None:
        found = _HEX_ID.search(content)
        alert = Alert(number.to, found[1] if found else "")
        if alert not in self._expected:
            return "stray"
        if alert not in self._arrived:
            self._arrived[alert] = at
            self.new_by_link[link] += 1
        told = self._tellings.setdefault(alert, {}).setdefault(number.sender, _Telling(at, content))
        # A retransmission keeps the first number in its text, and may overtake the original.
        if told.content != content:
            return "duplicated"
        if is_marked:
            return "retransmitted"
        if told.came_unmarked:
            return "duplicated"
        told.came_unmarked = True
        return None

    def _is_handed_over(self, alert: Alert) -> bool:
        """The beacon was active at a handover, and its new MCC spoke no sooner than that."""
        tellings = self._tellings[alert]
        return any(
            alert.to in each.spocs
            and {each.old, each.new} <= tellings.keys()
            and self._expected[alert] <= each.ended
            and tellings[each.new].at >= each.began
            for each in self.handovers
        )

    def lost(self) -> list[Alert]:
        with self._lock:
            return [alert for alert in self._expected if alert not in self._arrived]

    def delays(self) -> list[tuple[Alert, float]]:
        """Of those that have arrived, in the order of feeding."""
        with self._lock:
            fed = self._expected.items()
            return [(each, self._arrived[each] - at) for each, at in fed if each in self._arrived]

    def counts(self) -> Counts:
        with self._lock:
            further_senders = sum(len(each) - 1 for each in self._tellings.values())
            handed_over = sum(map(self._is_handed_over, self._tellings))
        return Counts(
            accepted=self.accepted,
            lost=len(self.lost()),
            duplicated=self._odd["duplicated"] + further_senders - handed_over,
            repeated=self._odd["repeated"],
            retransmitted=self._odd["retransmitted"],
            from_both_mccs=handed_over,
            stray=self._odd["stray"],
            outage_seconds=round(self._longest_silence(), 2),
            longest_delay_seconds=round(max((delay for _, delay in self.delays()), default=0), 2),
        )

    def _longest_silence(self) -> float:
        """At any one destination, from the first alert for it until the last was fed or came."""
        longest = 0.0
        with self._lock:
            for to in {alert.to for alert in self._expected}:
                fed = [at for alert, at in self._expected.items() if alert.to == to]
                came = sorted(at for alert, at in self._arrived.items() if alert.to == to)
                times = [min(fed), *came, max(fed + came)]
                longest = max(longest, *(after - before for before, after in pairwise(times)))
        return longest
