"""What the daemon serves over HTTP."""

from typing import Self

from pydantic import Field, model_validator

from mcc.settings.section import LocalPath, Section


class ConsoleSettings(Section):
    """The operator's console, its API, and health, readiness and metrics."""

    enabled: bool = True
    """False opens no port."""

    host: str = Field(default="127.0.0.1", min_length=1)
    """The address to listen on. 0.0.0.0 is every IPv4 address."""

    port: int = Field(default=8406, ge=0, le=65535)
    """The TCP port. With 0 a free one is taken, and the log's console event names it."""

    cert_file: LocalPath | None = None
    """A PEM certificate, followed by its chain. With it the port speaks only HTTPS."""

    key_file: LocalPath | None = None
    """The certificate's unencrypted PEM key, unless cert_file holds it too."""

    session_hours: float = Field(default=13, gt=0, le=24 * 366)
    """How long a sign-in lasts. The default covers a twelve-hour shift and its handover."""

    @model_validator(mode="after")
    def _key_has_its_certificate(self) -> Self:
        if self.key_file and not self.cert_file:
            raise ValueError("key_file needs cert_file")
        return self
