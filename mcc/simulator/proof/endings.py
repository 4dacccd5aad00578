"""Every way in which a run can end, without trying every order of steps that do not interact.

The MCCs stand in a line, and a message may take any time. So whatever a neighbour does can be put
off until the moment when this MCC takes a message that comes of it. Each MCC is therefore explored
with only those farther down the line, and what they can do from a state is worked out once.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from mcc.simulator.proof.small_network import SmallNetwork

Messages = tuple[int, ...]


class Branch(NamedTuple):
    """An MCC and those beyond it, seen from its neighbour on the way to the root."""

    mcc: int
    state: int
    waiting: Messages
    beyond: tuple[int, ...]
    """Branches, by number."""


Moves = dict[tuple[int, Messages], set[int]]
"""By the branch afterwards and what it sent towards the root, the facts on each way there."""


class Endings:
    """Raises RecursionError if traffic can go on for ever."""

    def __init__(self, network: SmallNetwork) -> None:
        self._network = network
        self._branches: list[Branch] = []
        self._shared = cache(frozenset[int])  # Many states have the same endings.
        self._number = cache(self._add)
        self._given = cache(self._find_given)
        self._sorted = cache(self._sort_out)
        self._moves = cache(self._find_moves)
        self._sendings = cache(self._find_sendings)
        self._pulls = cache(self._find_pulls)
        self._endings = cache(self._find_endings)

    @property
    def states(self) -> int:
        return self._moves.cache_info().currsize

    def after(self, under_way: Messages, states: tuple[int, ...] = (0, 0, 0, 0)) -> frozenset[int]:
        """The facts of each ending, as bits. The second MCC is the root."""

        def branch(mcc: int, *beyond: int) -> int:
            own = (each for each in under_way if self._network.messages[each].mcc == mcc)
            return self._number(mcc, states[mcc], tuple(sorted(own)), beyond)

        return self._endings(branch(1, branch(0), branch(2, branch(3))))

    def _add(self, mcc: int, state: int, waiting: Messages, beyond: tuple[int, ...]) -> int:
        self._branches.append(Branch(mcc, state, waiting, beyond))
        return len(self._branches) - 1

    def _find_given(self, branch: int, sent: Messages) -> int:
        mcc, state, waiting, beyond = self._branches[branch]
        own = (each for each in sent if self._network.messages[each].mcc == mcc)
        return self._number(mcc, state, tuple(sorted((*waiting, *own))), beyond)

    def _sort_out(self, mcc: int, sent: Messages) -> Messages:
        """Those that go towards the root."""
        towards = {0: 1, 2: 1, 3: 2}.get(mcc)
        return tuple(sorted(it for it in sent if self._network.messages[it].mcc == towards))

    def _find_endings(self, branch: int) -> frozenset[int]:
        """Of the runs in which it sends nothing more towards the root."""
        found: set[int] = set()
        if not self._branches[branch].waiting:
            found = {0}
            for farther in self._branches[branch].beyond:
                found = {one | other for one in found for other in self._endings(farther)}
        for (after, sent), facts in self._moves(branch).items():
            if not sent:
                later = self._endings(after)
                for each in facts:
                    found.update([each | other for other in later] if each else later)
        return self._shared(frozenset(found))

    def _find_moves(self, branch: int) -> Moves:
        """One step of its own MCC, after whatever must happen beyond it to bring the message."""
        network, moves = self._network, Moves()
        mcc, old, _, _ = self._branches[branch]
        for waiting, beyond, message, facts in self._choices(branch):
            state, sent, new = network.steps.get((old, message)) or network.step(old, message)
            rest = sorted(waiting)
            rest.remove(message)
            if sent:
                beyond = tuple([self._given(each, sent) for each in beyond])
            key = (self._number(mcc, state, tuple(rest), beyond), self._sorted(mcc, sent))
            moves.setdefault(key, set()).update([new | each for each in facts])
        return moves

    def _choices(self, branch: int) -> Iterator[tuple[Messages, tuple[int, ...], int, set[int]]]:
        _, _, waiting, beyond = self._branches[branch]
        for message in set(waiting):
            yield waiting, beyond, message, {0}
        for place, each in enumerate(beyond):
            for (after, sent, last), facts in self._pulls(each).items():
                others = (*beyond[:place], after, *beyond[place + 1 :])
                for message in set(last):
                    yield waiting + sent, others, message, facts

    def _find_sendings(self, branch: int) -> Moves:
        """The runs that end with the first step that sends towards the root."""
        found: Moves = {}
        for (after, sent), facts in self._moves(branch).items():
            for key, later in ({(after, sent): {0}} if sent else self._sendings(after)).items():
                found.setdefault(key, set()).update([a | b for a in facts for b in later])
        return found

    def _find_pulls(self, branch: int) -> dict[tuple[int, Messages, Messages], set[int]]:
        """The runs that end with any such step: all that they sent, and what the last one did."""
        found: dict[tuple[int, Messages, Messages], set[int]] = {}
        for (after, sent), facts in self._sendings(branch).items():
            found.setdefault((after, sent, sent), set()).update(facts)
            for (end, more, last), later in self._pulls(after).items():
                key = (end, tuple(sorted(sent + more)), last)
                found.setdefault(key, set()).update([a | b for a in facts for b in later])
        return found
