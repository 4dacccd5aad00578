"""A program written against any release keeps working, and the guard of that can fail."""

import re
import subprocess
import sys
from pathlib import Path
from typing import Annotated, Literal

import pytest
import typer
from fastapi import FastAPI
from pydantic import BaseModel, Discriminator, create_model

from mcc.core.commands.registry import COMMANDS
from tools.interface import product
from tools.interface.command_line import commands
from tools.interface.json_keys import keys, routes
from tools.interface.python_names import PUBLIC, exports
from tools.interface.snapshot import as_text, breaks, from_text, interface_of

ROOT = Path(__file__).parent.parent
RELEASES = ROOT / "tests" / "releases"
FIRST = RELEASES / "0.1.0.txt"


@pytest.fixture(scope="module")
def today():
    return interface_of(product.entries())


def broken(before, after):
    return list(breaks(from_text(as_text(interface_of(before))), interface_of(after)))


@pytest.mark.parametrize("release", sorted({FIRST, *RELEASES.iterdir()}), ids=lambda it: it.stem)
def test_the_interface_of_a_release_is_kept(release, today):
    if faults := list(breaks(from_text(release.read_text()), today)):
        pytest.fail("\n".join((f"This breaks release {release.stem}:", *faults)), pytrace=False)


def test_the_docs_name_the_public_packages():
    row = re.search(r"(?m)^\| Python.*", (ROOT / "docs" / "commands.md").read_text())[0]
    assert set(re.findall(r"`([a-z][\w.]+)`", row)) == set(PUBLIC)


def test_a_snapshot_is_never_written_again(tmp_path):
    file = tmp_path / "0.1.0.txt"
    file.write_text("kept")
    call = [sys.executable, "-m", "tools.interface", file]
    result = subprocess.run(call, cwd=ROOT, capture_output=True, text=True)
    assert (result.returncode, file.read_text()) == (1, "kept")
    assert "never written again" in result.stderr


def test_what_is_taken_from_the_product_is_missed(today, monkeypatch):
    monkeypatch.delattr("mcc.beacon.decode")
    monkeypatch.delattr("mcc.store.open_store")
    monkeypatch.setattr("mcc.cli.route.command", lambda: None)
    monkeypatch.delitem(COMMANDS, "suppress")
    assert set(breaks(today, interface_of(product.entries()))) >= {
        "python mcc.beacon decode: removed",
        "python mcc.store open_store: removed",
        "command mcc route --json: removed",
        "operator suppress: removed",
    }


LIBRARY = """
from dataclasses import dataclass
from enum import Enum
from typing import Protocol

__all__ = ["Colour", "Fault", "Point", "Reader", "Shelf", "find"]

def find(text, start=0): ...

class Colour(Enum):
    RED = 1
    BLUE = 2

class Fault(ValueError): ...

@dataclass
class Point:
    x: int
    y: int = 0

class Reader:
    def __init__(self, file):
        self.name = file
    @property
    def size(self): ...
    def read(self, count=1): ...

class Shelf(Protocol):
    def get(self): ...
"""


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        (', "find"', "", "find: removed"),
        (", start=0", "", "find () start: removed"),
        ("start=0", "start", "find () start: now required"),
        ("start=0", "start=0, *, end", "find () end: new, and required"),
        ("start=0", "end=0, start=0", "find () start: no longer at position 2"),
        ("start=0", "*, start=0", "find () start: no longer at position 2"),
        ("text, ", "text, /, ", "find () text: no longer by keyword"),
        ("def find", "async def find", "find (): no longer called"),
        ("BLUE = 2", "", "Colour BLUE: removed"),
        ("BLUE = 2", "BLUE = 3", "Colour BLUE: no longer = 2"),
        ("(ValueError)", "(Exception)", "Fault: no longer a kind of ValueError"),
        ("y: int = 0", "y: int", "Point () y: now required"),
        ("self, file", "self, file, mode", "Reader () mode: new, and required"),
        ("self.name", "self._name", "Reader name: removed"),
        ("@property", "", "Reader size: no longer an attribute"),
        (", count=1", "", "Reader read () count: removed"),
        ("def get", "def put(self): ...\n    def get", "Shelf put: new, and required"),
        ("text, start=0", "text='', start=0, end=0", None),
        ("y: int = 0", "y: int = 0\n    z: int = 0", None),
        ("BLUE = 2", "BLUE = 2\n    GREEN = 3", None),
        ("def read", "def seek(self, place): ...\n    def read", None),
    ],
)
def test_a_change_to_a_python_name(old, new, fault, tmp_path, monkeypatch):
    def exported(folder, source):
        folder.mkdir()
        (folder / "library.py").write_text(source)
        monkeypatch.syspath_prepend(folder)
        entries = list(exports("library", signatures=True))
        del sys.modules["library"]
        return entries

    assert LIBRARY.count(old) == 1
    after = exported(tmp_path / "after", LIBRARY.replace(old, new))
    faults = broken(exported(tmp_path / "before", LIBRARY), after)
    assert [it.partition(" (now")[0] for it in faults] == [f"python library {fault}"] * bool(fault)


def test_a_change_to_a_subcommand():
    def described(function):
        app, group = typer.Typer(), typer.Typer()
        group.command("add")(function)
        app.add_typer(group, name="user")
        return commands(app)

    def before(folder: str, name: str, role: str = "", why: str = ""): ...
    def after(name: str, folder: str, *, role: Annotated[str, typer.Option()], note: str = ""): ...

    assert [it.partition(" (now")[0] for it in broken(described(before), described(after))] == [
        "command mcc user add --role: now required",
        "command mcc user add --why: removed",
        "command mcc user add <folder>: no longer at position 1",
        "command mcc user add <name>: no longer at position 2",
    ]


def test_a_change_to_the_settings_of_one_type_of_link():
    def described(**fields):
        ftp = create_model("Ftp", type=(Literal["ftp"], ...), **fields)
        mail = create_model("Mail", type=(Literal["mail"], ...), port=(int, 25))
        links = dict[str, Annotated[ftp | mail, Discriminator("type")]]
        return keys("setting", create_model("All", links=(links, {})).model_json_schema())

    before = described(port=(int, 21), mode=(Literal["active", "passive"], "passive"))
    after = described(host=(str, ...), user=(str, ""), mode=(Literal["passive"], "passive"))
    assert broken(before, after) == [
        "setting links <name> type=ftp host: new, and required",
        "setting links <name> type=ftp mode: no longer may be active (now: may be passive)",
        "setting links <name> type=ftp port: removed",
    ]


def test_a_change_to_the_routes():
    class Note(BaseModel):
        text: str

    class SignedNote(BaseModel):
        by: str

    before, after = FastAPI(), FastAPI()

    @before.get("/health", include_in_schema=False)
    @before.post("/notes")
    def old(note: Note, limit: int = 1) -> Note: ...

    @after.post("/notes")
    @after.put("/notes")
    def new(note: SignedNote, since: int) -> SignedNote: ...

    assert broken(routes(before), routes(after)) == [
        "route /health GET: removed",
        "route /notes POST answer:200 text: removed",
        "route /notes POST body by: new, and required",
        "route /notes POST body text: removed",
        "route /notes POST query:limit: removed",
        "route /notes POST query:since: new, and required",
    ]
