import csv
import re
import subprocess
import sys
import zipfile

import pytest

from mcc.network import Network, country_codes
from mcc.settings import BadSettingError
from mcc.settings.network import NetworkSettings
from tests.support.outside import outside

NETWORK = Network(NetworkSettings())


def changed(**settings):
    return Network(NetworkSettings(**settings))


def test_the_six_nodal_mccs():
    nodal = {name for name, mcc in NETWORK.mccs.items() if mcc.is_nodal}
    assert nodal == {"AUMCC", "CMC", "FMCC", "JAMCC", "SPMCC", "USMCC"}


def test_an_mcc_as_section_5_3_describes_it():
    mcc = NETWORK.mcc_with_id("3660")
    assert (mcc.name, mcc.region, mcc.home) == ("USMCC", "Western", "US")
    assert mcc.backups == ("AUMCC", "CMCC")
    assert NETWORK.mcc_with_id("3661") is None
    assert NETWORK.spocs_of("UKMCC") == ("GB", "IE")
    assert NETWORK.mccs_serving("UA") == ("CMC", "TRMCC")


def test_the_shipped_mccs_agree_with_each_other():
    for mcc in NETWORK.mccs.values():
        assert NETWORK.mcc_with_id(mcc.id) is mcc
        assert NETWORK.country_codes[int(mcc.id[:3])] == mcc.home
        assert set(mcc.backups) <= NETWORK.mccs.keys() - {mcc.name}
        assert mcc.home in NETWORK.spocs_of(mcc.name) or mcc.name in ("CYMCC", "NIMCC", "QAMCC")


def test_luts():
    (jakarta,) = NETWORK.mccs["IDMCC"].luts
    assert (jakarta.kind, jakarta.id) == ("LEOLUT", "5254")
    assert jakarta.latitude == pytest.approx(-(6 + 9.42 / 60))
    assert NETWORK.lut_name("2276") == "TOULOUSE, FRANCE"
    assert NETWORK.lut_name("5124") == "GOUDIES ROAD, NEW ZEALAND"
    assert NETWORK.lut_name("9999") is None


def test_the_country_codes_are_exactly_those_that_itu_has_allocated():
    rows = csv.DictReader(outside("itu-country-codes.csv").read_text("utf-8").splitlines())
    assert country_codes(NetworkSettings()) == {int(row["mid"]): row["iso2"] for row in rows}


def test_every_code_leads_to_a_spoc_and_an_mcc():
    for code in NETWORK.country_codes:
        spoc = NETWORK.spoc_of_country(code)
        assert spoc in NETWORK.spocs_of(NETWORK.mccs_serving(spoc)[0])
        assert spoc in NETWORK.spocs_of_country(code)
        assert NETWORK.mccs_serving(NETWORK.flag_state(code))
        assert re.fullmatch(r"[A-Z ().'-]{1,24}", NETWORK.country_name(code))


@pytest.mark.parametrize(
    ("code", "name", "spoc", "mcc", "flag_state"),
    [
        (366, "USA", "US", "USMCC", "US"),
        (227, "FRANCE", "FR", "FMCC", "FR"),
        (358, "PUERTO RICO", "US", "USMCC", "US"),
        (361, "ST PIERRE MIQUELON", "FR", "FMCC", "FR"),
        (518, "COOK IS", "NZ", "AUMCC", "CK"),
        (550, "TIMOR-LESTE", "TL", "IDMCC", "TL"),
        (608, "ASCENSION IS", "AC", "BRMCC", "AC"),
        (665, "ST HELENA", "SH", "ASMCC", "SH"),
    ],
)
def test_a_country_code(code, name, spoc, mcc, flag_state):
    assert NETWORK.country_name(code) == name
    assert NETWORK.spoc_of_country(code) == spoc
    assert NETWORK.mccs_serving(spoc) == (mcc,)
    assert NETWORK.flag_state(code) == flag_state


def test_an_added_code_follows_its_country():
    network = changed(country_codes={"299": "no"})
    assert (network.country_name(299), network.spoc_of_country(299)) == ("NORWAY", "NO")
    assert NETWORK.country_name(299) == "UNKNOWN"


def test_a_reassigned_code_leaves_its_old_exceptions_behind():
    network = changed(country_codes={361: "CA"})
    assert (network.country_name(361), network.flag_state(361)) == ("CANADA", "CA")
    assert network.spocs_of_country(361) == {"CA"}


def test_a_new_country():
    network = changed(
        country_codes={299: "XK"},
        country_names={299: "Kosovo"},
        spoc_mccs={"XK": "itmcc"},
        own_spocs={299: ["AL"]},
    )
    assert network.country_name(299) == "KOSOVO"
    assert network.mccs_serving(network.spoc_of_country(299)) == ("ITMCC",)
    assert network.spocs_of_country(299) == {"XK", "AL"}


def test_a_region_takes_its_country_codes_to_its_new_spoc():
    network = changed(region_spocs={"AD": "FR"}, spoc_mccs={"CK": ["AUMCC"]})
    assert network.spoc_of_region("AD") == network.spoc_of_country(202) == "FR"
    assert network.flag_state(202) == "AD"
    assert network.spoc_of_country(518) == "CK"


def test_a_spoc_moves_to_another_mcc():
    network = changed(spoc_mccs={"CY": ["CYMCC"]})
    assert network.spocs_of("CYMCC") == ("CY",)
    assert "CY" not in network.spocs_of("ITMCC")


def test_a_changed_id_replaces_the_old():
    network = changed(mcc_ids={"GRMCC": 2370})
    assert network.mcc_with_id("2370").name == "GRMCC"
    assert network.mcc_with_id("2400") is None


@pytest.mark.parametrize(
    ("table", "name", "value"),
    [
        ("country_codes", 299, "ZZ"),
        ("country_names", 299, "NOWHERE"),
        ("country_spocs", 227, "ZZ"),
        ("country_spocs", 299, "FR"),
        ("own_spocs", 227, ["RE", "ZZ"]),
        ("flag_states", 227, "ZZ"),
        ("region_spocs", "AD", "ZZ"),
        ("spoc_mccs", "FR", ["XMCC"]),
        ("mcc_ids", "XMCC", "1234"),
        ("mcc_ids", "FMCC", "3660"),
    ],
)
def test_a_setting_that_cannot_be_used_is_refused_by_key(table, name, value):
    with pytest.raises(BadSettingError) as caught:
        changed(**{table: {name: value}})
    assert caught.value.key == f"network.{table}.{name}"


def python(*arguments):
    return subprocess.check_output([sys.executable, *arguments], text=True)


def test_the_network_needs_no_geometry():
    modules = python("-c", "import sys, mcc.network; print(*sys.modules)").split()
    assert not {"geosort", "shapely", "numpy"} & set(modules)


def test_the_country_table_is_built_with_corrections(tmp_path):
    wheel = tmp_path / "pyais.whl"
    with zipfile.ZipFile(wheel, "w") as archive:
        table = 'COUNTRY_MAPPING = {740: ("UK", "UK"), 201: ("AL", "Albania")}'
        archive.writestr("pyais/constants.py", f"import absent\n{table}")
    lines = python("-m", "mcc.network.build_countries", wheel).splitlines()
    assert lines[:2] == ["code,iso,name", "201,AL,ALBANIA"]
    assert lines[-1].startswith("740,FK,")
