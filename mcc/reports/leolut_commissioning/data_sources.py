"""Where a report's solutions, passes and true positions come from."""

from collections.abc import Iterator
from typing import TypeVar

from mcc.reports.leolut_commissioning.annex_e import kind_of, rows_of
from mcc.reports.leolut_commissioning.from_archive import archived_solutions, designated_beacons
from mcc.reports.leolut_commissioning.observations import KnownBeacon, KnownBeacons, Pass, Solution
from mcc.reports.report_parts import Request

T = TypeVar("T", Solution, Pass, KnownBeacon)


class Evidence:
    """Each method reads afresh. With no file of solutions, they are the archive's."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self._kinds = {path: kind_of(path, request.now) for path in request.inputs}
        self.from_archive = Solution not in self._kinds.values()
        given = KnownBeacons(self._rows(KnownBeacon))
        designated = designated_beacons(request.period.centre)
        self.known = KnownBeacons(
            [*given.all, *(each for each in designated if each.hex_id not in given)]
        )

    def solutions(self) -> Iterator[Solution]:
        if self.from_archive:
            found = archived_solutions(self._request.period, self.known)
        else:
            found = (each for each in self._rows(Solution) if self._is_in_period(each))
        return (each for each in found if self._request.lut in (None, each.lut))

    def passes(self) -> Iterator[Pass]:
        found = (each for each in self._rows(Pass) if self._is_in_period(each))
        return (each for each in found if self._request.lut in (None, each.lut))

    def _is_in_period(self, row: Solution | Pass) -> bool:
        period = self._request.period
        when = row.aos if isinstance(row, Pass) else row.tca
        if when is None:
            return True
        return (period.since or when) <= when and not (period.until and when >= period.until)

    def _rows(self, kind: type[T]) -> Iterator[T]:
        for path, its_kind in self._kinds.items():
            if its_kind is kind:
                yield from (
                    row for row in rows_of(path, self._request.now) if isinstance(row, kind)
                )
