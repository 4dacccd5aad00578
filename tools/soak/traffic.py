"""What FMCC's LUTs and neighbours send it, sound and unsound."""

import re
from collections import Counter, deque
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from random import Random

from mcc.core import Core, MemoryState
from mcc.core.accounting.retransmission import request_text
from mcc.drills.alert_traffic import FRANCE, GERMANY, PORTUGAL, Traffic
from mcc.drills.tally import Alert
from mcc.settings import Settings
from mcc.simulator.feed import live_feed
from tools.sample_messages import NARRATIVES, SYSTEM_BODIES, enveloped, narrative

MCC = "FMCC"
LINKS = ("spool", "mqtt", "ftp")
NEIGHBOURS = {"2240": "SPMCC", "2320": "UKMCC", "2470": "ITMCC", "3660": "USMCC"}
SENDERS = (*NEIGHBOURS, *(f"227{digit}" for digit in range(1, 10)))

_LATITUDE = re.compile(r"(?<=/[+-]\d{3}/[+-])\d\d(?=\.)")


@dataclass(frozen=True, slots=True)
class Payload:
    """One file or publication."""

    name: str
    link: str
    data: bytes
    messages: tuple[str, ...]
    """There are none in noise, which is known by its bytes."""
    due: tuple[Alert, ...]
    """The SIT 185s that must follow, where that is known without asking the MCC."""


class Mix:
    def __init__(self, seed: int) -> None:
        self.kinds: Counter[str] = Counter()
        self._random = Random(seed)
        self._luts = live_feed(Settings(mcc=MCC), seed=seed, clock=_now, harsh=True)
        self._new_beacons = Traffic(MCC, seed + 1)
        self._neighbour, self._neighbours_state = Core(Settings(mcc="SPMCC")), MemoryState()
        self._numbers: Counter[str] = Counter()
        self._payloads = 0
        self._heard: deque[str] = deque([next(self._luts).text], maxlen=30)
        self._sent: deque[str] = deque(maxlen=200)
        self._due: list[Alert] = []
        self._makers: dict[Callable[[], str], int] = {
            self._detection: 45,
            self._new_beacon: 12,
            self._conflict: 6,
            self._from_neighbour: 12,
            self._narrative_or_system: 5,
            self._damaged: 6,
            self._duplicate: 10,
        }

    def payload(self) -> Payload:
        random = self._random
        self._payloads += 1
        name, link = f"SOAK_{MCC}_{self._payloads:05}", random.choice(LINKS)
        if random.random() < 0.03:
            self.kinds["noise"] += 1
            return Payload(name, link, random.randbytes(random.randint(20, 2000)), (), ())
        messages = tuple(self._message() for _ in range(random.choice((1, 1, 1, 1, 1, 1, 2, 3))))
        if random.random() < 0.8:  # A sender mostly keeps to one link, for a while.
            link = LINKS[(int(_sender(messages[0])) + self._payloads // 100) % len(LINKS)]
        data = "".join(messages).replace("\n", random.choice(("\r\n", "\n", "\r\r\n"))).encode()
        due, self._due = tuple(self._due), []
        return Payload(name, link, data, messages, due)

    def _message(self) -> str:
        (make,) = self._random.choices(list(self._makers), list(self._makers.values()))
        text = make()
        self.kinds[make.__name__.strip("_")] += 1
        self._sent.append(text)
        return text

    def _numbered(self, text: str) -> str:
        self._numbers[sender := _sender(text)] += 1
        return f"/{self._numbers[sender]:05}{text[6:]}"

    def _detection(self) -> str:
        """Of beacons of every sort, each heard again and again by all three systems."""
        self._heard.append(next(self._luts).text)
        return self._numbered(self._heard[-1])

    def _new_beacon(self) -> str:
        home = self._random.choice((FRANCE, GERMANY, PORTUGAL))
        message = self._new_beacons.alert(home)
        self._due.append(Alert(home.spoc, message.hex_id))
        return self._numbered(message.text)

    def _conflict(self) -> str:
        """A beacon that was heard lately, two degrees away."""
        located = [text for text in self._heard if _LATITUDE.search(text)] or self._heard
        text = self._random.choice(located)
        return self._numbered(_LATITUDE.sub(lambda old: f"{abs(int(old[0]) - 2):02}", text))

    def _from_neighbour(self) -> str:
        """What SPMCC passes on when it hears the same beacons."""
        while True:
            outcome = self._neighbour.process(self._heard[-1], _now(), self._neighbours_state)
            self._neighbours_state.apply(outcome.changes)
            for sent in (each for decision in outcome.decisions for each in decision.sent):
                if sent.to == MCC:
                    return self._numbered(sent.text)
            self._heard.append(next(self._luts).text)

    def _narrative_or_system(self) -> str:
        random = self._random
        sender, first = random.choice(list(NEIGHBOURS)), random.randint(1, 50)
        request = ("915/2270", request_text(NEIGHBOURS[sender], [(first, first + 2)]))
        bodies = [*SYSTEM_BODIES, *(narrative(*each) for each in (*NARRATIVES, *[request] * 4))]
        return self._numbered(enveloped(random.choice(bodies), 0, sender, _now()))

    def _damaged(self) -> str:
        """Cut short, or with a wrong character below its heading."""
        lines = self._numbered(self._random.choice(self._heard)).splitlines(keepends=True)
        at = self._random.randrange(2, len(lines) - 2)
        if self._random.random() < 0.3:
            return "".join(lines[:at])
        column = self._random.randrange(1, len(lines[at]) - 1)
        lines[at] = lines[at][:column] + self._random.choice("#Z9é") + lines[at][column + 1 :]
        return "".join(lines)

    def _duplicate(self) -> str:
        return self._random.choice(self._sent) if self._sent else self._detection()


def _sender(text: str) -> str:
    return text.split("/")[2]


def _now() -> datetime:
    return datetime.now(UTC)
