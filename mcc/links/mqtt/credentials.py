"""How a client proves itself to a broker, and the broker to it."""

import ssl
from dataclasses import dataclass, field
from typing import Self

from mcc.links.client_tls import client_context
from mcc.settings.links import MqttSettings


@dataclass(frozen=True, slots=True)
class Credentials:
    username: str | None
    password: str | None = field(repr=False)
    tls: ssl.SSLContext | None

    @classmethod
    def load(cls, settings: MqttSettings, key: str) -> Self:
        """`key` is the link's table in the settings. Raises `BadSettingError`."""
        files = (settings.ca_file, settings.cert_file, settings.key_file)
        return cls(
            settings.username,
            settings.password.reveal(f"{key}.password") if settings.password else None,
            client_context(key, *files) if settings.tls else None,
        )
