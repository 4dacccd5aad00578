"""The checker at a small bound, and that it can fail."""

import json
import shlex
from itertools import product

import pytest

from mcc.settings import Settings, SettingsSource
from mcc.simulator.proof import choices
from mcc.simulator.proof.endings import Endings
from mcc.simulator.proof.scenes import SCENES
from mcc.simulator.proof.shortest import shortest_breach
from tests.support.command import mcc
from tests.support.sizes import size

DISPUTED = SCENES[1]
LONE = "lone burst, encoded west"


def breaches(tasks, *overrides):
    settings = SettingsSource(None, list(overrides)).load()
    return [(task, it.breach) for task, it in choices.results(tasks, settings, 1) if it.breach]


def test_no_single_alert_ends_in_silence():
    assert breaches(choices.tasks(1)) == []


def test_nor_do_two():
    pairs = [each for each in choices.tasks(2) if len(each.letters) == 2]
    assert breaches(pairs[:: size(7, thoroughly=1)]) == []


@pytest.mark.parametrize(
    ("safeguard", "task", "breach"),
    [
        (
            "keep_disputed_alerts",
            choices.Task(DISPUTED, "EPIRB", ("DOA east",)),
            "passed to nobody",
        ),
        (
            "release_lone_bursts",
            choices.Task(SCENES[0], "EPIRB", ("unlocated", LONE)),
            "west reached no",
        ),
        (
            "send_second_detection",
            choices.Task(SCENES[0], "EPIRB", ("unlocated", LONE)),
            "west reached",
        ),
        (
            "answer_with_confirmation",
            choices.Task(SCENES[0], "EPIRB", ("Doppler west and far", "DOA east")),
            "wrong position",
        ),
    ],
)
def test_it_fails_without_a_safeguard(safeguard, task, breach):
    assert breaches([task]) == []
    ((_, found),) = breaches([task], f"rules.safeguards.{safeguard}=false")
    assert breach in found


@pytest.mark.parametrize("scene", SCENES, ids=str)
def test_the_quick_search_finds_the_same_endings_as_trying_every_order(scene):
    network, alerts = choices.set_up(
        Settings().model_dump_json(), choices.Task(scene, "EPIRB", ("DOA east", LONE))
    )
    endings, every_order = Endings(network), set()
    quick = {facts for each in product(*alerts) for facts in endings.after(each)}
    shortest_breach(network, product(*alerts), every_order.add, can_fail=None)
    assert quick == every_order
    assert len(quick) > 1


def test_the_counter_example_can_be_replayed(tmp_path):
    off = "rules.safeguards.keep_disputed_alerts=false"
    done = mcc("prove", "--alerts", "1", "--set", off, "--out", tmp_path / "found", "--json")
    found = json.loads(done.stdout)
    assert (done.returncode, found["passed"]) == (1, False)
    replayed = "".join(mcc(*shlex.split(each)[1:]).stdout for each in found["replay"])
    assert "ALARM nobody_told" in replayed


def test_a_search_that_grows_too_wide_still_finds_a_counter_example(monkeypatch):
    monkeypatch.setattr("mcc.simulator.proof.shortest.WIDEST_LEVEL", 3)
    task = choices.Task(SCENES[0], "EPIRB", ("unlocated", LONE))
    assert len(breaches([task], "rules.safeguards.release_lone_bursts=false")) == 1
