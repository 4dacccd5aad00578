"""An HTTP endpoint that is sent GeoJSON."""

from typing import Literal, Self
from urllib.parse import urlsplit

from pydantic import PositiveFloat, field_validator, model_validator

from mcc.settings.links.common import CommonLinkSettings, is_loopback
from mcc.settings.secret import Secret
from mcc.settings.section import LocalPath


class WebhookSettings(CommonLinkSettings):
    """An HTTP endpoint that is sent each message as GeoJSON. It takes no input."""

    type: Literal["webhook"]
    """The kind of link."""

    url: str
    """Where each message is posted. It may not hold a user name or password."""

    token: Secret | None = None
    """Sent as a bearer token."""

    ca_file: LocalPath | None = None
    """The authorities to trust, as PEM. By default the system's."""

    proxy_from_environment: bool = False
    """Obey HTTPS_PROXY, HTTP_PROXY, ALL_PROXY and NO_PROXY."""

    timeout_seconds: PositiveFloat = 15
    """How long the endpoint may take to answer one request."""

    @field_validator("url")
    @classmethod
    def _is_a_plain_http_url(cls, url: str) -> str:
        try:
            parts = urlsplit(url)
            is_sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        except ValueError:
            is_sound = False  # The parser's own text may quote a password.
        if not is_sound or not url.isprintable() or " " in url:
            raise ValueError("expected an http:// or https:// URL")
        if "@" in parts.netloc:
            raise ValueError("a URL may not hold credentials; use token")
        return url

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        parts = urlsplit(self.url)
        if parts.scheme == "http" and self.ca_file:
            raise ValueError("ca_file needs an https:// URL")
        if parts.scheme == "http" and self.token and not is_loopback(parts.hostname or ""):
            raise ValueError("a token needs an https:// URL, except on loopback")
        return self
