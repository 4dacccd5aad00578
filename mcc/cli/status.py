"""`mcc status`: what the console's watch screen says of the MCC itself."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import typer

from mcc.cli.shared.command_queue import login_name
from mcc.cli.shared.folder import Folder, configuration_of
from mcc.cli.shared.options import REFUSED, Config, Json, Overrides, fail, print_json
from mcc.cli.shared.printing import say

if TYPE_CHECKING:
    from mcc.console.overview import Overview
    from mcc.daemon import Configuration

PATIENCE_SECONDS = 20


def command(
    folder: Folder, as_json: Json = False, config: Config = None, overrides: Overrides = None
) -> None:
    """Show the links, queues, backups and instructions. The status is 1 unless it is ready."""
    from pydantic_core import to_jsonable_python

    from mcc.store import StoreError

    try:
        state = _overview(configuration_of(folder, config, overrides))
    except StoreError as error:
        fail(error, REFUSED)
    if as_json:
        print_json(to_jsonable_python(state))
    else:
        for line in _lines(state):
            say(line)
    if not state.ready:
        raise typer.Exit(REFUSED)


def _overview(configuration: "Configuration") -> "Overview":
    """From the daemon, which alone knows its links, or else from the store."""
    import httpx

    from mcc.console import address
    from mcc.console.overview import overview
    from mcc.daemon.health.status import Leadership, Traffic
    from mcc.store import StoreError, StoreReader

    reader = StoreReader(configuration.settings.store)
    if not reader.daemon_is_running():
        problem = "No daemon is running."
    elif (url := address.published(configuration.folder)) is None:
        problem = "A daemon is running, but this folder has no console to ask about its links."
    else:
        try:
            return _asked(url, configuration)
        except (httpx.HTTPError, httpx.InvalidURL, OSError, ValueError, StoreError) as error:
            problem = f"A daemon is running, but {url} cannot be asked about its links: {error}"
    node = reader.leader()
    lead = Leadership(is_leader=False, leader=node.name if node else None)
    return overview(configuration, reader, lead, problem, Traffic({}, {}, {}, frozenset()))


def _asked(url: str, configuration: "Configuration") -> "Overview":
    import ssl

    import httpx
    from pydantic import TypeAdapter

    from mcc.console.overview import Overview
    from mcc.store.accounts import Access, Accounts

    # The daemon is known by its own certificate, whatever name that bears.
    trust = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    trust.check_hostname = False
    trust.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN
    if certificate := configuration.settings.console.cert_file:
        trust.load_verify_locations(certificate)
    token = Accounts(Access(configuration.settings.store)).passing_token(login_name())
    answer = httpx.get(
        f"{url}/api/status",
        headers={"Authorization": f"Bearer {token}"},
        verify=trust,
        trust_env=False,
        timeout=PATIENCE_SECONDS,
    )
    return TypeAdapter(Overview).validate_json(answer.raise_for_status().content)


def _lines(state: "Overview") -> Iterator[str]:
    yield f"{state.mcc}: {'ready' if state.ready else f'NOT READY. {state.why_not_ready}'}"
    if state.leader.leader:
        yield f"Leader: {state.leader.leader}"
    if state.map_is_stand_in:
        yield "The map is a stand-in, not the official regions."
    for link in state.links:
        heard = f", last input {at:%Y-%m-%d %H:%M:%S}Z" if (at := link.last_received) else ""
        yield f"Link {link.name} ({link.type}): {'up' if link.up else 'NOT UP'}{heard}"
    for its in state.destinations:
        facts = (
            f"{its.waiting:,} waiting"
            + f" for up to {its.oldest_seconds:.0f} s" * bool(its.waiting),
            "FAILING" * its.failing,
            "HELD" * its.held,
            its.instead and f"REROUTED to {its.instead}",
        )
        yield f"To {its.name} by {its.link}: {', '.join(filter(None, facts))}"
    for backup in state.backups:
        since = f"since {backup.since:%Y-%m-%d %H:%M}Z"
        yield f"{backup.by} stands in for {backup.mcc} {since}: {', '.join(backup.duties)}"
    for each in state.instructions:
        subject = " ".join(filter(None, (each.hex_id, each.area, each.to and f"for {each.to}")))
        yield f"Instruction {each.number}: {each.kind} {subject} until {each.until:%Y-%m-%d %H:%M}Z"
