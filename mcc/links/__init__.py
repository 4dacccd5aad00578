"""The transports. They move bytes and read no alert."""

from mcc.links.link import Arrival, Intake, Link, LinkError, Parcel
from mcc.settings.links import LinkSettings, MqttSettings, SpoolSettings

__all__ = ["Arrival", "Intake", "Link", "LinkError", "Parcel", "make_link"]


def make_link(name: str, settings: LinkSettings, mcc: str) -> Link:
    """A transport's library is imported only if it is used."""
    match settings:
        case SpoolSettings():
            from mcc.links.spool import SpoolLink

            return SpoolLink(settings, mcc)
        case MqttSettings():
            from mcc.links.mqtt import MqttLink

            return MqttLink(name, settings, mcc)
