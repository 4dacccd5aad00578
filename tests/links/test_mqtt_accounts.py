"""MQTT with TLS, passwords and ACLs, against Mosquitto and its own clients."""

import pytest
import trustme

from mcc.links import LinkError
from mcc.settings import BadSettingError
from mcc.settings.links import MailSettings, MqttSettings
from mcc.simulator.outlets import link_outlet
from tests.links.harness import link_of, running
from tests.support.mosquitto import GuardedMosquitto

ACL = """
user fmcc
topic read sit/FMCC/#
user lut
topic write sit/FMCC/toulouse/#
user stranger
topic write sit/FMCC/stranger
"""


@pytest.fixture(scope="module")
def broker(tmp_path_factory):
    with GuardedMosquitto(tmp_path_factory.mktemp("guarded"), ACL) as broker:
        yield broker


def link_to(broker, **changes):
    return link_of(type="mqtt", port=broker.port, **broker.account("fmcc") | changes)


async def test_an_account_speaks_only_for_the_ids_of_its_topic(broker):
    link = link_to(broker, sources={"toulouse": ["2271", "2272"]}, senders=["2271", "2320"])
    async with running(link) as (_, intake):
        for user, level in [("stranger", "toulouse"), ("stranger",) * 2, ("lut", "toulouse/geo")]:
            broker.run_client("mosquitto_pub", user, "-t", f"sit/FMCC/{level}", "-m", user)
        assert [(each.data, each.origin, each.senders) for each in await intake.take(2)] == [
            (b"stranger", "sit/FMCC/stranger", set()),
            (b"lut", "sit/FMCC/toulouse/geo", {"2271"}),
        ]


async def test_a_wrong_password_is_refused_and_not_shown(broker):
    with pytest.raises(LinkError, match="Not authorized") as refusal:
        await link_to(broker, password={"file": broker.keys / "lut"}).probe(None)
    assert "sesame" not in str(refusal.value)


async def test_a_broker_of_another_authority_or_name_is_refused(broker, tmp_path):
    trustme.CA().cert_pem.write_to_path(tmp_path / "other.pem")
    for change in ({"ca_file": tmp_path / "other.pem"}, {"host": "localhost"}):
        with pytest.raises(LinkError, match="certificate verify failed"):
            await link_to(broker, **change).probe(None)


async def test_a_broker_may_demand_a_client_certificate(tmp_path):
    with GuardedMosquitto(tmp_path, ACL, client_certificates=True) as broker:
        await link_to(broker, cert_file=broker.cert_file).probe(None)
        with pytest.raises(LinkError):
            await link_to(broker).probe(None)


@pytest.mark.parametrize("key", ["ca_file", "cert_file"])
@pytest.mark.parametrize("content", [None, "not PEM"])
def test_an_unusable_file_is_named_by_its_setting(tmp_path, key, content):
    if content:
        (tmp_path / "file").write_text(content)
    with pytest.raises(BadSettingError, match=f"links.broker.{key}: {tmp_path}/file"):
        link_of(type="mqtt", tls=True, **{key: tmp_path / "file"})


def test_the_feed_says_why_it_cannot_use_a_link(tmp_path):
    with pytest.raises(LinkError, match="type mail cannot be fed"):
        link_outlet(MailSettings(type="mail", from_address="a@b.example", recipients={}), "FMCC")
    with pytest.raises(LinkError, match=r"password: .*No such file"):
        link_outlet(MqttSettings(type="mqtt", username="a", password={"file": tmp_path / "x"}), "A")
