"""An MCC under test, and SIT text for it that is typed here and not by the product's writer."""

import json
from datetime import UTC, datetime, timedelta

from pyproj import Geod

from mcc.beacon import Identity, Kind, Protocol, decode, encode, encode_sgb
from mcc.core import Core, MemoryState
from mcc.core.state import SENT, WAITING, Listing, Sent, find_site
from mcc.settings import SettingsSource

START = datetime(2025, 3, 10, 12, tzinfo=UTC)
LUT = "9991"

FRANCE = (46.5, 2.0)
GERMANY = (51.0, 10.0)
ITALY = (43.0, 12.0)
GREECE = (39.5, 22.0)
SPAIN = (40.0, -4.0)
ALGERIA = (30.0, 3.0)
USA = (39.0, -98.0)
CANADA = (54.0, -105.0)


def east(start, km):
    return _moved(start, 90, km)


def north(start, km):
    return _moved(start, 0, km)


def _moved(start, bearing, km):
    longitude, latitude, _ = Geod(ellps="WGS84").fwd(start[1], start[0], bearing, km * 1000)
    return latitude, longitude


def epirb(position=None, *, country=227, serial=1, **options):
    identity = Identity(mmsi=f"{country}{serial:06}", beacon_number="0")
    return encode(Protocol.STANDARD_MMSI, country, identity, position=position, **options)


def ship_security(position=None, *, country=227):
    identity = Identity(mmsi=f"{country}000001")
    return encode(Protocol.SHIP_SECURITY, country, identity, position=position)


def elt_dt(position=None, *, country=227, **options):
    identity = Identity(aircraft_address="123456")
    return encode(Protocol.ELT_DT, country, identity, position=position, **options)


def sgb(position=None, *, country=227, kind=Kind.EPIRB, identity=None, **options):
    identity = identity or Identity(tac=12000, serial=1)
    return encode_sgb(country, identity, kind=kind, position=position, **options)


def flipped(message, *bits):
    """The 30 digits with the given bits, numbered as in T.001, inverted."""
    return f"{int(message, 16) ^ sum(1 << 144 - bit for bit in bits):030X}"


def at(minutes):
    return START + timedelta(minutes=minutes)


def _time(minutes):
    when = at(minutes)
    return f"{when:%y %j %H%M %S}.{when.microsecond // 10_000:02}"


def _place(position):
    return f"{position[0]:+07.3f}/{position[1]:+08.3f}"


def envelope(sit, rest, body, *, minutes=0, sender=LUT, number=1, to="2270"):
    first = f"/{number:05} 00000/{sender}/{at(minutes):%y %j %H%M}"
    return "\n".join([first, f"/{sit}/{to}{rest}", *body, "/LASSIT", "/ENDMSG", ""])


def doppler_lines(beacon, a, b, *, minutes=0, marks="++", deviation=5.0, window=0, minor=1.0):
    side = "/{}000/{}/090 200.0 {:05.1f}/50/00 000 0000/4/001.0 001.0"
    return [
        f"/{LUT}/+4/+12000.0 {deviation:05.1f} +00.00/{_time(minutes)}/{window}",
        "/3/10.000/0000/12",
        f"/{beacon}",
        side.format(marks[0], _place(a), minor),
        side.format(marks[1], _place(b), minor),
    ]


def doppler(beacon, a, b, *, minutes=0, spacecraft=12, sit=125, sender=LUT, **solution):
    lines = doppler_lines(beacon, a, b, minutes=minutes, **solution)
    return envelope(sit, f"/{spacecraft:03}/01", lines, minutes=minutes, sender=sender)


def plain(beacon, *, minutes=0, spacecraft=216, sit=122, sender=LUT):
    """A LEOSAR or GEOSAR alert with no Doppler position."""
    lines = [f"/{LUT}/+12000.0 005.0 +00.00/{_time(minutes)}/03", f"/{beacon}"]
    if len(beacon) == 51:
        lines.append(f"/0/{decode(beacon).hex_id}")
        sit += 200
    return envelope(sit, f"/{spacecraft:03}/01", lines, minutes=minutes, sender=sender)


