"""What every kind of link has."""

from typing import Literal

from pydantic import PositiveInt

from mcc.settings.section import Section

LINE_ENDS = {"lf": b"\n", "crlf": b"\r\n", "crcrlf": b"\r\r\n"}


class CommonLinkSettings(Section):
    """What every kind of link has."""

    default: bool = False
    """Serve the destinations that name no link. If no link says so, the first one does."""

    line_end: Literal["lf", "crlf", "crcrlf"] = "crlf"
    """How the lines of a message that is sent end: lf, crlf or crcrlf."""

    max_bytes: PositiveInt = 4_000_000
    """A larger file or payload is kept for the operator, with an alarm, and not processed."""
