"""An MQTT broker."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from mcc.settings.links.common import Host, InputLinkSettings, Port, SenderIds
from mcc.settings.secret import Secret
from mcc.settings.section import LocalPath


class MqttSettings(InputLinkSettings):
    """An MQTT 5 broker."""

    type: Literal["mqtt"]
    """The kind of link."""

    host: Host = "127.0.0.1"
    """The broker's name or address."""

    port: Port = 1883
    """The broker's TCP port. With TLS it is usually 8883."""

    topic_prefix: str = Field(default="sit", pattern=r"^[^#+$\x00][^#+\x00]*$")
    """Messages travel on <topic_prefix>/<destination>/<source>."""

    client_id: str | None = Field(default=None, min_length=1)
    """Names the session that the broker keeps. By default mcc-<MCC>-<link>."""

    keepalive_seconds: int = Field(default=15, ge=1, le=65535)
    """A broker that is silent for twice this time counts as lost."""

    tls: bool = False
    """Use TLS, and verify the broker's certificate and name."""

    ca_file: LocalPath | None = None
    """The authorities to trust, as PEM. By default the system's."""

    cert_file: LocalPath | None = None
    """A client certificate, as PEM."""

    key_file: LocalPath | None = None
    """Its unencrypted key, if that is not in cert_file."""

    username: str | None = Field(default=None, min_length=1)
    """The account at the broker."""

    password: Secret | None = None
    """The account's password."""

    sources: dict[Annotated[str, Field(pattern=r"^[^/#+]+$")], SenderIds] = Field(default={})
    """For each <source> in a topic, the IDs that it may speak for. If any is listed, the others
    may speak for none."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if (self.ca_file or self.cert_file) and not self.tls:
            raise ValueError("ca_file and cert_file need tls = true")
        if self.key_file and not self.cert_file:
            raise ValueError("key_file needs cert_file")
        if self.password and not self.username:
            raise ValueError("password needs username")
        return self

    def senders_of(self, source: str) -> SenderIds | None:
        return self._senders_of(source, self.sources)
