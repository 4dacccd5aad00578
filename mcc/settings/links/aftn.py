"""The Aeronautical Fixed Telecommunication Network, over TCP or over a spool."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import (
    AfterValidator,
    Field,
    IPvAnyNetwork,
    PositiveFloat,
    PositiveInt,
    model_validator,
)

from mcc.settings.links.common import (
    Destination,
    Host,
    InputLinkSettings,
    Port,
    SenderIds,
    is_loopback,
)
from mcc.settings.links.spool import FolderSettings
from mcc.settings.section import LocalPath


def _is_no_signal(address: str) -> str:
    if "ZCZC" in address or "NNNN" in address:
        raise ValueError("an address cannot hold ZCZC or NNNN")
    return address


Address = Annotated[str, Field(pattern=r"^[A-Z]{8}$"), AfterValidator(_is_no_signal)]
Addressees = Annotated[tuple[Address, ...], Field(min_length=1, max_length=21)]


class StationSettings(InputLinkSettings):
    """This MCC as an AFTN station, whatever carries its messages."""

    address: Address
    """This MCC's eight-letter address: the originator of what it sends."""

    addressees: dict[Destination, Addressees] = Field(default={})
    """For each destination, its addresses: at most 21."""

    originators: dict[Address, SenderIds] = Field(default={})
    """For each originator, the IDs that it may speak for. If any is listed, the others may speak
    for none."""

    alphabet: Literal["ia5", "ita2"] = "ia5"
    """The form that is sent: ia5 (SOH, STX, ETX) or ita2 (ZCZC, NNNN). Both are read."""

    channel: str = Field(default="MCA", pattern=r"^[A-Z]{3}$")
    """The three letters before the channel sequence number."""

    routine_priority: Literal["DD", "FF", "GG", "KK"] = "FF"
    """The priority of whatever is no distress alert. Those go as SS."""

    incomplete_seconds: PositiveFloat = 120
    """How long the rest of a message may take. Then what came is kept, with an alarm."""

    def reaches(self, destination: str) -> bool:
        return destination.upper() in self.addressees

    def senders_of(self, originator: str) -> SenderIds | None:
        return self._senders_of(originator, self.originators)


class AftnSettings(StationSettings):
    """AFTN messages on a TCP connection to a switch or a peer."""

    type: Literal["aftn"]
    """The kind of link."""

    mode: Literal["connect", "listen"] = "connect"
    """Whether this end makes the connection or waits for it: connect or listen."""

    host: Host = "127.0.0.1"
    """The name or address to connect to, or to listen on."""

    port: Port
    """The TCP port."""

    peers: tuple[IPvAnyNetwork, ...] = ()
    """The addresses or networks that may connect. Required to listen beyond loopback."""

    folder: LocalPath = Path("aftn")
    """Holds state/<link>/: the channel sequence number, and parts that wait for the rest."""

    max_bytes: PositiveInt = 65_536
    """Of a longer transmission this much is kept for the operator, with an alarm."""

    max_connections: PositiveInt = 4
    """A listener closes any more at once."""

    max_per_second: PositiveFloat = 200
    """Transmissions a second that are read from one connection. A faster sender has to wait."""

    timeout_seconds: PositiveFloat = 15
    """How long connecting may take, and how long the other side may take nothing that is sent."""

    @model_validator(mode="after")
    def _knows_who_may_connect(self) -> Self:
        if self.mode == "listen" and not self.peers and not is_loopback(self.host):
            raise ValueError("a listener beyond loopback needs peers: whoever connects gets alerts")
        return self


class AftnSpoolSettings(StationSettings, FolderSettings):
    """AFTN messages in files, which a gateway takes and leaves."""

    type: Literal["aftn-spool"]
    """The kind of link."""

    folder: LocalPath = Path("aftn")
    """Holds in/, out/<destination>/, rejected/ and the link's own state/."""
