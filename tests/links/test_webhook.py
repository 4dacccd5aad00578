"""The webhook link, against the standard library's HTTP server."""

import json
import socket
import ssl
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
import trustme

from mcc.links import LinkError, Parcel
from mcc.settings import BadSettingError
from tests.links.harness import link_of
from tests.support.mosquitto import free_port

POINT = {"type": "Feature", "geometry": {"type": "Point", "coordinates": [2.0, 46.5]}}
COLLECTION = {"type": "FeatureCollection", "features": [POINT]}
ALERT = Parcel(1, 7, "ALERT\n", 185, True, json.dumps(COLLECTION))
NOTE = Parcel(2, 8, "NOTE\n")


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        self.server.posts.append((self.headers, body))
        self.send_response(self.server.statuses.pop(0) if self.server.statuses else 200)
        self.send_header("Location", "/elsewhere")
        self.end_headers()
        with suppress(OSError):
            while self.path == "/endless":
                self.wfile.write(bytes(10_000))

    def log_message(self, *_):
        pass


@contextmanager
def endpoint(*statuses, tls=None):
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.posts, server.statuses = [], list(statuses)
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            yield f"http{'s' * bool(tls)}://127.0.0.1:{server.server_port}", server.posts
        finally:
            server.shutdown()


async def test_messages_arrive_as_geojson_over_verified_tls(tmp_path, monkeypatch):
    monkeypatch.setenv("TOKEN", "open-sesame")
    authority, tls = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    with endpoint(tls=tls) as (url, posts):
        with pytest.raises(LinkError, match="certificate verify failed"):
            await link_of(type="webhook", url=url).send("SPOC-FR", [ALERT])
        link = link_of(type="webhook", url=url, ca_file=tmp_path / "ca.pem", token={"env": "TOKEN"})
        await link.probe(None)
        await link.send("SPOC-FR", [ALERT, NOTE, ALERT])
    (headers, alert), (other, note), (repeat, _) = posts
    route = {"source": "FMCC", "destination": "SPOC-FR"}
    assert alert == COLLECTION | route | {"number": 7, "sit": 185, "text": "ALERT\n"}
    assert note == COLLECTION | route | {"features": [], "number": 8, "sit": 915, "text": "NOTE\n"}
    assert headers["Content-Type"] == "application/geo+json"
    assert headers["Authorization"] == "Bearer open-sesame"
    assert headers["Idempotency-Key"] == repeat["Idempotency-Key"] != other["Idempotency-Key"]


@pytest.mark.parametrize("status", [307, 401, 503])
async def test_only_success_is_delivery_and_no_redirect_is_followed(status):
    with endpoint(204, status) as (url, posts), pytest.raises(LinkError) as refusal:
        await link_of(type="webhook", url=f"{url}/hunter2").send("SPOC-FR", [ALERT, NOTE, NOTE])
    assert (len(posts), refusal.value.delivered) == (2, [ALERT])
    assert f"answered {status}" in str(refusal.value)
    assert "hunter2" not in str(refusal.value)


async def test_an_endless_reply_is_left_unread():
    with endpoint() as (url, posts):
        await link_of(type="webhook", url=f"{url}/endless").send("SPOC-FR", [ALERT, NOTE])
    assert len(posts) == 2


async def test_a_silent_or_absent_endpoint_is_a_link_error():
    with socket.create_server(("127.0.0.1", 0)) as deaf:
        url = f"http://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(LinkError, match="no answer"):
            await link_of(type="webhook", url=url, timeout_seconds=0.1).send("SPOC-FR", [ALERT])
    with pytest.raises(LinkError):
        await link_of(type="webhook", url=url).probe(None)


@pytest.mark.parametrize("asked", [False, True])
async def test_the_environment_names_a_proxy_only_if_asked(monkeypatch, asked):
    with endpoint() as (url, direct), endpoint() as (proxy, proxied):
        for name in ("no_proxy", "NO_PROXY"):
            monkeypatch.delenv(name, raising=False)
        monkeypatch.setenv("http_proxy", proxy)
        await link_of(type="webhook", url=url, proxy_from_environment=asked).send("A", [ALERT])
    assert (len(direct), len(proxied)) == (not asked, asked)


def test_a_token_that_would_forge_a_header_is_refused_unshown(monkeypatch):
    monkeypatch.setenv("TOKEN", "hunter2\r\nX: y")
    with pytest.raises(BadSettingError, match="token: it must be printable") as refusal:
        link_of(type="webhook", url=f"http://127.0.0.1:{free_port()}", token={"env": "TOKEN"})
    assert "hunter2" not in str(refusal.value)
