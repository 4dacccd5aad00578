import pytest

from mcc.daemon import Wiring
from mcc.settings import BadSettingError, Settings

SPOOL, MQTT = {"type": "spool"}, {"type": "mqtt"}


def test_with_no_links_there_is_a_spool_in_the_folder(tmp_path):
    wiring = Wiring(Settings(), tmp_path)
    assert wiring.links[wiring.links_to("UKMCC")[0]].folder == tmp_path / "spool"


@pytest.mark.parametrize(("marked", "default"), [(False, "files"), (True, "broker")])
def test_a_destination_uses_its_own_links_or_else_the_default(tmp_path, marked, default):
    settings = Settings(
        links={"files": SPOOL, "broker": {**MQTT, "default": marked}},
        destinations={"UKMCC": {"links": ["broker", "files"]}, "SPOC-FR": {}},
    )
    wiring = Wiring(settings, tmp_path)
    assert wiring.links_to("UKMCC") == ("broker", "files")
    assert wiring.links_to("SPOC-FR") == wiring.links_to("USMCC") == (default,)


def test_two_spools_may_not_share_a_folder(tmp_path):
    with pytest.raises(BadSettingError, match=r"links\.two\.folder: link one has this folder"):
        Wiring(Settings(links={"one": SPOOL, "two": SPOOL}), tmp_path)


SERVER = {
    "type": "ftp-server",
    "accounts": {"ukmcc": {"password": {"env": "PASSWORD"}, "senders": ["2320"]}},
}
AFTN = {"type": "aftn-spool", "address": "LFIAZSZX", "addressees": {"UKMCC": ["EGQPZSZX"]}}


def test_a_default_link_can_send_and_reaches_the_destination(tmp_path):
    wiring = Wiring(Settings(links={"server": SERVER, "files": SPOOL}), tmp_path)
    assert wiring.links_to("UKMCC") == ("files",)
    links = {"aftn": {**AFTN, "default": True}, "files": {**SPOOL, "default": True}}
    wiring = Wiring(Settings(links=links), tmp_path)
    assert (wiring.links_to("UKMCC"), wiring.links_to("ITMCC")) == (("aftn", "files"), ("files",))


@pytest.mark.parametrize(
    ("links", "chosen", "problem"),
    [
        ({"a": SERVER}, [], "links: none of them can send"),
        ({"a": {**SERVER, "default": True}, "b": SPOOL}, [], "links.a.default: .* only receives"),
        ({"a": SERVER, "b": SPOOL}, ["b", "a"], "destinations.ITMCC.links: link a only receives"),
        ({"a": AFTN}, ["a"], "destinations.ITMCC.links: link a has no address for ITMCC"),
    ],
)
def test_a_link_that_cannot_serve_is_a_bad_setting(tmp_path, links, chosen, problem):
    with pytest.raises(BadSettingError, match=problem):
        Wiring(Settings(links=links, destinations={"ITMCC": {"links": chosen}}), tmp_path)
