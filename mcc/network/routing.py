"""Derives the routing matrix, A.001 Table 4-1, from who is linked to whom."""

from collections.abc import Mapping
from dataclasses import dataclass

from mcc.network.centres import require_mccs
from mcc.settings import BadSettingError

Matrix = dict[tuple[str, str], str]
"""The next hop for each pair of holder and destination."""


@dataclass(frozen=True, slots=True)
class Topology:
    """All that routes depend on while no MCC stands in for another. `Duties` has the rest."""

    nodal_of: Mapping[str, str]
    linked: frozenset[str]
    """Nodal MCCs whose members also reach each other directly."""

    def next_hop(self, here: str, destination: str) -> str:
        own_nodal, far_nodal = self.nodal_of[here], self.nodal_of[destination]
        if own_nodal != far_nodal:
            return far_nodal if here == own_nodal else own_nodal
        if here in (destination, own_nodal) or own_nodal in self.linked:
            return destination
        return own_nodal


def derive_matrix(topology: Topology, overrides: Mapping[str, Mapping[str, str]]) -> Matrix:
    """Every route of the result arrives: an override that prevents it is refused."""
    names = topology.nodal_of
    matrix = {(here, to): topology.next_hop(here, to) for here in names for to in names}
    keys = {}
    for here, hops in overrides.items():
        require_mccs(f"network.routes.{here}", [here], names)
        for destination, hop in hops.items():
            key = keys[here, destination] = f"network.routes.{here}.{destination}"
            require_mccs(key, [destination, hop], names)
            if here == destination:
                raise BadSettingError(key, f"{here} needs no route to itself")
            if hop == here:
                raise BadSettingError(key, f"a dead end: messages would stay at {here}")
            matrix[here, destination] = hop
    # The rule alone has no loop, so any loop passes through an override.
    for (here, destination), key in keys.items():
        path = follow(matrix, here, destination)
        if path[-1] == here:
            raise BadSettingError(key, f"a loop: {' -> '.join(path)}")
    return matrix


def follow(matrix: Matrix, origin: str, destination: str) -> tuple[str, ...]:
    """The hops up to the destination, or up to the first that repeats."""
    path = [origin]
    while (hop := matrix[path[-1], destination]) != path[-1]:
        path.append(hop)
        if hop in path[:-1]:
            break
    return tuple(path)
