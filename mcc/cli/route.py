"""`mcc route`: the hops between two MCCs."""

from typing import Annotated

import typer

from mcc.cli.shared.options import Config, Json, Overrides, configured, fail, print_json


def command(
    origin: Annotated[str, typer.Argument(metavar="FROM", help="The MCC that holds a message.")],
    destination: Annotated[str, typer.Argument(metavar="TO", help="The MCC that it is for.")],
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """Show the MCCs that a message passes through."""
    from mcc.network import Network

    with configured(config, overrides) as settings:
        network = Network(settings.network)
    for name in (origin, destination):
        if name.upper() not in network.mccs:
            fail(f"no MCC is named {name}; the MCCs are {', '.join(network.mccs)}")
    hops = network.route(origin.upper(), destination.upper())
    if as_json:
        print_json({"hops": hops})
    else:
        print(" -> ".join(hops))
