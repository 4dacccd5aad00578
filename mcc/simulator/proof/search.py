"""The shortest run that breaks a promise: every order of arrival, breadth first."""

from collections.abc import Callable
from dataclasses import dataclass

from mcc.simulator.proof.network import InTransit, SmallNetwork

MOST_STEPS = 100
"""Far beyond any run that ends."""

# Each MCC's state; the messages under way, with -1, -2... for those still at a LUT; the facts.
State = tuple[tuple[int, ...], tuple[int, ...], int]


@dataclass(frozen=True, slots=True)
class Result:
    states: int
    breach: str | None = None
    path: tuple[InTransit, ...] = ()
    """The fewest arrivals that lead to the breach."""


def shortest_breach(
    network: SmallNetwork,
    alerts: list[tuple[int, ...]],
    breach_of: Callable[[int], str | None],
) -> Result:
    """Each of `alerts` is one solution, as the message that each MCC would get from a LUT."""
    waiting = tuple(sorted(-1 - alerts.index(each) for each in alerts))
    start: State = ((0,) * len(network.cores), waiting, 0)
    levels: list[dict[State, tuple[State, int] | None]] = [{start: None}]
    while levels[-1]:
        for state in levels[-1]:
            is_looping = len(levels) > MOST_STEPS
            breach = None if state[1] else breach_of(state[2])
            if breach or is_looping:
                path = _path_to(state, levels, network)
                return Result(sum(map(len, levels)), breach or "The traffic does not end.", path)
        levels.append(_next_level(network, alerts, levels[-1]))
    return Result(sum(map(len, levels)))


def _next_level(
    network: SmallNetwork,
    alerts: list[tuple[int, ...]],
    level: dict[State, tuple[State, int] | None],
) -> dict[State, tuple[State, int] | None]:
    found: dict[State, tuple[State, int] | None] = {}
    messages, steps = network.messages, network.steps
    for state in level:
        mccs, under_way, facts = state
        for place, choice in enumerate(under_way):
            if place and choice == under_way[place - 1]:
                continue
            rest = under_way[:place] + under_way[place + 1 :]
            for message in alerts[-1 - choice] if choice < 0 else (choice,):
                mcc = messages[message].mcc
                own, sent, new = steps.get((mccs[mcc], message)) or network.step(mccs[mcc], message)
                after = (
                    (*mccs[:mcc], own, *mccs[mcc + 1 :]),
                    tuple(sorted(rest + sent)) if sent else rest,
                    facts | new,
                )
                if after not in found:
                    found[after] = (state, message)
    return found


def _path_to(
    state: State, levels: list[dict[State, tuple[State, int] | None]], network: SmallNetwork
) -> tuple[InTransit, ...]:
    path = []
    for level in reversed(levels):
        if step := level[state]:
            state = step[0]
            path.append(network.messages[step[1]])
    return tuple(reversed(path))
