"""Finds which type approval certificates (TACs) a SIT 927 is about. Its layout is not known."""

import re

LARGEST_TAC = 65_535
LONGEST_RANGE = 1000

_LABEL = re.compile(
    r"(?<!\bOF )\b(?:TACS?|TYPE[ -]APPROVAL(?: CERTIFICATES?)?)(?![A-Z])"
    r"(?:[ \t:=.#()-]|(?:TAC|NUMBERS?|NUM|NOS?|NR|RANGE|FROM|ID|S)(?![A-Z]))*+(?:\n[ \t]*+)?"
)
# Not a part of a decimal number, a date or a word.
_NUMBER = re.compile(r"[0-9]{1,5}(?![0-9A-Z]|\.[0-9]|-[0-9]{2}-[0-9]{2}\b| ?[MK]HZ)")
_JOINER = re.compile(r"[ \t]*+(?:(?P<range>-|TO\b|THROUGH\b|THRU\b)|,? ?AND\b|,\n?|[/+&;])?[ \t]*+")


def tacs_in(text: str) -> list[int]:
    """The numbers, lists and ranges that follow a label such as `TAC NO`.

    Labels that open a line are taken if there are any, so that a remark such as "REPLACES TAC
    10001" does not overwrite that model's data.
    """
    text = text.upper()
    opening: list[int] = []
    within: list[int] = []
    for label in _LABEL.finditer(text):
        before = text[text.rfind("\n", 0, label.start()) + 1 : label.start()]
        (within if re.search("[A-Z]{2}", before) else opening).extend(_listed(text, label.end()))
    return [tac for tac in dict.fromkeys(opening or within) if tac <= LARGEST_TAC]


def _listed(text: str, start: int) -> list[int]:
    first = number = _NUMBER.match(text, start)
    if first is None:
        return []
    tacs = [int(first[0])]
    while number and (joiner := _JOINER.match(text, number.end())):
        number = _NUMBER.match(text, joiner.end())
        # A number of another length is something else, as in "TAC 10001, 24 HOURS".
        if number is None or len(number[0]) != len(first[0]):
            break
        tac = int(number[0])
        is_range = joiner["range"] and 0 < tac - tacs[-1] <= LONGEST_RANGE
        tacs += range(tacs[-1] + 1, tac + 1) if is_range else [tac]
    return tacs
