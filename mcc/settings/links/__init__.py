"""The links: one file a transport."""

from typing import Annotated

from pydantic import Discriminator

from mcc.settings.links.aftn import AftnSettings, AftnSpoolSettings
from mcc.settings.links.common import LINE_ENDS
from mcc.settings.links.ftp import FtpServerSettings, FtpSettings
from mcc.settings.links.mail import MailSettings
from mcc.settings.links.mqtt import MqttSettings
from mcc.settings.links.spool import SpoolSettings
from mcc.settings.links.webhook import WebhookSettings

__all__ = [
    "LINE_ENDS",
    "AftnSettings",
    "AftnSpoolSettings",
    "FtpServerSettings",
    "FtpSettings",
    "LinkSettings",
    "MailSettings",
    "MqttSettings",
    "SpoolSettings",
    "WebhookSettings",
]

LinkSettings = Annotated[
    SpoolSettings
    | MqttSettings
    | FtpServerSettings
    | FtpSettings
    | AftnSettings
    | AftnSpoolSettings
    | MailSettings
    | WebhookSettings,
    Discriminator(
        "type",
        custom_error_type="link_type",
        custom_error_message=(
            "expected a table whose type is spool, mqtt, ftp-server, ftp, "
            "aftn, aftn-spool, mail or webhook"
        ),
    ),
]
