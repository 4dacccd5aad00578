"""ftp."""

from typing import Literal

from mcc.settings.links.common import CommonLinkSettings


class FtpServerSettings(CommonLinkSettings):
    """ftp-server."""

    type: Literal["ftp-server"]
    """The kind of link."""


class FtpSettings(CommonLinkSettings):
    """ftp."""

    type: Literal["ftp"]
    """The kind of link."""
