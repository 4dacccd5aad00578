import gc

from tests.support import forking
from tests.support.sharing import share_what_is_shipped


def pytest_addoption(parser):
    parser.addoption(
        "--fresh-processes",
        action="store_true",
        help="start a new interpreter for every `mcc` command, which is several times slower",
    )


def pytest_configure(config):
    share_what_is_shipped()
    if not config.getoption("--fresh-processes"):
        forking.install()


def pytest_collection_finish():
    """What was imported stays, so the collector need not search it again and again."""
    gc.freeze()
