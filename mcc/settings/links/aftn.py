"""aftn."""

from typing import Literal

from mcc.settings.links.common import CommonLinkSettings


class AftnSettings(CommonLinkSettings):
    """aftn."""

    type: Literal["aftn"]
    """The kind of link."""


class AftnSpoolSettings(CommonLinkSettings):
    """aftn-spool."""

    type: Literal["aftn-spool"]
    """The kind of link."""
