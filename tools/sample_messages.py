"""A simulated message to FMCC of every SIT that has a layout, and of each notice that is read."""

from collections.abc import Iterator
from datetime import datetime

from mcc.core.accounting.retransmission import request_text
from mcc.distribution.addressing.alert_sits import FIRST_GENERATION_SITS
from mcc.messages.sit_numbers import SUBJECTS
from mcc.simulator.feed import feed
from tools.sample_traffic import ELEMENTS, START, alerts, with_checksum

NARRATIVES = (
    ("605/2270", "LUT 3661 IS DOWN"),
    (
        "605/2270",
        "SUBJECT: MANOEUVRE OF SATELLITE S13\nSTATUS OF MANOEUVRE: SCHEDULED\n"
        "MANOEUVRE START TIME: 10 MAR 2025 1400 UTC\nMANOEUVRE END TIME: 10 MAR 2025 1410 UTC\n"
        "CHANGE IN SATELLITE POSITION: 40 KM\nERROR IN DOPPLER LOCATION: 45 KM",
    ),
    ("605/2270", "SUBJECT: MANOEUVRE OF S12\nSTATUS OF MANOEUVRE: CANCELLED"),
    (
        "605/2270",
        "SUBJECT: REACTIVATION OF THE SARP INSTRUMENT ON S13\nREACTIVATED AT 11 MAR 2025 12:00",
    ),
    (
        "605/2270",
        "FROM: USMCC\nSUBJECT: LEOLUT LOCATION ACCURACY NON-CONFORMITY STATUS MESSAGE\n"
        "BE ADVISED OF A MISSED CRITERION\nLEOLUT 3661 AND SATELLITE S12\nREGARDS",
    ),
    (
        "605/2270",
        "FROM: USMCC\nSUBJECT: MEOLUT LOCATION ACCURACY CONFORMITY STATUS MESSAGE\n"
        "BE ADVISED THAT IT HAS RETURNED TO NORMAL\nMEOLUT 3669\nREGARDS",
    ),
    ("915/2270", request_text("USMCC", [(1, 2), (40, 60)])),
    ("915/2270", "1.  DISTRESS COSPAS-SARSAT ALERT\n2.  HEX ID 9C62BE29630F1D0\nEND OF MESSAGE"),
    ("915/2470", "PLEASE CALL THE WATCH"),
    ("185/2270", "\n1.  DISTRESS COSPAS-SARSAT ALERT\nEND OF MESSAGE"),
    ("925/2270\n/9C62BE29630F1D0", "OWNER: A SIMULATED ONE"),
    ("925/2320\n/9C62BE29630F1D0", "OWNER: A SIMULATED ONE"),
    ("926/2270\n/9C74BB80001000000000000", "OWNER: A SIMULATED ONE"),
    ("927/2270", "TAC NO 12000 TO 12003, 12010\nHOMING 121.5 MHZ"),
    ("985/2470", "1.  BEACON CHARACTERISTICS"),
)
"""The SIT and the rest of the heading, and the text."""

_VECTOR = (
    "/013/64512/01\n/25 069 1200 00.000\n"
    "/+0676.7023 +0853.2843 +7112.4128/+005.89241 -004.67301 +000.00000"
)
_DOA_INTERFERER = (
    "/141/2270/01\n/3669/+12000.0 005.0 +00.00/25 069 1150 00.00\n/25 069 1155 00.00/05\n"
    "/+227/+46.500/+002.000/500/010.00\n/35.25/00/04/00.020000/00/019/140 003.1 001.4\n"
    f"/412 419 430{' 000' * 14}"
)
SYSTEM_BODIES = (
    f"/215/2270/01\n{_VECTOR}",
    f"/216/2270/01\n{_VECTOR}",
    "\n".join(("/217/2270", *map(with_checksum, ELEMENTS))),
    "/415/2270/007/64512\n/25 069 1100 00.000/5203205.000",
    "/416/2470/013\n/TELEMETRY",
    "/777/2270\n/OF NO KNOWN KIND",
    _DOA_INTERFERER,
)


def enveloped(body: str, number: int, sender: str, sent: datetime) -> str:
    return f"/{number:05} 00000/{sender}/{sent:%y %j %H%M}\n{body}\n/LASSIT\n/ENDMSG\n"


def narrative(heading: str, text: str) -> str:
    return f"/{heading}\n/{text}\nQQQQ"


def every_kind() -> Iterator[str]:
    fed = feed("FMCC", seed=1, count=60, start=START, harsh=True)
    from_luts = [*alerts(), *(each.text for each in fed)]
    yield from from_luts
    bodies = [*SYSTEM_BODIES, *(narrative(*each) for each in NARRATIVES)]
    by_sit = {int(body[1:4]): body for body in map(_body, from_luts)}
    for sits in FIRST_GENERATION_SITS.values():
        for plain, sit in zip((122, 125, 142, 145), sits, strict=True):
            for offset in (0, 200):
                if sit + offset in SUBJECTS:
                    bodies.append(f"/{sit + offset}{by_sit[plain + offset][4:]}")
    for number, body in enumerate(bodies, 8):
        yield enveloped(body, number, "3660", START)


def _body(text: str) -> str:
    return "\n".join(text.splitlines()[1:-2])
