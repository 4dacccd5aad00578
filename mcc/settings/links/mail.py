"""Mail, sent through an SMTP server."""

from typing import Annotated, Literal, Self

from pydantic import Field, PositiveFloat, model_validator

from mcc.settings.links.common import CommonLinkSettings, Destination, Host, Port, is_loopback
from mcc.settings.secret import Secret
from mcc.settings.section import LocalPath

_ATOM = r"[A-Za-z0-9_+'%&#=-]+"
Mailbox = Annotated[
    str, Field(pattern=rf"^{_ATOM}(\.{_ATOM})*@[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*$", max_length=254)
]


class MailSettings(CommonLinkSettings):
    """Mail, sent through an SMTP server. It takes no input, and its lines always end in CRLF."""

    type: Literal["mail"]
    """The kind of link."""

    host: Host = "127.0.0.1"
    """The server's name or address."""

    port: Port = 587
    """The server's TCP port. With security = "tls" it is usually 465."""

    security: Literal["starttls", "tls", "none"] = "starttls"
    """starttls, tls or none. The first two verify the server, and never fall back to clear text."""

    ca_file: LocalPath | None = None
    """The authorities to trust, as PEM. By default the system's."""

    username: str | None = Field(default=None, min_length=1)
    """The account at the server."""

    password: Secret | None = None
    """The account's password."""

    from_address: Mailbox
    """Whom the mail is from, and where bounces go. Somebody must read it."""

    recipients: dict[Destination, Annotated[tuple[Mailbox, ...], Field(min_length=1)]]
    """For each destination, its mail addresses."""

    timeout_seconds: PositiveFloat = 30
    """How long the server may take over each step."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if (self.username is None) != (self.password is None):
            raise ValueError("give both username and password, or neither")
        if self.security == "none" and self.ca_file:
            raise ValueError("ca_file needs security starttls or tls")
        if self.security == "none" and self.password and not is_loopback(self.host):
            raise ValueError("a password needs security starttls or tls, except on loopback")
        return self

    def reaches(self, destination: str) -> bool:
        return destination.upper() in self.recipients
