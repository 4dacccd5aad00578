"""The shortest run that breaks a promise: every order of arrival, breadth first."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from mcc.simulator.proof.small_network import InTransit, SmallNetwork

MOST_STEPS = 100
"""Far beyond any run that ends."""
WIDEST_LEVEL = 50_000
"""Past this many states only one is followed, and the run that is found may not be the shortest."""

# Each MCC's state, the messages under way, and the facts so far.
State = tuple[tuple[int, ...], tuple[int, ...], int]
Level = dict[State, tuple[State, int] | None]


@dataclass(frozen=True, slots=True)
class Result:
    states: int
    breach: str | None = None
    path: tuple[InTransit, ...] = ()
    """The fewest arrivals that lead to the breach."""


def shortest_breach(
    network: SmallNetwork,
    starts: Iterable[tuple[int, ...]],
    breach_of: Callable[[int], str | None],
    can_fail: Callable[[State], bool],
) -> Result:
    """Each of `starts` is some messages from LUTs."""
    blank = (0,) * len(network.cores)
    levels: list[Level] = [{(blank, tuple(sorted(each)), 0): None for each in starts}]
    while levels[-1]:
        for state in levels[-1]:
            breach = None if state[1] else breach_of(state[2])
            if breach or len(levels) > MOST_STEPS:
                path = _path_to(state, levels, network)
                return Result(sum(map(len, levels)), breach or "The traffic does not end.", path)
        level = _next_level(network, levels[-1])
        if len(level) > WIDEST_LEVEL:
            best = next(filter(can_fail, sorted(level, key=lambda state: len(state[1]))))
            level = {best: level[best]}
        levels.append(level)
    return Result(sum(map(len, levels)))


def _next_level(network: SmallNetwork, level: Level) -> Level:
    found: Level = {}
    for state in level:
        mccs, under_way, facts = state
        for place, message in enumerate(under_way):
            mcc = network.messages[message].mcc
            key = (mccs[mcc], message)
            own, sent, new = network.steps.get(key) or network.step(*key)
            rest = tuple(sorted(under_way[:place] + under_way[place + 1 :] + sent))
            after = ((*mccs[:mcc], own, *mccs[mcc + 1 :]), rest, facts | new)
            found.setdefault(after, (state, message))
    return found


def _path_to(state: State, levels: list[Level], network: SmallNetwork) -> tuple[InTransit, ...]:
    path = []
    for level in reversed(levels):
        if step := level[state]:
            state = step[0]
            path.append(network.messages[step[1]])
    return tuple(reversed(path))
