"""Every scene, beacon and choice of alerts up to a bound, the fewest alerts first."""

import gc
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import cache, partial
from itertools import combinations_with_replacement, product
from pathlib import Path
from tempfile import TemporaryDirectory

from mcc.core import Core
from mcc.settings import Settings
from mcc.simulator.proof.alphabet import BEACONS, LETTERS, sit_text
from mcc.simulator.proof.endings import Endings
from mcc.simulator.proof.promises import breaches
from mcc.simulator.proof.scenes import COUNTRY_CODES, MCCS, SCENES, Scene
from mcc.simulator.proof.shortest import Result, State, shortest_breach
from mcc.simulator.proof.small_network import InTransit, SmallNetwork

LUT = "LUT"


@dataclass(frozen=True, slots=True)
class Task:
    scene: Scene
    beacon: str
    letters: tuple[str, ...]


def tasks(bound: int) -> list[Task]:
    return [
        Task(scene, name, letters)
        for count in range(1, bound + 1)
        for scene in SCENES
        if count <= (scene.most_alerts or bound)
        for name, beacon in BEACONS.items()
        for letters in combinations_with_replacement(beacon.letters, count)
    ]


def results(work: list[Task], settings: Settings, processes: int) -> Iterator[tuple[Task, Result]]:
    """In the order of the tasks."""
    check = partial(_check, settings.model_dump_json())
    if processes == 1:
        yield from zip(work, map(check, work), strict=True)
        return
    pool = ProcessPoolExecutor(processes, initializer=gc.set_threshold, initargs=(200_000,))
    try:
        yield from zip(work, pool.map(check, work), strict=True)
    finally:
        pool.shutdown(cancel_futures=True)


@cache
def _cores(scene: Scene, settings_json: str) -> list[Core]:
    settings = Settings.model_validate_json(settings_json)
    with TemporaryDirectory() as folder:
        return [Core(scene.settings_of(mcc, settings, Path(folder, mcc))) for mcc in MCCS]


def set_up(settings_json: str, task: Task) -> tuple[SmallNetwork, list[tuple[int, ...]]]:
    """The network, and for each alert the message that each MCC would get from its LUT."""
    network = SmallNetwork(_cores(task.scene, settings_json))
    model, country = BEACONS[task.beacon].model, COUNTRY_CODES[task.scene.registry]

    def from_a_lut(mcc: int, letter: str) -> int:
        centre = network.cores[mcc].centre
        to = centre.network.mccs[centre.name]
        text = sit_text(LETTERS[letter], model, country, centre.formats, to)
        return network.number_of(InTransit(mcc, LUT, text))

    mccs = range(len(MCCS))
    return network, [tuple(from_a_lut(mcc, name) for mcc in mccs) for name in task.letters]


def _check(settings_json: str, task: Task) -> Result:
    network, alerts = set_up(settings_json, task)
    model, letters = BEACONS[task.beacon].model, tuple(LETTERS[name] for name in task.letters)

    @cache
    def breach_of(facts: int) -> str | None:
        return next(breaches(task.scene, model, letters, network.facts(facts)), None)

    endings = Endings(network)

    def can_fail(state: State) -> bool:
        mccs, under_way, facts = state
        try:
            return any(breach_of(facts | each) for each in endings.after(under_way, mccs))
        except RecursionError:
            return True  # The traffic does not end.

    failing = [each for each in product(*alerts) if can_fail(((0,) * len(MCCS), each, 0))]
    if failing:
        return shortest_breach(network, failing, breach_of, can_fail)
    return Result(endings.states)
