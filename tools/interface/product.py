"""The whole interface of the product that is imported."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace
from typing import Any

from mcc.console.app import make_app
from mcc.daemon import configure
from mcc.settings import Settings, SettingsSource
from tools.interface.command_line import commands, whole_app
from tools.interface.json_keys import keys, operators_commands, routes
from tools.interface.python_names import PUBLIC, exporting_packages, exports
from tools.interface.snapshot import Entry


def entries() -> Iterator[Entry]:
    for package in exporting_packages():
        yield from exports(package, signatures=package in PUBLIC)
    yield from commands(whole_app())
    yield from keys("setting", Settings.model_json_schema())
    with TemporaryDirectory() as folder:
        file = Path(folder) / "mcc.toml"
        file.write_text('mcc = "FMCC"\n')
        # Until a request comes, the application asks its daemon for nothing else.
        daemon: Any = SimpleNamespace(configuration=configure(SettingsSource(file), file.parent))
        app = make_app(daemon)
    yield from operators_commands(app)
    yield from routes(app)
