"""A nodal MCC's archive of reference beacon data, as SIT text that is typed here.

    with NodalMcc(folder) as mcc:   # FMCC, with one LUT of each kind
        mcc.live(FIRST_DAY, 5, leo_km=lambda day: 30 if day >= 2 else 1)

That feeds five days, and assesses each part at its time, as the daemon would.
"""

from collections import Counter
from datetime import UTC, date, datetime, time, timedelta
from itertools import cycle
from math import cos, radians, sin

import numpy as np
from sgp4.api import Satrec, jday

from mcc.beacon import Identity, Protocol, decode, encode
from mcc.core.qms.daily_figures import Assess
from mcc.monitoring.qms import figures_of
from mcc.store import StoreReader
from tests.support.archived import ArchivedMcc
from tests.support.desk import east

FIRST_DAY = date(2025, 3, 10)
DAY, MINUTE, SECOND = timedelta(days=1), timedelta(minutes=1), timedelta(seconds=1)

LEOLUT, GEOLUT, MEOLUT = "2471", "2472", "2476"
"""As ITMCC's, which forwards their data."""
MEMBER = "2470"
LEOSAT, GEOSAT = 13, 264
PLACE = (43.56, 1.48)


def reference_message(serial):
    identity = Identity(mmsi=f"227{900_000 + serial}", beacon_number="0")
    return encode(Protocol.STANDARD_MMSI, 227, identity)


BEACON, OTHER_BEACON = reference_message(1), reference_message(2)


def designated(message, *systems, name="TOULOUSE", place=PLACE, more=""):
    return (
        f'[qms.beacons.{decode(message).hex_id}]\nname = "{name}"\n'
        f"latitude = {place[0]}\nlongitude = {place[1]}\nsystems = {list(systems)}\n{more}\n"
    )


LUTS = f"""
[rules]
reference_beacons = {[decode(each).hex_id for each in (BEACON, OTHER_BEACON)]}
[qms.luts.{LEOLUT}]
kind = "leolut"
[qms.luts.{GEOLUT}]
kind = "geolut"
satellites = [{GEOSAT}]
[qms.luts.{MEOLUT}]
kind = "meolut"
networked = true
"""
SETTINGS = LUTS + designated(BEACON, "leo", "geo", "meo")


def midnight(day):
    return datetime.combine(day, time(), UTC)


def two_lines(epoch):
    """A made-up orbit like a Metop's."""
    day = f"{epoch:%y%j}.00000000"
    lines = (
        f"1 38771U 12049A   {day}  .00000000  00000-0  00000-0 0  999",
        "2 38771  98.7000 130.0000 0001000  90.0000 270.0000 14.2150000060000",
    )
    digit = {"-": 1, **{str(n): n for n in range(10)}}
    return [f"{line}{sum(digit.get(each, 0) for each in line) % 10}" for line in lines]


def sky_passes(epoch, start, end, place=PLACE, above=0):
    """(middle, seconds in view), by looking each second with the sgp4 library alone."""
    seconds = np.arange(-1800, (end - start).total_seconds() + 1800)
    whole, part = jday(*start.timetuple()[:6])
    days = part + seconds / 86_400
    _, inertial, _ = Satrec.twoline2rv(*two_lines(epoch)).sgp4_array(days * 0 + whole, days)
    angle = np.radians(280.46061837 + 360.98564736629 * (whole - 2_451_545 + days) + place[1])
    c, s = cos(radians(place[0])), sin(radians(place[0]))
    up = np.column_stack((c * np.cos(angle), c * np.sin(angle), angle * 0 + s))
    sight = inertial - up * (1, 1, 0.99330562) * 6378.137 / (1 - 0.00669438 * s * s) ** 0.5
    in_view = (sight * up).sum(axis=1) / np.linalg.norm(sight, axis=1) >= sin(radians(above))
    in_view[[0, -1]] = False
    edges = seconds[np.flatnonzero(np.diff(in_view))].reshape(-1, 2)
    found = [(start + round((a + b) / 2) * SECOND, b - a) for a, b in edges]
    return [each for each in found if start <= each[0] < end]


def _time(when):
    return f"{when:%y %j %H%M %S}.{when.microsecond // 10_000:02}"


def _place(position):
    return f"{position[0]:+07.3f}/{position[1]:+08.3f}"


def doppler(
    tca, km=1, *, beacon=BEACON, place=PLACE, points=12, window=0, cta=10, side="a", **options
):
    """Each of these three gives (time of arrival, SIT, spacecraft, lines)."""
    sides = [east(place, km), east(place, -1500)][:: 1 if side == "a" else -1]
    lines = [
        f"/{options.get('lut', LEOLUT)}/-4/+12000.0 005.0 +00.00/{_time(tca)}/{window}",
        f"/3/{cta:06.3f}/0000/{points:02}",
        f"/{beacon}",
        *(f"/+247/{_place(each)}/090 002.0 001.0/50/00 000 0000/4/001.0 001.0" for each in sides),
    ]
    return tca + options.get("delay", 20 * MINUTE), 125, options.get("satellite", LEOSAT), lines


