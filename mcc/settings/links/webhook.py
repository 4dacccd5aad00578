"""webhook."""

from typing import Literal

from mcc.settings.links.common import CommonLinkSettings


class WebhookSettings(CommonLinkSettings):
    """webhook."""

    type: Literal["webhook"]
    """The kind of link."""

    url: str
    """Where each message is posted."""
