"""`mcc geosort`: the regions, SPOCs and MCCs that answer for a position."""

import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mcc.cli.shared.options import REFUSED, Config, Json, Overrides, configured, fail, print_json
from mcc.cli.shared.standard_input import input_lines

if TYPE_CHECKING:
    from mcc.network import Network
    from mcc.network.service_areas import ServiceAreas

# A negative number looks like an option, so the command tells the two apart itself.
CONTEXT_SETTINGS = {"ignore_unknown_options": True}
_OPTION = re.compile(r"-(?![\d.]|(inf|nan)\b)", re.IGNORECASE)


def _import_option(flag: str, metavar: str | None, text: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel="Options of import")


def command(
    position: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[LAT LON | import FILE]", help="Decimal degrees; south and west are negative."
        ),
    ] = None,
    out: Annotated[Path | None, _import_option("--out", "FILE", "The GeoJSON to write.")] = None,
    crs: Annotated[
        str | None, _import_option("--crs", "CRS", "The file's coordinates, such as EPSG:2154.")
    ] = None,
    name_property: Annotated[
        str | None, _import_option("--name-property", "NAME", "The property that names a region.")
    ] = None,
    swap_axes: Annotated[
        bool, _import_option("--swap-axes", None, "The file has latitude or northing first.")
    ] = False,
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """Show who answers for a position, or for each lat,lon line of standard input.

    `import FILE --out MAP.geojson` makes a map from GeoJSON, a shapefile, KML or KMZ.
    """
    arguments = position or []
    for argument in arguments:
        if _OPTION.match(argument):
            fail(f"no such option: {argument}")
    if arguments[:1] == ["import"]:
        if len(arguments) != 2 or out is None:
            fail("expected import FILE --out MAP.geojson")

        from mcc.cli.geosort_import import run_import

        with configured(config, overrides) as settings:
            run_import(Path(arguments[1]), out, settings, crs, name_property, swap_axes, as_json)
    elif out or crs or name_property or swap_axes:
        fail("--out, --crs, --name-property and --swap-axes are options of mcc geosort import")
    else:
        _sort(_lines(arguments), as_json, config, overrides)


def _sort(
    lines: Iterable[str], as_json: bool, config: Path | None, overrides: list[str] | None
) -> None:
    from mcc.network import Network
    from mcc.network.service_areas import ServiceAreas

    with configured(config, overrides) as settings:
        network = Network(settings.network)
        areas = ServiceAreas(network, settings.map)
    refused = False
    for line in lines:
        answer = _answer(line, network, areas)
        refused |= "problem" in answer
        if as_json:
            print_json(answer)
        else:
            print(_for_people(answer))
        sys.stdout.flush()  # A script may wait for each answer before it asks again.
    if areas.is_stand_in and not as_json:
        extent = "Outside the regions of map.file, the" if settings.map.file else "The"
        print(f"{extent} map is a stand-in, not the official search and rescue regions.")
    if refused:
        raise typer.Exit(REFUSED)


def _lines(arguments: list[str]) -> Iterable[str]:
    if not arguments:
        return input_lines()
    if len(arguments) > 2 or (len(arguments) == 1 and "," not in arguments[0]):
        fail("expected LAT LON, or no arguments and lat,lon lines on standard input")
    return [",".join(argument.removesuffix(",") for argument in arguments)]


def _answer(line: str, network: "Network", areas: "ServiceAreas") -> dict[str, Any]:
    from geosort.positions import parse_position

    answer: dict[str, Any] = {
        "latitude": None,
        "longitude": None,
        "regions": (),
        "spocs": (),
        "mccs": (),
        "stand_in": areas.is_stand_in,
    }
    try:
        latitude, longitude = parse_position(line)
    except ValueError as error:
        return answer | {"problem": f"{line!r}: {error}"}
    regions = areas.regions_at(latitude, longitude)
    spocs = sorted({network.spoc_of_region(region) for region in regions})
    return answer | {
        "latitude": latitude,
        "longitude": longitude,
        "regions": regions,
        "spocs": spocs,
        "mccs": sorted({mcc for spoc in spocs for mcc in network.mccs_serving(spoc)}),
    }


def _for_people(answer: dict[str, Any]) -> str:
    if "problem" in answer:
        return f"refused {answer['problem']}"
    regions, spocs, mccs = (", ".join(answer[key]) for key in ("regions", "spocs", "mccs"))
    return f"{answer['latitude']}, {answer['longitude']}: region {regions}; SPOC {spocs}; {mccs}"
