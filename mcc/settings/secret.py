"""A password or token. The settings hold only where it is, so they can be shown and logged."""

import os
from typing import Self

from pydantic import model_validator

from mcc.settings.section import BadSettingError, LocalPath, Section


class Secret(Section):
    """Where a secret is kept: `{file = "..."}` or `{env = "..."}`."""

    file: LocalPath | None = None
    """A file that holds it. A line end after it is ignored."""

    env: str | None = None
    """An environment variable that holds it."""

    @model_validator(mode="before")
    @classmethod
    def _is_not_the_secret_itself(cls, value: object) -> object:
        if not isinstance(value, dict | Secret):
            raise ValueError('a secret is given as {file = "..."} or {env = "..."}, never itself')
        return value

    @model_validator(mode="after")
    def _has_one_place(self) -> Self:
        if (self.file is None) == (self.env is None):
            raise ValueError("give either file or env")
        return self

    def reveal(self, key: str) -> str:
        """`key` is the setting that is named if it cannot be read."""
        try:
            text = self.file.read_text("utf-8-sig") if self.file else os.environ[self.env or ""]
        except OSError as error:
            raise BadSettingError(key, f"{self.file}: {error.strerror}") from None
        except UnicodeDecodeError:
            raise BadSettingError(key, f"{self.file} is not UTF-8 text") from None
        except KeyError:
            raise BadSettingError(key, f"the variable {self.env} is not set") from None
        if not (secret := text.rstrip("\r\n")):
            raise BadSettingError(key, "it is empty")
        return secret
