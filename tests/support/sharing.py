"""The shipped formats and network never change, and tests ask for them thousands of times."""

from functools import cache

from mcc.network import Network
from mcc.settings.network import NetworkSettings
from sid_formats import Formats


def share_what_is_shipped():
    """Each is then built once in this process. With any setting of its own it is built anew."""
    load, build, usual = Formats.load, Network.__init__, NetworkSettings()
    shipped_formats = cache(load)

    @cache
    def shipped_network():
        network = object.__new__(Network)
        build(network, usual)
        return vars(network)

    def build_or_share(network, settings):
        if settings == usual:
            vars(network).update(shipped_network())
        else:
            build(network, settings)

    Formats.load = staticmethod(lambda folder=None: load(folder) if folder else shipped_formats())
    Network.__init__ = build_or_share
