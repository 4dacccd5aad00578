"""What the rules need to know beyond the alert and its site."""

from datetime import datetime
from typing import Protocol

from mcc.beacon import Beacon
from mcc.distribution.addressing.next_hops import Router
from mcc.distribution.alert import Alert, Received
from mcc.distribution.instructions import Instructions
from mcc.distribution.site import RememberedTest, Site

Vector = tuple[float, float, float]


class Space(Protocol):
    def position_km(self, satellite: int, when: datetime) -> Vector | None: ...

    def sarp_uncalibrated(self, spacecraft: int, when: datetime) -> bool: ...


class Surroundings(Protocol):
    @property
    def now(self) -> datetime: ...

    @property
    def space(self) -> Space: ...

    @property
    def instructions(self) -> Instructions: ...

    @property
    def next_reference(self) -> int: ...

    @property
    def router(self) -> Router: ...

    @property
    def lately_released(self) -> list[str]:
        """The MCCs that this one stood in for until a short while ago."""

    def site(self, key: str) -> Site | None: ...

    def test_message(self, key: str) -> RememberedTest | None: ...

    def read(self, solution: Received) -> Alert: ...

    def is_registered(self, beacon: Beacon) -> bool: ...

    def why_positions_are_suppressed(self, lut: str, satellite: int | None) -> str | None: ...