def unlocated(when, *, beacon=BEACON, lut=GEOLUT, satellite=GEOSAT, delay=MINUTE):
    lines = [f"/{lut}/+12000.0 005.0 +00.00/{_time(when)}/03", f"/{beacon}"]
    return when + delay, 122, satellite, lines


def meosar(first, seconds=0, km=1, *, beacon=BEACON, place=PLACE, ehe=4, antennas=(4, 0), **more):
    """With no DOA position if `km` is None. `antennas` is all of them, and the networked."""
    last, channels = first + seconds * SECOND, f"/38.00/{antennas[1]:02}/{antennas[0]:02}"
    lines = [
        f"/{more.get('lut', MEOLUT)}/+12000.0 999.9 +99.99/{_time(first)}",
        f"/{_time(last)}/02/{more.get('sync', 'FFFE2F')}{beacon}",
    ]
    if km is None:
        lines.append(f"{channels}/005")
    else:
        lines.append(f"/+247/{_place(east(place, km))}/500/{ehe:06.2f}")
        lines.append(f"{channels}/00.000000/00/005/018 012.2 003.6")
    satellites = (*more.get("satellites", (401, 402, 403, 404)), *[0] * 17)[:17]
    lines.append("/" + " ".join(f"{number:03}" for number in satellites))
    return last + more.get("delay", MINUTE), 142 if km is None else 145, None, lines


class NodalMcc(ArchivedMcc):
    """Its archive begins at the start of `first_day`, when it loads one LEOSAR orbit."""

    def __init__(self, folder, settings=SETTINGS, first_day=FIRST_DAY, orbit=True):
        super().__init__(folder, "FMCC", f"space.orbit_max_age_days = 30\n{settings}")
        self.first_day, self.now, self._orbit = first_day, midnight(first_day), orbit
        self._numbers = Counter()

    def __enter__(self):
        super().__enter__()
        if self._orbit:
            outcome = self.command("load-orbits", text="\n".join(two_lines(self.first_day)))
            assert not outcome.refusal, outcome.refusal
        else:
            self.receive(unlocated(self.now - MINUTE, lut="2479"))
        return self

    def receive(self, *solutions, sender=MEMBER):
        """In the order of their arrival. Returns the outcomes."""
        outcomes = []
        with self.store.batch() as batch:
            for self.now, sit, satellite, lines in sorted(solutions, key=lambda each: each[0]):
                self._numbers[sender] += 1
                head = f"/{self._numbers[sender]:05} 00000/{sender}/{self.now:%y %j %H%M}"
                spacecraft = f"/{satellite:03}" if satellite else ""
                text = "\n".join(
                    [head, f"/{sit}/2270{spacecraft}/01", *lines, "/LASSIT\n/ENDMSG\n"]
                )
                outcomes.append(self._run(batch, "message", text, self.core.process))
                assert not outcomes[-1].refusal, outcomes[-1].refusal
        return outcomes

    def figures(self, day, part):
        return figures_of(self.core.centre, StoreReader(self.settings.store), day, part)

    def assess(self, day, part):
        """At the standard's time on the following day."""
        self.now = midnight(day + DAY) + (14 * 60 if part == "leo" else 30) * MINUTE
        command = Assess(day=day, part=part, figures=tuple(self.figures(day, part)))
        with self.store.batch() as batch:
            outcome = self._run(batch, "command", command.model_dump_json(), self.core.command)
        assert not outcome.refusal, outcome.refusal
        return outcome

    def leo_day(self, day, km=1):
        passes = sky_passes(self.first_day, midnight(day), midnight(day + DAY))
        return [doppler(middle, km) for middle, _ in passes]

    def geo_day(self, day):
        return [unlocated(midnight(day) + (slot * 20 + 5) * MINUTE) for slot in range(72)]

    def meo_day(self, day, km=1):
        """A single-burst and a multi-burst position in each TRP. The EHE is too small in 1/24.

        `km` may be a tuple, whose errors take turns.
        """
        length = self.settings.qms.beacons[decode(BEACON).hex_id].period_seconds
        errors = cycle(km if isinstance(km, tuple) else [km])
        return [
            meosar(midnight(day) + trp * length * SECOND, seconds, error, ehe=error * factor)
            for trp, error in zip(range(86_400 // length), errors, strict=False)
            for seconds in (0, 300)
            for factor in [2 if trp % 24 else 0.5]
        ]

    def live(
        self, first, days, leo_km=lambda _: 1, meo_km=lambda _: 1, geo=lambda _: True, also=()
    ):
        """The functions are given the day's index. None or False makes that LUT silent."""
        waiting = list(also)
        for index in range(days + 1):
            day = first + index * DAY
            if index < days:
                waiting += self.leo_day(day, leo_km(index)) if leo_km(index) else []
                waiting += self.meo_day(day, meo_km(index)) if meo_km(index) else []
                waiting += self.geo_day(day) if geo(index) else []
            for part, minutes in (("geo", 30), ("meo", 30), ("leo", 14 * 60)) if index else ():
                due = midnight(day) + minutes * MINUTE
                self.receive(*(each for each in waiting if each[0] < due))
                waiting = [each for each in waiting if each[0] >= due]
                self.assess(day - DAY, part)
