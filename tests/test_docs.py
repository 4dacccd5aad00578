"""Keeps the pages true: what they link to, name and show must exist and work."""

import re
from importlib import import_module

import pytest
import typer
from typer.testing import CliRunner

from mcc.cli.app import COMMANDS
from mcc.core.commands.registry import COMMANDS as OPERATORS_COMMANDS
from mcc.settings import SettingsSource
from tools.generate_docs import DOCS, PAGES

ROOT = DOCS.parent
README = ROOT / "README.md"
MANUAL = {
    page: page.read_text()
    for page in (README, ROOT / "deploy" / "README.md", *sorted(DOCS.glob("*.md")))
}
SOURCE_FOLDERS = "bench|deploy|docs|geosort|mcc|sid_formats|tests|tools"
FLAG = r"(?<![\w-])--[a-z][a-z-]*"


def found(pattern):
    """Each match in the manual, with its page."""
    matches = [(page, it) for page, text in MANUAL.items() for it in re.findall(pattern, text)]
    assert matches, pattern
    return matches


def anchors(page):
    """As GitHub makes them from the headings."""
    prose = re.sub(r"(?s)```.*?```", "", page.read_text())
    headings = re.findall(r"(?m)^#+ (.*)", prose)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def calls():
    """What follows `mcc` in each example, without its comment."""
    inline = found(r"`mcc ([^`]+)`")
    blocks = found(r"(?m)^(?: {4,}|(?: {4})?\$ )(?:\w+=\$\()?mcc ([^#\n]+)")
    return [(page.name, call.split()) for page, call in inline + blocks]


@pytest.fixture(scope="module")
def app():
    app = typer.Typer(add_completion=False)
    for name in COMMANDS:
        command = import_module(f"mcc.cli.{name.replace('-', '_')}").command
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name)(command)
    return app


@pytest.fixture(scope="module")
def commands(app):
    return typer.main.get_command(app).commands


def flags_of(command):
    """With those of its subcommands."""
    own = {flag for each in command.params for flag in (*each.opts, *each.secondary_opts)}
    below = (flags_of(each) for each in getattr(command, "commands", {}).values())
    return {flag for flag in own.union(*below) if flag.startswith("--")}


@pytest.mark.parametrize("name", PAGES)
def test_a_generated_page_is_current(name):
    assert (DOCS / name).read_text() == PAGES[name](), "run `make docs`"


def test_every_setting_is_explained():
    assert re.findall(r"^\| `(\w+)` .*\|  \|$", PAGES["settings.md"](), re.M) == []


def test_the_readme_lists_every_page():
    listed = set(re.findall(r"\(docs/([\w-]+\.md)\)", MANUAL[README]))
    assert listed == {page.name for page in DOCS.glob("*.md")}


def test_links_lead_somewhere():
    for page, (path, anchor) in found(r"\]\((?!https?:)([^)# ]*)#?([^) ]*)"):
        target = page.parent / path if path else page
        assert target.exists(), f"{page.name}: {path}"
        assert not anchor or anchor in anchors(target), f"{page.name}: {path}#{anchor}"


def test_named_source_files_exist():
    named = found(rf"[` ]((?:{SOURCE_FOLDERS})/[\w./-]*[\w/])")
    assert [(page.name, path) for page, path in named if not (ROOT / path).exists()] == []


def test_examples_of_settings_load(tmp_path):
    for page, example in found(r"(?s)```toml\n(.*?)```"):
        if page.name != "sit-formats.md":  # A layout file, which tests/sid_formats loads.
            file = tmp_path / f"{page.stem}.toml"
            file.write_text(f'mcc = "FMCC"\n{example}')
            assert SettingsSource(file).load().mcc == "FMCC"


def test_named_settings_exist():
    keys = {}
    for section in MANUAL[DOCS / "settings.md"].split("\n## `[")[1:]:
        path = section.partition("]")[0].split(".")
        rows = re.findall(r"(?m)^\| `(\w+)`", section)
        keys.setdefault(path[0], set()).update(path, rows)
    for page, (table, key) in found(rf"`({'|'.join(keys)})\.(?!py`)(\w+)[` =]"):
        assert key in keys[table], f"{page.name}: {key}"


def test_examples_use_real_commands_and_flags(commands):
    for page, (name, *words) in calls():
        if name == "--version":
            continue
        assert name in commands, f"{page}: mcc {name}"
        command = commands[name]
        if (below := getattr(command, "commands", None)) and words:
            assert set(words[0].split(r"\|")) <= set(below), f"{page}: mcc {name} {words[0]}"
            command = below.get(words[0], command)
        used = set(re.findall(FLAG, " ".join(words)))
        assert used <= flags_of(command) | {"--help"}, f"{page}: mcc {name}"


def test_examples_use_real_operators_commands_and_fields():
    given = [(page, words[2:]) for page, words in calls() if words[0] == "command" and words[2:]]
    assert given
    for page, (name, *words) in given:
        if name != "NAME":
            fields = set(re.findall(r"(\w+)=", " ".join(words)))
            assert fields <= set(OPERATORS_COMMANDS[name].model_fields), f"{page}: {name}"


def test_every_command_and_flag_is_documented(commands):
    listed = re.findall(r"(?m)^\| `mcc ([\w-]+)", MANUAL[DOCS / "commands.md"])
    assert set(listed) == set(commands)
    flags = set().union(*map(flags_of, commands.values()))
    assert flags - {flag for _, flag in found(FLAG)} <= {"--help"}


def test_sample_outputs_are_current(app):
    for page, (call, shown) in found(r"\$ mcc (.*)\n((?:(?!```).+\n)+)"):
        printed = CliRunner().invoke(app, call.split()).stdout
        assert printed.split() == shown.split(), page.name
