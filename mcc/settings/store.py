"""The store: a SQLite file or a PostgreSQL database."""

import re
from pathlib import Path

from pydantic import Field, NonNegativeInt, PositiveInt, SecretStr, field_validator

from mcc.settings.secret import Secret
from mcc.settings.section import LocalPath, Section


class StoreSettings(Section):
    """Where messages and sites are kept."""

    path: LocalPath = Path("mcc.db")
    """The SQLite file. It must be on a local disk."""

    url: SecretStr | None = None
    """A PostgreSQL database to use in place of the file, such as
    postgresql://mcc@db1,db2:5433/mcc. Of several hosts, the one that takes writes is used."""

    password: Secret | None = None
    """For PostgreSQL. Without it libpq's own means are used, such as ~/.pgpass."""

    lease_seconds: float = Field(default=2.5, ge=0.5, le=300)
    """On PostgreSQL, how long a leader may be silent before a standby takes over."""

    cached_sites: PositiveInt = 2000
    """How many sites are also held in memory. The rest are read when needed."""

    archive_days: int = Field(default=90, ge=30, le=36500)
    """How long messages, decisions, alarms and silent sites are kept. At least 30."""

    low_disk_mb: NonNegativeInt = 500
    """An alarm is raised when the SQLite file's disk has fewer megabytes free."""

    @field_validator("url")
    @classmethod
    def _is_of_postgresql(cls, url: SecretStr | None) -> SecretStr | None:
        if url is None:
            return None
        scheme, _, rest = url.get_secret_value().partition("://")
        if scheme not in ("postgresql", "postgres"):
            raise ValueError("expected postgresql://USER@HOST/DATABASE")
        # Part of such a password would be taken for the host, and so be logged.
        if not re.fullmatch(r"([^@/]*@)?[^@]*", rest):
            raise ValueError("write an @ in a value as %40, and a / in a password as %2F")
        return url
