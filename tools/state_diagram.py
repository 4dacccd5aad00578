"""The state diagram, from the process matrix that the rules run on."""

from collections import defaultdict

from mcc.distribution.matching.tables import PROCESS_MATRIX
from mcc.distribution.site import CONFIRMED_STATUS

INTRODUCTION = """\
# The states of a site

<!-- Written by `make docs` from mcc/distribution/matching/tables.py. -->

Each arrow lists the input words that can take it. Sw5, Sw6 and Sw7 behave alike, and last until
the site is reset. [The rules](distribution.md) explain the words.
"""
CONFIRMED = "Confirmed"


def page() -> str:
    inputs = defaultdict(set)
    for (status, word), actions in PROCESS_MATRIX.items():
        for action in actions:
            if action > status:
                inputs[status, min(action, CONFIRMED_STATUS)].add(f"I{word}")
    arrows = [
        f"    {_name(before)} --> {_name(after)}: {' '.join(sorted(words))}"
        for (before, after), words in sorted(inputs.items())
    ]
    heading = ("```mermaid", "stateDiagram-v2", f"    {CONFIRMED}: Sw5, Sw6, Sw7")
    return "\n".join((INTRODUCTION, *heading, "    [*] --> Sw0", *arrows, "```\n"))


def _name(status: int) -> str:
    return CONFIRMED if status >= CONFIRMED_STATUS else f"Sw{status}"
