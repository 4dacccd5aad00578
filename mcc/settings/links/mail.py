"""mail."""

from typing import Literal

from mcc.settings.links.common import CommonLinkSettings


class MailSettings(CommonLinkSettings):
    """mail."""

    type: Literal["mail"]
    """The kind of link."""
