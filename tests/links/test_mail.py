"""The mail link, against aiosmtpd."""

import email
import email.policy
import json
import ssl
from contextlib import contextmanager

import pytest
import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult
from structlog.testing import capture_logs

from mcc.links import LinkError, Parcel
from tests.links.harness import link_of
from tests.support.mosquitto import free_port

pytestmark = pytest.mark.filterwarnings("ignore:Session.login_data", "ignore:Requiring AUTH")

TEXT = "/00007 00000/2270/25 069 1201\n/185/RCFR\n/\n.\nBcc: x@evil.example\n/ENDMSG\n"
AUTHORITY = trustme.CA()


def alert(title="DISTRESS COSPAS-SARSAT INITIAL LOCATED ALERT"):
    features = [{"properties": {"title": title, "hex_id": "1C64000020FFBFF"}}]
    return Parcel(1, 7, TEXT, 185, True, json.dumps({"features": features}))


class Mailboxes:
    def __init__(self):
        self.mails = []

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        if address.startswith("gone@"):
            return "550 No such user"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        if b"REFUSE ME" in envelope.content:
            return "451 Try later"
        mail = email.message_from_bytes(envelope.content, policy=email.policy.default)
        self.mails.append((envelope.rcpt_tos, mail))
        return "250 OK"


def authenticate(server, session, envelope, mechanism, login):
    if login.password == b"open-sesame":
        return AuthResult(success=True)
    return AuthResult(success=False, handled=False, message=f"535 Not {login.password.decode()}")


@pytest.fixture
def post_office(tmp_path, monkeypatch):
    monkeypatch.setenv("MAIL_PASSWORD", "open-sesame")
    AUTHORITY.cert_pem.write_to_path(tmp_path / "ca.pem")
    tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    AUTHORITY.issue_cert("127.0.0.1").configure_cert(tls)

    @contextmanager
    def opened(offers="starttls", to=("rcc@rcc.example",), **changes):
        options = {
            "starttls": {"tls_context": tls, "require_starttls": True},
            "tls": {"ssl_context": tls, "auth_require_tls": False},
            "none": {"auth_require_tls": False},
        }[offers]
        server = Controller(
            Mailboxes(),
            "127.0.0.1",
            free_port(),
            server_hostname="test",
            ready_timeout=60,
            authenticator=authenticate,
            auth_required=True,
            **options,
        )
        settings = {
            "port": server.port,
            "ca_file": tmp_path / "ca.pem",
            "username": "fmcc",
            "password": {"env": "MAIL_PASSWORD"},
            "from_address": "fmcc@mcc.example",
            "recipients": {"SPOC-FR": to},
        }
        server.start()
        try:
            yield link_of(type="mail", **settings | changes), server.handler.mails
        finally:
            server.stop()

    return opened


@pytest.mark.parametrize("security", ["starttls", "tls"])
async def test_an_alert_arrives_and_its_repeat_is_recognisable(post_office, security):
    with post_office(security, security=security) as (link, mails):
        await link.probe("SPOC-FR")
        await link.send("SPOC-FR", [alert(), Parcel(2, 7, "ANOTHER\n")])
        await link.send("SPOC-FR", [alert()])
    (recipients, first), (_, other), (_, repeat) = mails
    assert recipients == ["rcc@rcc.example"]
    assert first.get_content() == TEXT.replace("\n", "\r\n")
    assert first["Subject"].startswith("DISTRESS COSPAS-SARSAT INITIAL LOCATED ALERT 1C64000020FFB")
    assert first["Message-ID"] == repeat["Message-ID"] != other["Message-ID"]


@pytest.mark.parametrize("title", ["A\r\nBcc: x@evil.example", "=?utf-8?q?=0D=0ABcc:_x@evil?="])
async def test_no_header_can_be_forged(post_office, title):
    with post_office() as (link, mails):
        await link.send("SPOC-FR", [alert(title)])
    ((recipients, mail),) = mails
    assert (recipients, mail["Bcc"]) == (["rcc@rcc.example"], None)
    assert mail["Subject"].isprintable()


@pytest.mark.parametrize(
    ("changes", "problem"),
    [
        ({"offers": "none"}, "STARTTLS"),
        ({"ca_file": None}, "certificate verify failed"),
        ({"password": {"env": "WRONG"}}, r"535.*Not \*\*\*"),
        ({"to": ["gone@rcc.example"]}, "No such user"),
        ({"recipients": {}}, "recipients has no SPOC-FR"),
    ],
)
async def test_a_refusal_is_a_link_error(post_office, monkeypatch, changes, problem):
    monkeypatch.setenv("WRONG", "hunter2")
    with post_office(**changes) as (link, mails), pytest.raises(LinkError, match=problem):
        await link.send("SPOC-FR", [alert()])
    assert mails == []


async def test_what_went_before_a_refusal_counts_and_a_dead_mailbox_stops_no_other(post_office):
    with (
        post_office(to=["gone@rcc.example", "rcc@rcc.example"]) as (link, mails),
        capture_logs() as logs,
        pytest.raises(LinkError, match="Try later") as refusal,
    ):
        await link.send("SPOC-FR", [alert(), Parcel(2, 8, "REFUSE ME\n")])
    assert refusal.value.delivered == [alert()]
    assert [recipients for recipients, _ in mails] == [["rcc@rcc.example"]]
    assert [line["recipient"] for line in logs] == ["gone@rcc.example"]
