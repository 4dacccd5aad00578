"""What the links that take no input have in common."""

import asyncio
import hashlib
from typing import NoReturn

from mcc.links.link import Intake, Parcel

LONGEST_PROBLEM = 300


class SendOnlyLink:
    async def run(self, intake: Intake) -> NoReturn:
        intake.opened()
        while True:
            await asyncio.Event().wait()


def identity(mcc: str, destination: str, parcel: Parcel) -> str:
    """The same for every attempt at one message. The text counts, as numbers come round."""
    content = f"{mcc}\n{destination}\n{parcel.number}\n{parcel.text}"
    return hashlib.sha256(content.encode(errors="surrogatepass")).hexdigest()[:32]


def printable(text: str) -> str:
    """One line of ASCII."""
    return " ".join("".join(each if " " <= each <= "~" else " " for each in text).split())


def describe(error: Exception, *secrets: str) -> str:
    """Fit for an alarm. An error can quote the server, and the server what it was sent."""
    text = str(error) or type(error).__name__
    for secret in filter(None, secrets):
        text = text.replace(secret, "***").replace(repr(secret)[1:-1], "***")
    return printable(text[:LONGEST_PROBLEM])
