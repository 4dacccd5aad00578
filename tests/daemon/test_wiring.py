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
