"""The mail link: one plain-text mail a message."""

import json
import socket
from base64 import b64encode
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, suppress
from datetime import UTC, datetime
from email.message import EmailMessage
from email.policy import SMTP

import aiosmtplib
import structlog

from mcc.links.client_tls import client_context
from mcc.links.link import LinkError, Parcel
from mcc.links.send_only import SendOnlyLink, describe, identity, printable
from mcc.settings.links import MailSettings

log = structlog.get_logger()

QUIT_SECONDS = 1
_POLICY = SMTP.clone(cte_type="7bit", max_line_length=200)


class MailLink(SendOnlyLink):
    def __init__(self, name: str, settings: MailSettings, mcc: str) -> None:
        key = f"links.{name}"
        self._name = name
        self._settings = settings
        self._mcc = mcc
        self._tls = None if settings.security == "none" else client_context(key, settings.ca_file)
        self._password = settings.password.reveal(f"{key}.password") if settings.password else ""
        on_the_wire = (f"\0{settings.username}\0{self._password}", self._password)
        self._secrets = [
            *(b64encode(each.encode()).decode() for each in on_the_wire),
            self._password,
        ]

    async def send(self, destination: str, parcels: Sequence[Parcel]) -> None:
        recipients = self._recipients(destination)
        delivered: list[Parcel] = []
        async with self._session(delivered) as server:
            for parcel in parcels:
                mail = self._compose(destination, recipients, parcel)
                refused, _ = await server.sendmail(self._settings.from_address, recipients, mail)
                delivered.append(parcel)
                # To fail here would let one dead mailbox hold up every alert for the others.
                for recipient, reply in refused.items():
                    log.error(
                        "recipient_refused",
                        link=self._name,
                        to=destination,
                        number=parcel.number,
                        recipient=recipient,
                        code=reply.code,
                    )

    async def probe(self, destination: str | None) -> None:
        if destination is not None:
            self._recipients(destination)
        async with self._session() as server:
            await server.noop()

    def _recipients(self, destination: str) -> tuple[str, ...]:
        if not self._settings.reaches(destination):
            raise LinkError(f"links.{self._name}.recipients has no {destination}")
        return self._settings.recipients[destination.upper()]

    @asynccontextmanager
    async def _session(self, delivered: Sequence[Parcel] = ()) -> AsyncIterator[aiosmtplib.SMTP]:
        settings = self._settings
        server = aiosmtplib.SMTP(
            hostname=settings.host,
            port=settings.port,
            local_hostname=socket.gethostname(),  # The default waits for a DNS look-up.
            use_tls=settings.security == "tls",
            start_tls=settings.security == "starttls",
            tls_context=self._tls,
            timeout=settings.timeout_seconds,
        )
        try:
            await server.connect()
            if settings.username:
                await server.login(settings.username, self._password)
            yield server
            with suppress(aiosmtplib.SMTPException, OSError):
                await server.quit(timeout=QUIT_SECONDS)
        except (aiosmtplib.SMTPException, OSError) as error:
            problem = describe(error, *self._secrets)
            raise LinkError(f"{settings.host}:{settings.port}: {problem}", delivered) from None
        finally:
            server.close()

    def _compose(self, destination: str, recipients: Sequence[str], parcel: Parcel) -> bytes:
        domain = self._settings.from_address.partition("@")[2]
        mail = EmailMessage(_POLICY)
        mail["From"] = self._settings.from_address
        mail["To"] = ", ".join(recipients)
        mail["Subject"] = _subject(self._mcc, destination, parcel)
        mail["Date"] = datetime.now(UTC)
        mail["Message-ID"] = f"<{identity(self._mcc, destination, parcel)}@{domain}>"
        mail["Auto-Submitted"] = "auto-generated"
        if parcel.urgent:
            mail["Importance"] = "high"
        mail.set_content(parcel.text)
        return mail.as_bytes()


def _subject(mcc: str, destination: str, parcel: Parcel) -> str:
    what = "ALERT" if parcel.urgent else "MESSAGE"
    with suppress(LookupError, TypeError, ValueError):
        properties = json.loads(parcel.geojson or "")["features"][0]["properties"]
        what = f"{properties['title']} {properties['hex_id']}"[:100]
    subject = f"{what} - {mcc} to {destination}, SIT {parcel.sit} no. {parcel.number:05}"
    # "=?" starts an encoded word, which could spell a line end.
    return printable(subject).replace("=?", "= ?")
