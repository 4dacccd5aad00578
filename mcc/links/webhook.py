"""The webhook link: one HTTP POST of GeoJSON a message."""

import asyncio
import json
import logging
import re
from collections.abc import Sequence
from contextlib import suppress

import httpx

from mcc.links.client_tls import client_context
from mcc.links.link import LinkError, Parcel
from mcc.links.send_only import SendOnlyLink, describe, identity
from mcc.settings.links import WebhookSettings
from mcc.settings.section import BadSettingError

REPLY_BYTES = 65_536
REPLY_SECONDS = 1

# Any other answer to HEAD shows that the endpoint is there, though it may know only POST.
_UNUSABLE = (401, 502, 503, 504)


class WebhookLink(SendOnlyLink):
    def __init__(self, name: str, settings: WebhookSettings, mcc: str) -> None:
        key = f"links.{name}"
        self._settings = settings
        self._mcc = mcc
        self._tls = client_context(key, settings.ca_file)
        self._token = settings.token.reveal(f"{key}.token") if settings.token else ""
        if not re.fullmatch(r"[!-~]*", self._token):
            raise BadSettingError(f"{key}.token", "it must be printable ASCII, without spaces")
        try:
            self._url = httpx.URL(settings.url)
        except (httpx.InvalidURL, ValueError):
            raise BadSettingError(f"{key}.url", "it is not a valid URL") from None
        # Some services take the path for a secret, so it is kept out of errors and logs.
        self._server = f"{self._url.scheme}://{self._url.netloc.decode()}"
        logging.getLogger("httpx").setLevel(logging.WARNING)

    async def send(self, destination: str, parcels: Sequence[Parcel]) -> None:
        async with self._client() as client:
            for done, parcel in enumerate(parcels):
                headers = {
                    "Content-Type": "application/geo+json",
                    "Idempotency-Key": f'"{identity(self._mcc, destination, parcel)}"',
                }
                body = self._body(destination, parcel)
                request = client.build_request("POST", self._url, headers=headers, content=body)
                status = await self._status(client, request, parcels[:done])
                if not httpx.codes.is_success(status):
                    raise LinkError(self._answered(status), parcels[:done])

    async def probe(self, destination: str | None) -> None:
        async with self._client() as client:
            status = await self._status(client, client.build_request("HEAD", self._url))
        if status in _UNUSABLE or 300 <= status < 400:
            raise LinkError(self._answered(status))

    def _client(self) -> httpx.AsyncClient:
        return httpx.AsyncClient(
            headers={"Authorization": f"Bearer {self._token}"} if self._token else {},
            verify=self._tls,
            trust_env=self._settings.proxy_from_environment,
            follow_redirects=False,
            timeout=None,  # Its limits are for each read, which a trickle would never reach.
        )

    def _body(self, destination: str, parcel: Parcel) -> bytes:
        empty = {"type": "FeatureCollection", "features": []}
        collection = json.loads(parcel.geojson) if parcel.geojson else empty
        members = {
            "source": self._mcc,
            "destination": destination,
            "number": parcel.number,
            "sit": parcel.sit,
            "text": parcel.text,
        }
        return json.dumps({**collection, **members}).encode()

    async def _status(
        self, client: httpx.AsyncClient, request: httpx.Request, delivered: Sequence[Parcel] = ()
    ) -> int:
        seconds = self._settings.timeout_seconds
        try:
            async with asyncio.timeout(seconds):
                reply = await client.send(request, stream=True)
        except TimeoutError:
            raise LinkError(f"{self._server}: no answer in {seconds:g} s", delivered) from None
        except (httpx.HTTPError, httpx.InvalidURL, OSError) as error:
            problem = describe(error, self._token)
            raise LinkError(f"{self._server}: {problem}", delivered) from None
        await _discard(reply)
        return reply.status_code

    def _answered(self, status: int) -> str:
        return f"{self._server} answered {status} {httpx.codes.get_reason_phrase(status)}".rstrip()


async def _discard(reply: httpx.Response) -> None:
    """The status decides. A short body is read only so that the connection can be used again."""
    try:
        with suppress(httpx.HTTPError, OSError):
            async with asyncio.timeout(REPLY_SECONDS):
                async for _ in reply.aiter_raw():
                    if reply.num_bytes_downloaded > REPLY_BYTES:
                        break
    finally:
        await reply.aclose()
