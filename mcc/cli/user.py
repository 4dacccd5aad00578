"""`mcc user`: the console's accounts, tokens and one-time links."""

import getpass
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from datetime import timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mcc.cli.shared.accounts import actor, store_access
from mcc.cli.shared.folder import Folder, settings_file
from mcc.cli.shared.options import (
    REFUSED,
    Config,
    Json,
    Overrides,
    Why,
    fail,
    print_json,
)

if TYPE_CHECKING:
    from mcc.store.accounts import Accounts, Role

command = typer.Typer(no_args_is_help=True, help="Keep the console's accounts and API tokens.")


def _lower(name: str) -> str:
    return name.lower()


ROLES = "viewer, operator or administrator."
Name = Annotated[str, typer.Argument(metavar="NAME", help="The account.", callback=_lower)]


@command.command()
def add(
    folder: Folder,
    name: Name,
    role: Annotated[str, typer.Option("--role", metavar="ROLE", help=ROLES)] = "operator",
    why: Why = "",
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """Add an account. Its password is asked for, or read from standard input."""
    its_role = _role(role)
    with _accounts(folder, config, overrides) as accounts:
        accounts.add(name, its_role, _password(), actor(why))
    _report(as_json, f"Added {name} as {its_role}.", name=name, role=its_role)


@command.command()
def password(
    folder: Folder,
    name: Name,
    why: Why = "",
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """Set a password, and end the account's sessions."""
    with _accounts(folder, config, overrides) as accounts:
        accounts.change(name, actor(why), password=_password())
    _report(as_json, f"The password of {name} is changed.", name=name)


@command.command()
def role(
    folder: Folder,
    name: Name,
    role: Annotated[str, typer.Argument(metavar="ROLE", help=ROLES)],
    why: Why = "",
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """Change a role. It holds at once, for open sessions and tokens too."""
    its_role = _role(role)
    with _accounts(folder, config, overrides) as accounts:
        accounts.change(name, actor(why), role=its_role)
    _report(as_json, f"The role of {name} is {its_role}.", name=name, role=its_role)


@command.command()
def remove(
    folder: Folder,
    name: Name,
    why: Why = "",
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """Remove an account, with its sessions and tokens."""
    with _accounts(folder, config, overrides) as accounts:
        accounts.remove(name, actor(why))
    _report(as_json, f"Removed {name}.", name=name)


@command.command("list")
def list_(
    folder: Folder, as_json: Json = False, config: Config = None, overrides: Overrides = None
) -> None:
    """List the accounts and their tokens."""
    from pydantic_core import to_jsonable_python

    with _accounts(folder, config, overrides) as accounts:
        listed = accounts.listed()
    for account in listed:
        tokens = "".join(f"\n    token {its.id} {its.label!r}" for its in account.tokens)
        text = f"{account.name}  {account.role}{tokens}"
        _report(as_json, text, **to_jsonable_python(asdict(account)))
    if not listed:
        print(f"There is no account. Add one with: mcc user add {folder} NAME", file=sys.stderr)


@command.command()
def token(
    folder: Folder,
    name: Name,
    label: Annotated[str, typer.Option(metavar="TEXT", help="What it is for.")] = "",
    days: Annotated[
        int | None, typer.Option(min=1, max=36500, help="Its life. By default, until revoked.")
    ] = None,
    revoke: Annotated[
        str | None, typer.Option(metavar="ID", help="Revoke this token instead.")
    ] = None,
    why: Why = "",
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """Print a new API token with the account's role. It cannot be shown again."""
    life = timedelta(days=days) if days else None
    with _accounts(folder, config, overrides) as accounts:
        if revoke is not None:
            accounts.revoke_token(name, revoke, actor(why))
            _report(as_json, f"Revoked {revoke}.", name=name, id=revoke)
        else:
            token_id, secret = accounts.new_token(name, label, life, actor(why))
            _report(as_json, secret, name=name, id=token_id, token=secret)


@command.command()
def link(
    folder: Folder,
    name: Annotated[
        str | None,
        typer.Argument(metavar="[NAME]", help="By default your login name, as an operator."),
    ] = None,
    why: Why = "",
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """Print an address that signs in once, within ten minutes."""
    from mcc.console import address
    from mcc.store.accounts import Accounts

    with store_access(folder, config, overrides) as (access, settings):
        console, home = settings.console, settings_file(folder, config).resolve().parent
        if (base := address.published(home)) is None:
            if not (console.enabled and console.port):
                fail("the console has no address: it is off, or has yet to take a port", REFUSED)
            base = address.url_of(console, console.port)
        url = f"{base}/login?once={Accounts(access).new_link(name and name.lower(), actor(why))}"
    _report(as_json, url, url=url)


@contextmanager
def _accounts(
    folder: Path, config: Path | None, overrides: list[str] | None
) -> Iterator["Accounts"]:
    from mcc.store.accounts import Accounts

    with store_access(folder, config, overrides) as (access, _):
        yield Accounts(access)


def _role(text: str) -> "Role":
    from mcc.store.accounts import Role

    try:
        return Role(text.lower())
    except ValueError:
        fail(f"role: expected {ROLES}")


def _password() -> str:
    try:
        if not sys.stdin.isatty():
            return sys.stdin.buffer.readline(4096).decode("utf-8-sig").rstrip("\r\n")
        first = getpass.getpass("Password: ")
        if getpass.getpass("Again: ") != first:
            fail("the two passwords differ", REFUSED)
    except (UnicodeError, EOFError):
        fail("password: expected a line of UTF-8", REFUSED)
    return first


def _report(as_json: bool, text: str, **values: object) -> None:
    if as_json:
        print_json(values)
    else:
        print(text)
