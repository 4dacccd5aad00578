"""`mcc handover`: the planned change of leader."""

from mcc.cli.shared.folder import Folder, settings_file
from mcc.cli.shared.options import REFUSED, Config, Json, Overrides, configured, fail, print_json


def command(
    folder: Folder, config: Config = None, overrides: Overrides = None, as_json: Json = False
) -> None:
    """Have the leader finish its work and a standby take over. DIR may be that of either."""
    from mcc.store import StoreError

    with configured(settings_file(folder, config), overrides) as settings:
        if settings.store.url is None:
            fail("there is no standby: only a PostgreSQL store (store.url) can have one", REFUSED)
        try:
            from mcc.store.leadership.handover import hand_over

            done = hand_over(settings.store)
        except StoreError as error:
            fail(error, REFUSED)
    if as_json:
        print_json({"from": done.old, "to": done.new, "epoch": done.epoch})
    else:
        print(f"{done.old} has handed over, and {done.new} leads (epoch {done.epoch}).")
