"""With any one MCC taken out and its backup in place, every region is reached from everywhere."""

import json
from collections import Counter

import pytest

from mcc.network import Network
from mcc.network.backups import Backup, Duties
from mcc.settings import Settings
from mcc.simulator.world import Log, World
from tests.support.desk import START, epirb, plain
from tests.support.sizes import size

NETWORK = Network(Settings().network)
BACKUPS = [(name, by) for name, mcc in NETWORK.mccs.items() for by in mcc.backups]
CODE_OF_SPOC = {NETWORK.spoc_of_country(code): code for code in NETWORK.country_codes}


def sample_of_spocs(failed, by):
    """All those of the failed MCC, and one of each other MCC, which differs from case to case."""
    turn = BACKUPS.index((failed, by))
    chosen = set(NETWORK.spocs_of(failed))
    for name in NETWORK.mccs:
        if own := [spoc for spoc in NETWORK.spocs_of(name) if spoc in CODE_OF_SPOC]:
            chosen.add(own[turn % len(own)])
    return [spoc for spoc in CODE_OF_SPOC if spoc in chosen]


@pytest.mark.parametrize(("failed", "by"), BACKUPS)
def test_every_route_arrives_without_a_loop(failed, by):
    duties = Duties(NETWORK, (Backup(failed, by, START),))
    for origin in set(NETWORK.mccs) - {failed}:
        for destination in NETWORK.mccs:
            path = [origin]
            while (hop := duties.next_hop(path[-1], destination)) != path[-1]:
                assert hop not in (failed, *path), path
                path.append(hop)
            assert path[-1] == (by if destination == failed else destination)


@pytest.mark.parametrize(("failed", "by"), BACKUPS)
def test_real_alerts_reach_every_spoc_and_the_notice_every_mcc(failed, by):
    log = Log()
    world = World(START, log)
    world.take_down(failed)
    others = [name for name in NETWORK.mccs if name != failed]
    for name in sorted(others, key=by.__eq__):
        world.command(name, json.dumps({"command": "start-backup", "mcc": failed, "backup": by}))
    world.run()
    noticed = Counter(hop.mcc for hop in log.hops if hop.sit == 605)
    assert noticed == Counter(set(others) - {by})

    spocs = size(sample_of_spocs(failed, by), thoroughly=CODE_OF_SPOC)
    for index, spoc in enumerate(spocs):
        world.inject(others[index % len(others)], plain(epirb(country=CODE_OF_SPOC[spoc])))
    world.run()

    alerted = {each.to for each in log.deliveries if each.sit == 185}
    assert alerted == {f"SPOC-{spoc}" for spoc in spocs}
    assert world.waiting_for(failed) == []
    assert not any(hop.cut_off or hop.failure for hop in log.hops)
