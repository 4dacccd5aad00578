"""System SITs, typed here. Orbit vectors come straight from the sgp4 library."""

from datetime import timedelta

from sgp4.api import Satrec

from tests.orbits.verification import earth_fixed
from tests.support.desk import START, at, envelope

DAY = 24 * 60
FMCC, USMCC, ITMCC, GRMCC, CMCC = "2270", "3660", "2470", "2400", "3160"


def elements(norad=38771, *, anomaly=0.0, revolutions=14.2, inclination=98.7, day=69.5):
    lines = (
        f"1 {norad:05}U 12049A   25{day:012.8f}  .00000000  00000-0  00000-0 0  999",
        f"2 {norad:05} {inclination:8.4f} 130.0000 0001000  90.0000 {anomaly:8.4f} "
        f"{revolutions:11.8f}64512",
    )
    return [
        line + str(sum(int(c) if c.isdigit() else c == "-" for c in line) % 10) for line in lines
    ]


LOW = elements()
MEDIUM = elements(41550, revolutions=1.7, inclination=56)


def state(minutes, lines=LOW):
    """Minutes count from START, the epoch of the elements."""
    _, position, velocity = Satrec.twoline2rv(*lines).sgp4_tsince(minutes)
    return earth_fixed(at(minutes), position, velocity)


def precise(when):
    when += timedelta(microseconds=500)
    return f"{when:%y %j %H%M %S}.{when.microsecond // 1000:03}"


def vector(minutes, lines=LOW, *, ahead_seconds=0, z_km=0, z_m_s=0):
    (x, y, z), (vx, vy, vz) = state(minutes + ahead_seconds / 60, lines)
    return [
        f"/{precise(at(minutes))}",
        f"/{x:+010.4f} {y:+010.4f} {z + z_km:+010.4f}"
        f"/{vx:+010.5f} {vy:+010.5f} {vz + z_m_s / 1000:+010.5f}",
    ]


def orbit_sit(minutes=0, *, sit=215, sender=USMCC, to=FMCC, satellite=13, **errors):
    body = [f"/{satellite:03}/64512/01", *vector(minutes, **errors)]
    return envelope(sit, "/01", body, minutes=minutes, sender=sender, to=to)


def element_sit(*lines, minutes=0, sender=USMCC):
    return envelope(217, "", lines, minutes=minutes, sender=sender)


def sarp_sit(rollovers=0, *, sit=417, late_ms=0, more_hz=0.0, minutes=None, sender=USMCC):
    """A.003 Table C.1, note 1."""
    hertz, count, width = (10_000_000, 200_000, 12) if sit == 417 else (5_203_205, 99_360, 11)
    seconds = rollovers * 2**23 * count / hertz + late_ms / 1000
    line = f"/{precise(START + timedelta(seconds=seconds))}/{hertz + more_hz:0{width}.3f}"
    minutes = seconds // 60 + 60 if minutes is None else minutes
    return envelope(sit, "/013/64512", [line], minutes=minutes, sender=sender)


def sarr_sit(offset, minutes=0, sender=USMCC):
    line = f"/{offset:+010.3f}/+00.000/{at(minutes):%y %j %H%M}"
    return envelope(510, "/013", [line], minutes=minutes, sender=sender)


def narrative(text, *, sit=915, sender=USMCC, **options):
    return envelope(sit, "", [f"/{text}", "QQQQ"], sender=sender, **options)


def status(text="LUT 3661 IS DOWN", **options):
    return narrative(text, sit=605, **options)


def alarms(outcome):
    return [alarm.kind for alarm in outcome.alarms]


def destinations(outcome):
    return sorted(each.to for decision in outcome.decisions for each in decision.sent)
