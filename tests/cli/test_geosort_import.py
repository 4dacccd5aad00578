import json

import pytest

from tests.support.command import json_lines, mcc


def write_map(file, **regions):
    features = [
        {
            "type": "Feature",
            "properties": {"rcc": name},
            "geometry": {"type": "Polygon", "coordinates": [[[w, s], [e, s], [e, n], [w, n]]]},
        }
        for name, (w, s, e, n) in regions.items()
    ]
    file.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return file


def test_an_imported_map_sorts_once_its_regions_have_spocs(tmp_path):
    file = write_map(tmp_path / "in.json", NZ=(165, -50, 185, -30), Nadi=(170, -31, 190, -10))
    out = tmp_path / "map.geojson"
    call = ["geosort", "import", file, "--out", out, "--name-property", "rcc"]
    (report,) = json_lines(mcc("--json", *call))
    assert (report["need_spoc"], report["misplaced"], report["gaps"]) == (["Nadi"], [], [])
    assert [overlap["regions"] for overlap in report["overlaps"]] == [["NZ", "Nadi"]]
    assert '[network.region_spocs]\n"Nadi" = ""' in mcc(*call).stdout

    settings = ["--set", f"map.file={out}", "--set", "network.region_spocs.Nadi=FJ"]
    result = mcc("geosort", "--json", *settings, stdin="-40,-176\n-30.5,179")
    assert [line["spocs"] for line in json_lines(result)] == [["NZ"], ["FJ", "NZ"]]


def test_a_region_far_from_its_spoc_is_pointed_out(tmp_path):
    file = write_map(tmp_path / "in.json", FR=(43, 0, 49, 5))
    call = ["geosort", "import", file, "--out", tmp_path / "out", "--set", "map.name_property=rcc"]
    assert "Check FR" in mcc(*call).stdout
    assert json_lines(mcc(*call, "--swap-axes", "--json"))[0]["misplaced"] == []


def test_a_refused_import_leaves_the_map_in_use(tmp_path):
    file = write_map(tmp_path / "in.json", FR=(0, 0, 5, 5), Wide=(-100, 0, 100, 5))
    (out := tmp_path / "map.geojson").write_text("in use")
    result = mcc("geosort", "import", file, "--out", out, "--name-property", "rcc", "--json")
    assert (result.returncode, out.read_text()) == (1, "in use")
    assert "feature 2 (Wide)" in json_lines(result)[0]["problems"][0]


@pytest.mark.parametrize("arguments", ["import", "import a", "import a --out a", "1 2 --out a"])
def test_a_wrong_call(arguments):
    result = mcc("geosort", *arguments.split())
    assert (result.returncode, result.stdout) == (2, "")
