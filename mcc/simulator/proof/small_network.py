"""Four real cores. Equal states and equal messages have one number, and each step is run once."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from mcc.beacon import decode
from mcc.core import Core, MemoryState, Outcome, Outgoing
from mcc.core.state import MESSAGE_NUMBERS, Changes, Shelf
from mcc.distribution.alert import Received
from mcc.distribution.site import Site
from mcc.messages.sit_numbers import NARRATIVE_SIT
from mcc.simulator.proof.alphabet import NOW
from mcc.simulator.proof.facts import Fact, facts_of
from mcc.store.shelves import serialise
from mcc.values import replace

_NUMBERED = len("/00001")
_Slot = tuple[Shelf[Any], str]


class InTransit(NamedTuple):
    """A message on its way."""

    mcc: int
    sender: str
    text: str


class Step(NamedTuple):
    state: int
    sent: tuple[int, ...]
    facts: int
    """A bit for each."""


@dataclass(frozen=True, slots=True)
class _Stored:
    values: dict[_Slot, Any]
    texts: dict[tuple[str, str], str | None]
    valid_ids: frozenset[str]
    """The observer's own note of the valid messages that the MCC has had."""


class SmallNetwork:
    def __init__(self, cores: list[Core]) -> None:
        self.cores = cores
        self.messages: list[InTransit] = []
        self.steps: dict[tuple[int, int], Step] = {}
        self._places = {core.name: place for place, core in enumerate(cores)}
        self._message_numbers: dict[InTransit, int] = {}
        self._states = [_Stored({}, {}, frozenset())]
        self._state_numbers: dict[object, int] = {(frozenset(), frozenset()): 0}
        self._facts: dict[Fact, int] = {}

    def number_of(self, message: InTransit) -> int:
        if message not in self._message_numbers:
            self._message_numbers[message] = len(self.messages)
            self.messages.append(message)
        return self._message_numbers[message]

    def facts(self, bits: int) -> set[Fact]:
        return {fact for fact, bit in self._facts.items() if bits & bit}

    def step(self, state: int, message: int) -> Step:
        mcc, _, text = self.messages[message]
        core, before = self.cores[mcc], self._states[state]
        outcome = _process(core, text, before.values)
        valid_ids = before.valid_ids | _valid_ids(outcome)
        is_identified = any(each.beacon.hex_id in valid_ids for each in outcome.alerts.values())
        facts, sent = facts_of(core.name, text, outcome, is_identified=is_identified), []
        for each in _sent(outcome):
            if each.to not in self._places:
                continue
            if each.sit == NARRATIVE_SIT:
                facts += self._carry_narrative(each)
            else:
                # Each MCC's message numbers would keep equal states apart.
                unnumbered = "/00001" + each.text[_NUMBERED:]
                sent.append(self.number_of(InTransit(self._places[each.to], core.name, unnumbered)))
        bits = sum(self._facts.setdefault(fact, 1 << len(self._facts)) for fact in set(facts))
        after = self._after(before, outcome.changes, valid_ids)
        self.steps[state, message] = Step(after, tuple(sent), bits)
        return self.steps[state, message]

    def _carry_narrative(self, message: Outgoing) -> list[Fact]:
        """It touches no site, so its place in the order does not matter."""
        outcome = _process(self.cores[self._places[message.to]], message.text, {})
        onward = (each for each in _sent(outcome) if each.to in self._places)
        own = facts_of(message.to, message.text, outcome, is_identified=False)
        return own + [fact for each in onward for fact in self._carry_narrative(each)]

    def _after(self, before: _Stored, changes: Changes, valid_ids: frozenset[str]) -> int:
        kept = {slot: value for slot, value in changes.items() if slot[0] is not MESSAGE_NUMBERS}
        texts = before.texts | {
            (shelf.name, key): serialise(shelf, _essence(value), NOW).json
            for (shelf, key), value in kept.items()
        }
        key = (frozenset(texts.items()), valid_ids)
        number = self._state_numbers.setdefault(key, len(self._states))
        if number == len(self._states):
            self._states.append(_Stored(before.values | kept, texts, valid_ids))
        return number


def _essence(value: object) -> object:
    """A site, less the route by which the solutions came that it keeps only to send again."""
    if not isinstance(value, Site):
        return value
    witnesses = tuple(replace(it, solution=_whichever_way(it.solution)) for it in value.witnesses)
    # A lone burst is judged again, and then its sender and MF 24 count.
    latest = value.latest if value.uncorroborated else tuple(map(_whichever_way, value.latest))
    return replace(value, witnesses=witnesses, latest=latest)


def _whichever_way(solution: Received) -> Received:
    return Received(0, "", None, {"time": solution.fields["time"]})


def _valid_ids(outcome: Outcome) -> set[str]:
    """As sent, and as defaulted."""
    valid = [each for each in outcome.alerts.values() if each.beacon.valid]
    as_sent = {decode(each.message, uncorrectable=True).hex_id for each in valid}
    return as_sent | {each.beacon.hex_id for each in valid}


def _process(core: Core, text: str, values: dict[_Slot, Any]) -> Outcome:
    state = MemoryState()
    state.apply(values)
    try:
        return core.process(text, NOW, state)
    except Exception as error:  # A counter-example like any other.
        return Outcome((), {}, refusal=f"The core crashed: {error!r}")


def _sent(outcome: Outcome) -> list[Outgoing]:
    return [each for decision in outcome.decisions for each in decision.sent]
