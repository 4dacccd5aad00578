"""What every kind of link has."""

from contextlib import suppress
from ipaddress import ip_address
from typing import Annotated, Literal

from pydantic import AfterValidator, Field, PositiveInt

from mcc.settings.section import Section

LINE_ENDS = {"lf": b"\n", "crlf": b"\r\n", "crcrlf": b"\r\r\n"}

SenderIds = frozenset[Annotated[str, Field(pattern=r"^[0-9]{4}$")]]
Destination = Annotated[str, AfterValidator(str.upper)]
Host = Annotated[str, Field(pattern=r"^(?:(?:[\w-]{1,63}\.?)+|[0-9A-Fa-f:.]+(?:%[\w.-]+)?)$")]
Port = Annotated[int, Field(ge=1, le=65535)]


def is_loopback(host: str) -> bool:
    with suppress(ValueError):
        return ip_address(host).is_loopback
    return host.lower() == "localhost"


class CommonLinkSettings(Section):
    """What every kind of link has."""

    default: bool = False
    """Serve the destinations that name no link. If no link says so, the first one does."""

    line_end: Literal["lf", "crlf", "crcrlf"] = "crlf"
    """How the lines of a message that is sent end: lf, crlf or crcrlf."""

    max_bytes: PositiveInt = 4_000_000
    """A larger file or payload is kept for the operator, with an alarm, and not processed."""


class InputLinkSettings(CommonLinkSettings):
    """What every link that takes input has."""

    senders: SenderIds | None = None
    """The four-digit IDs that messages on this link may come from. By default any."""

    def _senders_of(self, account: str, table: dict[str, SenderIds]) -> SenderIds | None:
        """Once there is a table, an account that is not in it may speak for nobody."""
        if not table:
            return self.senders
        allowed = table.get(account, frozenset())
        return allowed if self.senders is None else allowed & self.senders
