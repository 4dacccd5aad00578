"""The settings: their types, defaults and meaning, and the reading of `mcc.toml`."""

from mcc.settings.loading import FILE_NAME, SettingsSource
from mcc.settings.model import Settings
from mcc.settings.rules import Rules
from mcc.settings.section import BadSettingError, SettingsError

__all__ = ["FILE_NAME", "BadSettingError", "Rules", "Settings", "SettingsError", "SettingsSource"]
