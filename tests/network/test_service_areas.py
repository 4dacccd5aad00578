import json

import pytest
from shapely import box
from shapely.geometry import mapping

from mcc.network import Network, service_areas
from mcc.network.service_areas import ServiceAreas
from mcc.settings import BadSettingError
from mcc.settings.network import MapSettings, NetworkSettings

NETWORK = Network(NetworkSettings())
AREAS = ServiceAreas(NETWORK, MapSettings())
PARIS, BERLIN, SYDNEY = (48.86, 2.35), (52.52, 13.40), (-33.87, 151.21)


def write_map(file, **regions):
    features = [
        {"type": "Feature", "properties": {"region": name}, "geometry": mapping(box(*bounds))}
        for name, bounds in regions.items()
    ]
    file.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return file


@pytest.mark.parametrize(
    ("position", "spoc", "mccs"),
    [
        pytest.param((43.559, 1.482), "FR", "FMCC", id="Toulouse"),
        pytest.param((38.995, -76.851), "US", "USMCC", id="Greenbelt"),
        pytest.param((50.45, 30.52), "UA", "CMC TRMCC", id="Kyiv"),
        pytest.param((22.28, 114.16), "HK", "HKMCC", id="Hong Kong"),
        pytest.param((-1.29, 36.82), "KE", "ITMCC", id="Nairobi"),
        pytest.param((-7.95, -14.36), "AC", "BRMCC", id="Ascension"),
        pytest.param((-15.93, -5.72), "SH", "ASMCC", id="St Helena"),
        pytest.param((46, -5), "FR", "FMCC", id="Bay of Biscay"),
        pytest.param((-35, 95), "AU", "AUMCC", id="southern Indian Ocean"),
        pytest.param((35, -150), "US", "USMCC", id="north Pacific"),
        pytest.param((-48.88, -123.39), "CL", "CHMCC", id="Point Nemo"),
        pytest.param((-77.85, 166.67), "NZ", "AUMCC", id="McMurdo"),
    ],
)
def test_known_places(position, spoc, mccs):
    assert AREAS.spocs_at(*position) == (spoc,)
    assert NETWORK.mccs_serving(spoc) == tuple(mccs.split())
    assert AREAS.is_stand_in


@pytest.mark.parametrize(
    ("code", "position"),
    [
        (307, (12.52, -70.0)),
        (358, (18.3, -66.3)),
        (379, (18.34, -64.93)),
        (501, (-66.66, 140.0)),
        (516, (-10.45, 105.68)),
        (518, (-21.23, -159.78)),
        (523, (-12.16, 96.85)),
        (542, (-19.05, -169.87)),
        (578, (-13.28, -176.2)),
    ],
)
def test_an_unlisted_territory_follows_the_region_it_lies_in(code, position):
    assert AREAS.spocs_at(*position) == (NETWORK.spoc_of_country(code),)


def test_the_buffer_adds_a_neighbour():
    strasbourg = (48.58, 7.75)  # The Rhine is under 5 km away.
    buffered = ServiceAreas(NETWORK, MapSettings(buffer_km=25))
    assert AREAS.spocs_at(*strasbourg) == buffered.spocs_at(*PARIS) == ("FR",)
    assert buffered.spocs_at(*strasbourg) == ("DE", "FR")


def test_own_regions_replace_part_of_the_stand_in(tmp_path):
    file = write_map(tmp_path / "map.json", North=(0, 48, 5, 50), South=(0, 45, 5, 49))
    network = Network(NetworkSettings(region_spocs={"North": "BE", "South": "BE"}))
    areas = ServiceAreas(network, MapSettings(file=file))
    assert areas.regions_at(*PARIS) == ("North", "South")
    assert areas.spocs_at(*PARIS) == ("BE",)
    assert areas.spocs_at(*BERLIN) == ("DE",)
    assert areas.is_stand_in


def test_own_regions_replace_all_of_it(tmp_path):
    file = write_map(tmp_path / "map.json", BE=(0, 45, 5, 50), NZ=(165, -48, 179, -34))
    areas = ServiceAreas(NETWORK, MapSettings(file=file, replaces="all"))
    assert (areas.spocs_at(*BERLIN), areas.spocs_at(*SYDNEY)) == (("BE",), ("NZ",))
    assert not areas.is_stand_in


def test_a_map_is_loaded_once_until_its_file_changes(tmp_path):
    settings = MapSettings(file=write_map(tmp_path / "map.json", BE=(0, 45, 5, 50)), replaces="all")
    assert service_areas._map_for(settings) is service_areas._map_for(settings)
    assert service_areas._map_for(MapSettings()) is service_areas._map_for(MapSettings(buffer_km=1))
    write_map(settings.file, NL=(0, 45, 15, 50))
    assert ServiceAreas(NETWORK, settings).spocs_at(*PARIS) == ("NL",)


def test_a_map_that_cannot_be_used_is_refused_by_key(tmp_path):
    for file, problem in {
        tmp_path / "absent.json": "No such file",
        write_map(tmp_path / "a.json", Atlantis=(0, 0, 1, 1)): "'Atlantis' has no SPOC",
        write_map(tmp_path / "b.json", FJ=(170, 0, 190, 1)): r"feature 1 \(FJ\)",
    }.items():
        with pytest.raises(BadSettingError, match=rf"^map\.file: .*{problem}"):
            ServiceAreas(NETWORK, MapSettings(file=file))
    with pytest.raises(BadSettingError, match=r"^map\.replaces"):
        ServiceAreas(NETWORK, MapSettings(replaces="all"))
