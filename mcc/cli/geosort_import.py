"""`mcc geosort import`: another program's map to one that `map.file` can name."""

import json
import os
from dataclasses import asdict
from pathlib import Path
from typing import Any

from geosort import MapError, Region, read_geojson, stand_in
from geosort.geojson import write_geojson
from geosort.importing import Coverage, Patch, import_map, survey
from mcc.cli.shared.options import REFUSED, fail, print_json
from mcc.disk import sync
from mcc.network import Network
from mcc.settings import Settings

_MOST_LISTED = 20
_FAR_KM = 1000


def run_import(
    file: Path,
    out: Path,
    settings: Settings,
    crs: str | None,
    name_property: str | None,
    swap_axes: bool,
    as_json: bool,
) -> None:
    network = Network(settings.network)
    if out.resolve() == file.resolve():
        fail("--out is the file to import; keep the original and name another")
    try:
        imported = import_map(file, crs, name_property or settings.map.name_property, swap_axes)
        coverage = survey(imported.regions)
        _write(out, imported.regions, settings.map.name_property or "region")
    except (MapError, OSError) as error:
        if as_json:
            print_json({"file": None, "problems": str(error).splitlines()})
        fail(f"{file} was not imported:\n{error}", REFUSED)

    spocs = {name: _spoc_of(name, network) for name in coverage.areas}
    report = {
        "file": str(out),
        "problems": [],
        "regions": list(spocs),
        "repairs": imported.repairs,
        "gaps": [asdict(gap) for gap in coverage.gaps],
        "overlaps": [asdict(overlap) for overlap in coverage.overlaps],
        "need_spoc": [name for name, spoc in spocs.items() if spoc is None],
        "misplaced": [
            name for name, patch in coverage.areas.items() if _is_far(patch, spocs[name], network)
        ],
    }
    if as_json:
        print_json(report)
    else:
        _print_for_people(report, coverage)


def _write(out: Path, regions: list[Region], name_property: str) -> None:
    """A running daemon may read `out`, so it is replaced only by a whole map that loads."""
    draft = out.with_name(f".{out.name}.{os.getpid()}")
    try:
        write_geojson(draft, regions, name_property)
        read_geojson(draft, name_property)
        sync(draft)
        draft.replace(out)
    except OSError as error:
        raise MapError(f"cannot write {out}: {error.strerror}") from None
    finally:
        draft.unlink(missing_ok=True)


def _spoc_of(region: str, network: Network) -> str | None:
    try:
        return network.spoc_of_region(region)
    except KeyError:
        return None


def _is_far(patch: Patch, spoc: str | None, network: Network) -> bool:
    """Swapped axes or a wrong CRS can give a valid map of the wrong place."""
    nearby = stand_in().regions_at(patch.latitude, patch.longitude, _FAR_KM)
    return spoc is not None and all(_spoc_of(region, network) != spoc for region in nearby)


def _print_for_people(report: dict[str, Any], coverage: Coverage) -> None:
    for repair in report["repairs"]:
        print(f"Repaired: {repair}")
    for kind, patches in (("Gap beside", coverage.gaps), ("Overlap of", coverage.overlaps)):
        for patch in patches[:_MOST_LISTED]:
            print(f"{kind} {', '.join(patch.regions)}: {_size_and_place(patch)}")
        if len(patches) > _MOST_LISTED:
            print(f"... and {len(patches) - _MOST_LISTED} smaller ones, which --json lists.")
    for name in report["misplaced"]:
        print(
            f"Check {name}: {_size_and_place(coverage.areas[name])} is over {_FAR_KM} km from"
            " where the stand-in has its SPOC. Are the axes swapped, or is the CRS wrong?"
        )
    print(
        f"Wrote {report['file']}. Regions: {len(coverage.areas)},"
        f" covering {coverage.share_of_earth:.2%} of the Earth."
    )
    if report["need_spoc"]:
        print("The daemon will not load it until these regions have a SPOC's ISO code in mcc.toml:")
        print("[network.region_spocs]")
    for name in report["need_spoc"]:
        patch = coverage.areas[name]
        below = ", ".join(stand_in().regions_at(patch.latitude, patch.longitude))
        key = json.dumps(name, ensure_ascii=False)
        print(f'{key} = ""  # {_size_and_place(patch)}, where the stand-in has {below}')


def _size_and_place(patch: Patch) -> str:
    decimals = 0 if patch.area_km2 >= 10 else 3
    return f"{patch.area_km2:,.{decimals}f} km2 at {patch.latitude}, {patch.longitude}"
