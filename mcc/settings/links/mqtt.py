"""An MQTT broker."""

from typing import Literal

from pydantic import Field

from mcc.settings.links.common import CommonLinkSettings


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
