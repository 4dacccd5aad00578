from dataclasses import KW_ONLY, dataclass

import pytest

from mcc.values import replace, value


@value
class Pair:
    first: int
    second: tuple = ()


@value
class Single:
    only: tuple


@value
class Named:
    _: KW_ONLY
    first: int
    second: int


@dataclass(frozen=True, kw_only=True)
class Frozen:
    first: int
    second: int


@pytest.mark.parametrize(
    ("make", "changes", "expected"),
    [
        (lambda: Pair(1, (2,)), {"first": 3}, Pair(3, (2,))),
        (lambda: Single((1, 2)), {"only": (3,)}, Single((3,))),
        (lambda: Named(first=1, second=2), {"first": 3}, Named(first=3, second=2)),
        (lambda: Frozen(first=1, second=2), {"second": 3}, Frozen(first=1, second=3)),
    ],
)
def test_replace_changes_a_copy(make, changes, expected):
    original = make()
    assert {replace(original, **changes)} == {expected}
    assert original == make()


def test_replace_refuses_a_field_that_does_not_exist():
    with pytest.raises(AttributeError):
        replace(Pair(1), third=3)
