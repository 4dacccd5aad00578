"""What the daemon serves over HTTP."""

from pydantic import Field

from mcc.settings.section import Section


class ConsoleSettings(Section):
    """Health, readiness and metrics, over HTTP."""

    enabled: bool = True
    """False opens no port."""

    host: str = Field(default="127.0.0.1", min_length=1)
    """The address to listen on. 0.0.0.0 is every IPv4 address."""

    port: int = Field(default=8406, ge=0, le=65535)
    """The TCP port. With 0 a free one is taken, and the log's console event names it."""
