from tests.support.command import json_lines, mcc


def test_the_hops_include_both_ends():
    result = mcc("route", "asmcc", "UKMCC", "--json")
    assert result.returncode == 0
    assert json_lines(result) == [{"hops": ["ASMCC", "AUMCC", "FMCC", "UKMCC"]}]


def test_a_route_from_the_settings():
    result = mcc("route", "AUMCC", "INMCC", "--set", "network.routes.AUMCC.INMCC=INMCC")
    assert result.stdout == "AUMCC -> INMCC\n"


def test_an_unknown_mcc_is_a_wrong_call_that_lists_the_known():
    result = mcc("route", "FMCC", "XMCC")
    assert (result.returncode, result.stdout) == (2, "")
    assert "XMCC" in result.stderr
    assert "VNMCC" in result.stderr


def test_a_loop_is_blamed_on_its_file_and_key(tmp_path):
    file = tmp_path / "mcc.toml"
    file.write_text('[network.routes]\nUSMCC.FMCC = "CMCC"\n')
    result = mcc("route", "FMCC", "NMCC", "--config", file)
    assert result.returncode == 2
    assert f"{file}: network.routes.USMCC.FMCC: a loop" in result.stderr
