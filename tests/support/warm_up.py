"""What the fork server does once, so that no command has to."""

import gc
import pkgutil
import re
import tempfile
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from tests.support.sharing import share_what_is_shipped

PACKAGES = ("mcc", "sid_formats", "geosort")

# Those that are imported only when first used.
LIBRARIES = """
    alembic.command anyio._backends._asyncio dbf encodings.idna encodings.utf_8_sig httpcore
    httpx psycopg pydantic.v1 pyproj rich.console shapefile shapely sqlalchemy.dialects.postgresql
    typer._adapters typer._click.decorators typer.rich_utils uvicorn uvicorn.lifespan.off
    uvicorn.protocols.http.auto uvicorn.protocols.http.h11_impl
"""


def warm_up():
    gc.disable()
    for name in (*_product_modules(), *LIBRARIES.split()):
        with suppress(Exception):  # The command that needs it will fail, and say why.
            import_module(name)
    share_what_is_shipped()
    for step in (_build_validators, _build_a_core, _build_serialisers, _make_a_store):
        with suppress(Exception):
            step()
    gc.enable()


def _product_modules():
    for package in PACKAGES:
        for module in pkgutil.walk_packages(import_module(package).__path__, f"{package}."):
            if not re.search(r"__main__|\.migrations\.", module.name):
                yield module.name


def _build_validators():
    from pydantic import BaseModel

    models = [BaseModel]
    for model in models:
        models += model.__subclasses__()
        if model.__module__.startswith(PACKAGES):
            model.model_rebuild(raise_errors=False)


def _build_a_core():
    from geosort.region_map import stand_in
    from mcc.core import Core
    from mcc.settings import Settings

    stand_in()
    Core(Settings(mcc="FMCC"))


def _build_serialisers():
    from mcc.core.state import Shelf
    from mcc.store.shelves import deserialise

    for shelf in [each for each in gc.get_objects() if type(each) is Shelf]:
        deserialise(shelf, "null")


def _make_a_store():
    from mcc.settings.store import StoreSettings
    from mcc.store import open_store

    with tempfile.TemporaryDirectory() as folder:
        settings = StoreSettings(path=Path(folder) / "mcc.db")
        with open_store(settings):
            pass