def meosar(
    beacon,
    doa=None,
    *,
    minutes=0,
    lasting=1,
    satellites=(401, 402, 403),
    error=20.0,
    mark="-",
    sit=None,
    sender=LUT,
    sync="FFFE2F",
):
    """`minutes` is the last burst, and `lasting` the minutes since the first."""
    lines = [
        f"/{LUT}/+12000.0 999.9 +99.99/{_time(minutes - lasting)}",
        f"/{_time(minutes)}/02/{sync}{beacon}",
    ]
    second_generation = len(beacon) == 51
    if second_generation:
        lines = [f"{lines[0]}/{_time(minutes)}/02", f"/{beacon}", f"/0/{decode(beacon).hex_id}"]
    if doa:
        lines.append(f"/{mark}000/{_place(doa)}/500/{error:06.2f}")
        lines.append("/38.00/00/03/00.000000/00/005/018 012.2 003.6")
    else:
        lines.append("/38.00/00/03/005")
    lines.append("/" + " ".join(f"{number:03}" for number in (*satellites, *[0] * 17)[:17]))
    if second_generation:
        lines += ["/" + " ".join(["000000"] * 9), " ".join(["000000"] * 8)]
    sit = (sit or (145 if doa else 142)) + 200 * second_generation
    return envelope(sit, "/01", lines, minutes=minutes, sender=sender)


class Desk:
    """Its clock is the latest transmit time, plus a minute, unless one is given."""

    def __init__(self, mcc="FMCC", *settings, **options):
        self.core = Core(SettingsSource(None, [f"mcc={mcc}", *settings]).load(), **options)
        self.state = MemoryState()
        self.now = START

    def process(self, text, now=None):
        sent_at = datetime.strptime(f"{text[18:29]} +0000", "%y %j %H%M %z")
        self.now = now or max(self.now, sent_at + timedelta(minutes=1))
        outcome = self.core.process(text, self.now, self.state)
        self.state.apply(outcome.changes)
        return outcome

    def take(self, *texts, now=None):
        """The decision on the last of some messages of one solution each."""
        for text in texts:
            (decision,) = self.process(text, now).decisions
        return decision

    def archive(self, decision, *, delivered=True):
        """What the daemon's store does with the messages sent."""
        for each in decision.sent:
            kept = Sent(
                each.sit, each.purpose, each.text, each.geojson, self.now if delivered else None
            )
            self.state.apply({(SENT, f"{each.to}/{each.number}"): kept})
            if not delivered:
                waiting = self.state.get(WAITING, each.to) or Listing(())
                self.state.apply({(WAITING, each.to): Listing((*waiting.keys, str(each.number)))})
        return decision

    def command(self, name, **fields):
        outcome = self.core.command(json.dumps({"command": name, **fields}), self.now, self.state)
        self.state.apply(outcome.changes)
        return outcome

    def wait_until(self, when):
        """The decisions of the timers that fall due by then."""
        decisions = []
        while (due := self.core.next_due(self.state)) and due <= when:
            outcome = self.core.tick(due, self.state)
            self.state.apply(outcome.changes)
            decisions += outcome.decisions
        self.now = when
        return decisions

    def site(self, decision):
        return find_site(self.state, decision.hex_id)


def words(decision):
    return f"{decision.status} {decision.input} {decision.action}"


def alerts(decision):
    return sent(decision, "alert")


def sent(decision, purpose=None):
    return {(each.to, each.sit) for each in decision.sent if purpose in (None, each.purpose)}


def text_to(decision, destination, sit=None):
    (text,) = (
        each.text for each in decision.sent if each.to == destination and sit in (None, each.sit)
    )
    return text


def title(decision, destination="SPOC-FR"):
    heading = text_to(decision, destination, 185).partition("\n1.")[2].partition("\n2.")[0]
    return " ".join(heading.partition("COSPAS-SARSAT")[2].split())
