"""Every way in which a run can end, without trying every order of steps that do not interact.

The MCCs stand in a line, and a message may take any time. So whatever a neighbour does can be put
off until the moment when this MCC takes a message that comes of it. Each MCC is therefore explored
with only those farther down the line, and what they can do from a state is worked out once.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from mcc.simulator.proof.network import SmallNetwork

Messages = tuple[int, ...]
Facts = frozenset[int]
"""Alternatives, each with a bit for every fact."""


class Branch(NamedTuple):
    """An MCC and those beyond it, seen from its neighbour on the way to the root."""

    mcc: int
    state: int
    waiting: Messages
    beyond: tuple["Branch", ...]

    def given(self, messages: Messages) -> "Branch":
        if not messages:
            return self
        return Branch(self.mcc, self.state, tuple(sorted(self.waiting + messages)), self.beyond)


Moves = dict[tuple[Branch, Messages], set[int]]
"""By the branch afterwards and what it sent towards the root, the facts on the way there."""


class Endings:
    """Raises RecursionError if traffic can go on for ever."""

    def __init__(self, network: SmallNetwork) -> None:
        self._network = network
        self._moves = cache(self._find_moves)
        self._sendings = cache(self._find_sendings)
        self._pulls = cache(self._find_pulls)
        self.of = cache(self._find_endings)

    @property
    def states(self) -> int:
        return self._moves.cache_info().currsize

    def _find_endings(self, branch: Branch) -> Facts:
        """Of the runs in which it sends nothing more towards the root."""
        found: set[int] = set()
        if not branch.waiting:
            found = {0}
            for farther in branch.beyond:
                found = {one | other for one in found for other in self.of(farther)}
        for (after, sent), facts in self._moves(branch).items():
            if not sent:
                later = self.of(after)
                for each in facts:
                    found.update([each | other for other in later] if each else later)
        return frozenset(found)

    def _find_moves(self, branch: Branch) -> Moves:
        """One step of its own MCC, after whatever must happen beyond it to bring the message."""
        moves: Moves = {}
        for before, message, facts in self._choices(branch):
            after, sent, new = self._step(before, message)
            moves.setdefault((after, sent), set()).update([new | each for each in facts])
        return moves

    def _choices(self, branch: Branch) -> Iterator[tuple[Branch, int, set[int]]]:
        mcc, state, waiting, beyond = branch
        for message in set(waiting):
            yield branch, message, {0}
        for place, each in enumerate(beyond):
            for (after, sent, last), facts in self._pulls(each).items():
                others = (*beyond[:place], after, *beyond[place + 1 :])
                for message in set(last):
                    yield Branch(mcc, state, waiting + sent, others), message, facts

    def _step(self, branch: Branch, message: int) -> tuple[Branch, Messages, int]:
        network, (mcc, state, waiting, beyond) = self._network, branch
        state, sent, facts = network.steps.get((state, message)) or network.step(state, message)
        rest = sorted(waiting)
        rest.remove(message)
        if sent:
            mccs = [network.messages[each].mcc for each in sent]
            pairs = list(zip(sent, mccs, strict=True))
            beyond = tuple(it.given(tuple(m for m, to in pairs if to == it.mcc)) for it in beyond)
            sent = tuple(sorted(m for m, to in pairs if all(to != it.mcc for it in beyond)))
        return Branch(mcc, state, tuple(rest), beyond), sent, facts

    def _find_sendings(self, branch: Branch) -> Moves:
        """The runs that end with the first step that sends towards the root."""
        found: Moves = {}
        for (after, sent), facts in self._moves(branch).items():
            for key, later in ({(after, sent): {0}} if sent else self._sendings(after)).items():
                found.setdefault(key, set()).update([a | b for a in facts for b in later])
        return found

    def _find_pulls(self, branch: Branch) -> dict[tuple[Branch, Messages, Messages], set[int]]:
        """The runs that end with any such step: all that they sent, and what the last one did."""
        found: dict[tuple[Branch, Messages, Messages], set[int]] = {}
        for (after, sent), facts in self._sendings(branch).items():
            found.setdefault((after, sent, sent), set()).update(facts)
            for (end, more, last), later in self._pulls(after).items():
                key = (end, tuple(sorted(sent + more)), last)
                found.setdefault(key, set()).update([a | b for a in facts for b in later])
        return found


def line(from_luts: Messages, network: SmallNetwork) -> Branch:
    """The four MCCs before any has had a message. The second is the root."""

    def branch(mcc: int, *beyond: Branch) -> Branch:
        own = (each for each in from_luts if network.messages[each].mcc == mcc)
        return Branch(mcc, 0, tuple(sorted(own)), beyond)

    return branch(1, branch(0), branch(2, branch(3)))
