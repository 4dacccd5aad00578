import gc

import pytest
from hypothesis import HealthCheck, settings

from tests.support import forking
from tests.support.sharing import share_what_is_shipped
from tests.support.sizes import size

SLOW = (
    "tests/console/browser/",
    "tests/bench/",
    "tests/test_install.py",
    "tests/daemon/test_every_step.py",
)

# Each worker takes a whole file at a time, so a long one that came last would run alone.
LONGEST_FIRST = (
    "tests/drills/test_drill",
    "tests/daemon/test_every_step.py",
    "tests/daemon/leadership/test_failover.py",
    "tests/bench/",
    "tests/console/browser/",
    "tests/simulator/",
    "tests/monitoring/qms/",
    "tests/test_",
    "tests/daemon/",
    "tests/console/",
    "tests/links/",
    "tests/store/",
    "tests/cli/",
    "tests/monitoring/",
    "tests/reports/",
)

# Hypothesis would fail a test for being slow on a busy machine.
settings.register_profile(
    "mcc",
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
    max_examples=size(40, thoroughly=100),
    derandomize=size(True, thoroughly=False),
)
settings.load_profile("mcc")


def pytest_addoption(parser):
    parser.addoption(
        "--fresh-processes",
        action="store_true",
        help="start a new interpreter for every `mcc` command, which is several times slower",
    )


def pytest_configure(config):
    gc.disable()
    share_what_is_shipped()
    if not config.getoption("--fresh-processes"):
        forking.install()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.nodeid.startswith(SLOW):
            item.add_marker(pytest.mark.slow)

    def rank(item):
        ranks = (n for n, start in enumerate(LONGEST_FIRST) if item.nodeid.startswith(start))
        return next(ranks, len(LONGEST_FIRST))

    items.sort(key=rank)


def pytest_collection_finish():
    """What was imported stays, so the collector need not search it again and again."""
    gc.freeze()
    gc.set_threshold(20_000)
    gc.enable()
