"""The event queue that carries SIT text between real cores."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import partial
from heapq import heappop, heappush
from itertools import count
from random import Random

from mcc.core import Core, Decision, MemoryState, Outcome
from mcc.core.timer_loop import STALLED, dropped, due_timers
from mcc.network import Network
from mcc.settings import Settings
from mcc.simulator.world.hops import OPERATOR, TIMER, Delivery, Hop, Observer, Passage
from mcc.simulator.world.links import Links

MOST_MESSAGES_OF_ONE_CAUSE = 1000
"""Far beyond a broadcast to every MCC. It ends a loop that would otherwise end the run."""
PATIENCE = timedelta(days=7)
PERFECT_LINKS = Links()


@dataclass(slots=True)
class _Origin:
    """An injected message, a command or a timer. All that follows from it shares this."""

    cause: object
    random: Random
    messages: int = 0


@dataclass(frozen=True, slots=True)
class _Copy:
    trail: tuple[Passage, ...]
    text: str
    origin: _Origin
    is_repeat: bool = False
    earlier_texts: tuple[str, ...] = ()


@dataclass(slots=True)
class _Node:
    core: Core
    state: MemoryState = field(default_factory=MemoryState)
    is_up: bool = True
    waiting: list[_Copy] = field(default_factory=list)
    wakes_at: datetime | None = None


class World:
    """Each MCC has its own core and state, and learns only what it is sent.

    A repeated message reaches the core. A daemon would drop it by its digest, so this is the
    harder case: that of a peer that sends again under a new number.
    """

    def __init__(
        self,
        start: datetime,
        observer: Observer,
        *,
        settings: Settings | None = None,
        settings_of: Mapping[str, Settings] | None = None,
        links: Links = PERFECT_LINKS,
        seed: int = 0,
    ) -> None:
        """Every MCC has `settings`, unless `settings_of` has others under its name."""
        shared = settings or Settings()
        self.now = start
        self.network = Network(shared.network)
        self._observer = observer
        self._links = links
        self._seed = seed
        self._queue: list[tuple[datetime, int, Callable[[], None]]] = []
        self._order = count()
        self._nodes = {name: _Node(_core(name, shared)) for name in self.network.mccs}
        for name, own in (settings_of or {}).items():
            self.reconfigure(name, own)

    def inject(self, mcc: str, text: str, *, sender: str = "LUT", cause: object = None) -> None:
        """Sends a SIT to an MCC now, over a link like any other."""
        if mcc not in self._nodes:
            raise KeyError(mcc)
        self._carry((Passage(sender, mcc, None),), text, self._origin(sender, mcc, cause))

    def command(self, mcc: str, text: str, *, cause: object = None) -> None:
        """Gives an MCC an operator's command, as JSON."""
        if mcc not in self._nodes:
            raise KeyError(mcc)
        copy = _Copy((Passage(OPERATOR, mcc, None),), text, self._origin(OPERATOR, mcc, cause))
        self._observer.departed(cause)
        self._at(self.now, partial(self._arrive, copy))

    def reconfigure(self, mcc: str, settings: Settings) -> None:
        """Restarts an MCC with other settings. It keeps its state."""
        self._nodes[mcc].core = _core(mcc, settings)

    def take_down(self, mcc: str) -> None:
        """Its messages and timers wait until it is brought up."""
        self._nodes[mcc].is_up = False

    def bring_up(self, mcc: str) -> None:
        node = self._nodes[mcc]
        waiting, node.waiting, node.is_up, node.wakes_at = node.waiting, [], True, None
        for copy in waiting:
            self._at(self.now, partial(self._arrive, copy))
        self._set_alarm_clock(node)

    def waiting_for(self, mcc: str) -> list[str]:
        """The messages that could not be handed to an MCC that is down."""
        return [copy.text for copy in self._nodes[mcc].waiting]

    def run(self, until: datetime | None = None) -> None:
        """Up to a time, or until nothing is left to do within a week."""
        end = until or self.now + PATIENCE
        while self._queue and self._queue[0][0] <= end:
            self.now, _, action = heappop(self._queue)
            action()
        self.now = max(self.now, until or self.now)

    def _at(self, time: datetime, action: Callable[[], None]) -> None:
        heappush(self._queue, (time, next(self._order), action))

    def _origin(self, sender: str, mcc: str, cause: object) -> _Origin:
        # Its own random numbers, so that one beacon's path does not depend on the other traffic.
        return _Origin(cause, Random(f"{self._seed} {sender} {mcc} {self.now.timestamp()}"))

    def _carry(
        self, trail: tuple[Passage, ...], text: str, origin: _Origin, earlier: tuple[str, ...] = ()
    ) -> None:
        for index, seconds in enumerate(self._links.delays(origin.random)):
            origin.messages += 1
            self._observer.departed(origin.cause)
            copy = _Copy(trail, text, origin, is_repeat=index > 0, earlier_texts=earlier)
            self._at(self.now + timedelta(seconds=seconds), partial(self._arrive, copy))

    def _arrive(self, copy: _Copy) -> None:
        last = copy.trail[-1]
        node = self._nodes.get(last.to)
        if node is None:
            cause = copy.origin.cause
            self._observer.delivered(
                Delivery(self.now, copy.trail, copy.text, copy.is_repeat, cause)
            )
        elif not node.is_up:
            node.waiting.append(copy)
        else:
            handle = node.core.command if last.sender == OPERATOR else node.core.process
            try:
                outcome = handle(copy.text, self.now, node.state)
            except Exception as error:  # As in the daemon: no effect, and the next is taken.
                problem = f"The core crashed: {error!r}"
                outcome = Outcome((Decision(problem),), {}, refusal=problem)
            self._finish(node, copy, outcome)
            self._set_alarm_clock(node)

    def _wake(self, node: _Node) -> None:
        if not node.is_up or node.wakes_at != self.now:
            return
        node.wakes_at = None
        for timer, stalled in due_timers(node.state, self.now):
            try:
                outcome = (
                    dropped(timer, node.state, STALLED)
                    if stalled
                    else node.core.tick(self.now, node.state)
                )
            except Exception as error:
                outcome = dropped(timer, node.state, repr(error))
            origin = self._origin(TIMER, node.core.name, outcome.decisions[0].hex_id)
            self._observer.departed(origin.cause)
            self._finish(node, _Copy((Passage(TIMER, node.core.name, None),), "", origin), outcome)
        self._set_alarm_clock(node)

    def _finish(self, node: _Node, copy: _Copy, outcome: Outcome) -> None:
        node.state.apply(outcome.changes)
        *before, last = copy.trail
        hop = Hop(
            self.now,
            (*before, last._replace(sit=outcome.sit or last.sit)),
            copy.text,
            copy.is_repeat,
            copy.origin.cause,
            outcome.decisions,
            outcome.alarms,
            outcome.refusal,
            cut_off=copy.origin.messages > MOST_MESSAGES_OF_ONE_CAUSE,
            earlier_texts=copy.earlier_texts,
        )
        for each in () if hop.cut_off else hop.sent:
            trail = (*hop.trail, Passage(last.to, each.to, each.sit))
            self._carry(trail, each.text, copy.origin, (*copy.earlier_texts, copy.text))
        self._observer.handled(hop)

    def _set_alarm_clock(self, node: _Node) -> None:
        due = node.core.next_due(node.state)
        if due is not None and (node.wakes_at is None or due < node.wakes_at):
            node.wakes_at = max(due, self.now)
            self._at(node.wakes_at, partial(self._wake, node))


def _core(name: str, settings: Settings) -> Core:
    return Core(settings.model_copy(update={"mcc": name}))
