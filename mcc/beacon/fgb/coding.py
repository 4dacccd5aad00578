"""The description of one way to code a beacon, which drives both decoding and encoding."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from mcc.beacon.bits import Pattern
from mcc.beacon.fgb.position import LocationLayout, UserLocationLayout
from mcc.beacon.slots import Slot, Text
from mcc.beacon.values import Kind, Protocol


@dataclass(frozen=True, slots=True)
class Family:
    """What several protocols have in common after the identity."""

    position: LocationLayout | UserLocationLayout | None = None
    pdf1_status: tuple[Slot, ...] = ()
    short_status: tuple[Slot, ...] = ()
    """In the unprotected bits 107-112 of a short message."""
    pdf2_status: tuple[Slot, ...] = ()
    pdf2_fixed: int = 0
    """Bits that are always sent as ones."""


@dataclass(frozen=True, eq=False)
class Coding:
    protocol: Protocol
    kind: Kind
    selector: Pattern
    """The bits that announce this coding."""
    family: Family
    identity: tuple[Slot, ...] = ()
    implied: Mapping[str, object] = field(default_factory=dict)
    """The parts of the identity that the selector itself tells."""
    only_if: Callable[[int], bool] | None = None
    """Tells this coding from the next where the selector does not."""
    is_test: bool = False
    unassigned: str | None = None
    """For a code that no beacon may send: the fault to report."""

    @cached_property
    def checked_text(self) -> tuple[Text, ...]:
        """The slots in which an unassigned character makes the message invalid."""
        if self.protocol is Protocol.ORBITOGRAPHY:  # T.001 does not define its bits.
            return ()
        return tuple(slot for slot in self.identity if isinstance(slot, Text))
