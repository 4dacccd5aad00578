"""The transports. They move bytes and read no alert."""

from importlib import import_module

from mcc.links.link import Arrival, Intake, Link, LinkError, Parcel
from mcc.settings.links import LinkSettings

__all__ = ["Arrival", "Intake", "Link", "LinkError", "Parcel", "make_link"]

# By type: the module in this package, and its class.
_TRANSPORTS = {
    "spool": ("spool", "SpoolLink"),
    "mqtt": ("mqtt", "MqttLink"),
    "ftp-server": ("ftp.server", "FtpServerLink"),
    "ftp": ("ftp.client", "FtpLink"),
    "aftn": ("aftn.tcp", "AftnLink"),
    "aftn-spool": ("aftn.spool", "AftnSpoolLink"),
    "mail": ("mail", "MailLink"),
    "webhook": ("webhook", "WebhookLink"),
}


def make_link(name: str, settings: LinkSettings, mcc: str) -> Link:
    """Opens nothing. Raises `BadSettingError`. A transport's library is imported only if used."""
    module, kind = _TRANSPORTS[settings.type]
    link: Link = getattr(import_module(f"{__name__}.{module}"), kind)(name, settings, mcc)
    return link
