import pytest
from pydantic import ValidationError

from tests.links.harness import link_of

SECRET = {"env": "LINK_SECRET"}
AFTN = {"type": "aftn", "address": "LFIAZSZX", "port": 1}
MAIL = {"type": "mail", "from_address": "mcc@mcc.example", "recipients": {}}


@pytest.mark.parametrize(
    ("settings", "problem"),
    [
        ({"type": "spool", "senders": ["227"]}, "pattern"),
        ({"type": "mqtt", "ca_file": "ca.pem"}, "need tls"),
        ({"type": "mqtt", "password": SECRET}, "needs username"),
        ({"type": "mqtt", "username": "a", "password": "hunter2"}, "never itself"),
        ({"type": "mqtt", "host": "a..example"}, "pattern"),
        (AFTN | {"mode": "listen", "host": "0.0.0.0"}, "needs peers"),
        (AFTN | {"address": "LFNNNNZX"}, "cannot hold"),
        (AFTN | {"addressees": {"UKMCC": ["EGQPZSZX\n"]}}, "pattern"),
        (MAIL | {"from_address": "a@mcc.example\r\nBcc: b@mcc.example"}, "pattern"),
        (MAIL | {"recipients": {"SPOC-FR": []}}, "at least 1"),
        (
            MAIL
            | {"host": "mail.example", "security": "none", "username": "a", "password": SECRET},
            "needs security",
        ),
        ({"type": "webhook", "url": "https://user:hunter2@rcc.example/"}, "credentials"),
        ({"type": "webhook", "url": "https://user:hunter2/x@rcc.example/"}, "expected an http"),
        ({"type": "webhook", "url": "file:///alerts"}, "expected an http"),
        ({"type": "webhook", "url": "http://rcc.example/", "token": SECRET}, "needs an https"),
    ],
)
def test_unsafe_settings_are_refused(settings, problem):
    with pytest.raises(ValidationError) as refusal:
        link_of(**settings)
    fault = refusal.value.errors()[0]
    assert problem in fault["msg"]
    assert "hunter2" not in fault["msg"]
