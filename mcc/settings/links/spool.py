"""Files in folders."""

from pathlib import Path
from typing import Literal

from pydantic import PositiveFloat

from mcc.settings.links.common import InputLinkSettings
from mcc.settings.section import LocalPath


class FolderSettings(InputLinkSettings):
    """What the kinds of spool have in common."""

    folder: LocalPath = Path("spool")
    """Holds in/, out/<destination>/ and rejected/."""

    poll_seconds: PositiveFloat = 0.02
    """The time between looks at an empty in/."""

    settle_seconds: PositiveFloat = 5
    """A file that lacks its end mark is taken once it has not changed for this long."""


class SpoolSettings(FolderSettings):
    """Files in folders."""

    type: Literal["spool"]
    """The kind of link."""
