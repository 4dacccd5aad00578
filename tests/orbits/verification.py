"""The verification data of Vallado and others that sgp4 ships, and geometry worked apart."""

from datetime import UTC, datetime, timedelta
from importlib.resources import files
from math import cos, radians, sin, tau

_LINES = (files("sgp4") / "SGP4-VER.TLE").read_text().splitlines()
_RESULTS = (files("sgp4") / "tcppver.out").read_text()


def two_lines(norad):
    return [line[:69] for line in _LINES if line[2:7] == f"{norad:05}"][:2]


def published(norad):
    """Time, and Earth-fixed position and velocity, at each published step."""
    day = two_lines(norad)[0][18:32]
    epoch = datetime(2000 + int(day[:2]), 1, 1, tzinfo=UTC) + timedelta(float(day[2:]) - 1)
    rows = f"\n{_RESULTS}".partition(f"\n{norad} xx\n")[2].partition(" xx")[0].splitlines()[:-1]
    steps = {}
    for row in rows:
        minutes, *state = map(float, row.split()[:7])
        when = epoch + timedelta(minutes=minutes)
        steps[when] = (when, *earth_fixed(when, state[:3], state[3:]))
    return sorted(steps.values())


def earth_fixed(when, position, velocity):
    """With the linear formula for Greenwich mean sidereal time."""
    days = (when - datetime(2000, 1, 1, 12, tzinfo=UTC)) / timedelta(1)
    angle, rate = radians(280.46061837 + 360.98564736629 * days), tau / 86164.0905

    def turned(x, y, z):
        return x * cos(angle) + y * sin(angle), y * cos(angle) - x * sin(angle), z

    (x, y, z), (vx, vy, vz) = turned(*position), turned(*velocity)
    return (x, y, z), (vx + rate * y, vy - rate * x, vz)
