"""Links, and which destination uses which."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import Discriminator, Field, PositiveFloat, PositiveInt

from mcc.settings.section import LocalPath, Section

LINE_ENDS = {"lf": b"\n", "crlf": b"\r\n", "crcrlf": b"\r\r\n"}


class CommonLinkSettings(Section):
    """What every kind of link has."""

    default: bool = False
    """Serve the destinations that name no link. If no link says so, the first one does."""

    line_end: Literal["lf", "crlf", "crcrlf"] = "crlf"
    """How the lines of a message that is sent end: lf, crlf or crcrlf."""

    max_bytes: PositiveInt = 4_000_000
    """A larger file or payload is kept for the operator, with an alarm, and not processed."""


class SpoolSettings(CommonLinkSettings):
    """Files in folders."""

    type: Literal["spool"]
    """The kind of link."""

    folder: LocalPath = Path("spool")
    """Holds in/, out/<destination>/ and rejected/."""

    poll_seconds: PositiveFloat = 0.02
    """The time between looks at an empty in/."""

    settle_seconds: PositiveFloat = 5
    """A file that does not end in /ENDMSG is taken once it has not changed for this long."""


class MqttSettings(CommonLinkSettings):
    """An MQTT 5 broker."""

    type: Literal["mqtt"]
    """The kind of link."""

    host: str = Field(default="127.0.0.1", min_length=1)
    """The broker's name or address."""

    port: int = Field(default=1883, ge=1, le=65535)
    """The broker's TCP port."""

    topic_prefix: str = Field(default="sit", pattern=r"^[^#+$\x00][^#+\x00]*$")
    """Messages travel on <topic_prefix>/<destination>/<source>."""

    client_id: str | None = Field(default=None, min_length=1)
    """Names the session that the broker keeps. By default mcc-<MCC>-<link>."""

    keepalive_seconds: int = Field(default=15, ge=1, le=65535)
    """A broker that is silent for twice this time counts as lost."""


LinkSettings = Annotated[
    SpoolSettings | MqttSettings,
    Discriminator(
        "type",
        custom_error_type="link_type",
        custom_error_message='expected a table with type = "spool" or type = "mqtt"',
    ),
]


class DestinationSettings(Section):
    """An MCC, `SPOC-<ISO code>`, `SSAS-<ISO code>`, `LUT-<ID>`, `RLSP-<provider>` or `ADR`."""

    id: str | None = Field(default=None, pattern=r"^[A-Z0-9]{4}$")
    """MF 5 of a SIT 185. By default `RC` (a SPOC) or `SS` (security) and the ISO code."""

    layout: Literal["sections", "paragraphs"] = "sections"
    """SIT 185 in six sections, or in the older sixteen paragraphs."""

    reachable: bool = True
    """False for a SPOC with no agreed link: its alerts go to the national RCC (A.001 2.3)."""

    lacks: frozenset[Literal["meosar", "sgb", "rls", "elt_dt"]] = frozenset()
    """What an MCC cannot process, of meosar, sgb, rls and elt_dt. It gets those alerts as SIT 185
    inside SIT 915 (A.001 3.7.5 to 3.7.9)."""

    after_confirmation: bool = True
    """False for an MCC or SPOC that wants no alerts once the position is confirmed (3.2.5)."""

    links: tuple[str, ...] = ()
    """Names from `links`, of which the first is used. With none, the default link."""
