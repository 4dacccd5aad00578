"""The two layouts of SIT 185. The SIT writer wraps long lines."""

from collections.abc import Callable, Iterable

from mcc.messages.sit185.beacon_words import NOT_RELIABLE, BeaconWords
from mcc.messages.sit185.content import Content

INDENT = " " * 4
LONGEST_LINE = 69
POSITION_LABELS = ("CONFIRMED", "DOPPLER A", "DOPPLER B", "DOA", "ENCODED")


def six_sections(content: Content, number: int) -> str:
    positions = _positions(content, confirmed="MCC REFERENCE", encoded="GNSS")
    other = (
        *(content.beacon.other if content.beacon else ()),
        *content.notes,
        f"DETECTION FREQUENCY {content.frequency}",
        *_present(content.encoded_uncertainty),
        content.lut,
        *content.registration,
    )
    return _joined(
        *_title(content),
        f"2.  MSG NO {number:05}  {content.reference}",
        "3.  BEACON MESSAGE INFORMATION",
        *_indented(_beacon_section(content.beacon, content.hex_id)),
        "4.  ALERT POSITION INFORMATION",
        *_indented(_indented((*content.detected, *positions))),
        "5.  OTHER INFORMATION",
        *_indented(other),
        *_paragraph("6.  REMARKS", content.remarks),
    )


def sixteen_paragraphs(content: Content, number: int) -> str:
    beacon = content.beacon
    detected, *last_detected = content.detected
    positions = _positions(content, confirmed="CONFIRMED", encoded="ENCODED")
    known_passes = content.next_passes()
    passes = [f"{label} - {_or_nil(known_passes.get(label))}" for label in POSITION_LABELS]
    other = (*(beacon.other if beacon else ()), *_present(content.encoded_uncertainty))
    return _joined(
        *_title(content),
        f"2.  MSG NO {number:05}  {content.reference}",
        f"3.  {detected}",
        *_indented(last_detected),
        f"4.  DETECTION FREQUENCY {content.frequency}",
        f"5.  COUNTRY OF BEACON REGISTRATION {_or_nil(beacon and beacon.country)}",
        f"6.  USER CLASS - {beacon.beacon_type if beacon else NOT_RELIABLE}",
        *_indented(beacon.identity if beacon else ()),
        f"7.  EMERGENCY CODE {_or_nil(beacon and beacon.emergency)}",
        *_paragraph("8.  POSITIONS", positions),
        f"9.  ENCODED POSITION PROVIDED BY: {_or_nil(beacon and beacon.position_source)}",
        *_paragraph("10. NEXT PASS / EXPECTED DATA TIMES", passes),
        f"11. HEX ID {content.hex_id}  HOMING SIGNAL {_or_nil(beacon and beacon.homing)}",
        f"12. ACTIVATION TYPE {_or_nil(beacon and beacon.activation)}",
        f"13. BEACON NUMBER ON AIRCRAFT OR VESSEL {_or_nil(beacon and beacon.beacon_number)}",
        *_paragraph("14. OTHER ENCODED INFORMATION", other),
        *_paragraph(
            "15. OPERATIONAL INFORMATION", (*content.notes, content.lut, *content.registration)
        ),
        *_paragraph("16. REMARKS", content.remarks),
    )


LAYOUTS: dict[str, Callable[[Content, int], str]] = {
    "sections": six_sections,
    "paragraphs": sixteen_paragraphs,
}


def _title(content: Content) -> list[str]:
    line = f"1.  {content.title}"
    if len(line) <= LONGEST_LINE:
        return [line]
    first, _, _ = line[:LONGEST_LINE].rpartition(" ")
    return [first, INDENT + line[len(first) + 1 :]]


def _beacon_section(beacon: BeaconWords | None, hex_id: str) -> list[str]:
    if beacon is None:
        return [NOT_RELIABLE, f"HEX ID {hex_id}"]
    labelled = (
        ("BEACON NUMBER ON AIRCRAFT OR VESSEL", beacon.beacon_number),
        ("HOMING SIGNAL", beacon.homing),
        ("ACTIVATION TYPE", beacon.activation),
        ("GNSS POSITION PROVIDED BY", beacon.position_source),
        ("EMERGENCY CODE", beacon.emergency),
    )
    return [
        f"BEACON TYPE  {beacon.beacon_type}",
        *beacon.identity,
        f"HEX ID {hex_id}",
        f"COUNTRY OF BEACON REGISTRATION {beacon.country}",
        *(f"{label} {value}" for label, value in labelled if value),
    ]


def _positions(content: Content, *, confirmed: str, encoded: str) -> list[str]:
    labelled = {confirmed: content.confirmed, **content.computed, encoded: content.encoded}
    lines = [f"{label} - {position}" for label, position in labelled.items() if position]
    return lines + [f"  {detail}" for detail in content.encoded_details]


def _paragraph(heading: str, lines: Iterable[str]) -> list[str]:
    body = _indented(lines)
    return [heading, *body] if body else [f"{heading}  NIL"]


def _indented(lines: Iterable[str]) -> list[str]:
    return [INDENT + line for line in lines]


def _present(line: str | None) -> tuple[str, ...]:
    return (line,) if line else ()


def _or_nil(value: object) -> object:
    return value or "NIL"


def _joined(*lines: str) -> str:
    return "\n".join((*lines, "END OF MESSAGE"))
