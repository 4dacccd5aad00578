import json
from datetime import UTC, datetime
from typing import Literal

import pytest

from mcc.cli.command_fields import read_values
from mcc.core.commands.base import Command, CommandError
from mcc.core.commands.registry import COMMANDS
from tests.support.command import mcc


class Sample(Command):
    command: Literal["sample"] = "sample"
    text: str | None = None
    count: int | None = 1
    level: Literal[1, 2] = 1
    flag: bool = False
    when: datetime | None = None
    names: tuple[str, ...] = ()
    corners: tuple[tuple[float, float], ...] = ()

    def apply(self, turn):
        raise NotImplementedError


@pytest.mark.parametrize(
    ("argument", "value"),
    [
        ("text=200000000123456", "200000000123456"),
        ("text=null", "null"),
        ("text=a=b, c", "a=b, c"),
        ("text=@@home", "@home"),
        ("count=012", 12),
        ("count=", None),
        ("level=2", 2),
        ("flag=yes", True),
        ("when=2025-03-10 12:00", datetime(2025, 3, 10, 12, tzinfo=UTC)),
        ("when=2025-03-10T14:00+02:00", datetime(2025, 3, 10, 12, tzinfo=UTC)),
        ("names=FMCC, 2271", ("FMCC", "2271")),
        ("names=2271", ("2271",)),
        ('names=["a,b"]', ("a,b",)),
        ("corners=-1.5,2;3,4", ((-1.5, 2), (3, 4))),
    ],
)
def test_a_value_is_read_as_its_field_requires(argument, value):
    values = read_values(Sample, [argument])
    assert getattr(Sample.model_validate_json(json.dumps(values)), *values) == value


@pytest.mark.parametrize("arguments", [["text"], ["by=X"], ["flag=1", "flag=0"], ["text=@/absent"]])
def test_wrong_arguments(arguments):
    with pytest.raises(CommandError):
        read_values(Sample, arguments)


@pytest.mark.parametrize("arguments", [["--help"], []])
def test_the_help_lists_every_command_and_its_fields(arguments):
    result = mcc("command", *arguments)
    assert result.returncode == 0
    assert set(COMMANDS) <= set(result.stdout.splitlines())
    assert "tac= The number of its type approval certificate." in " ".join(result.stdout.split())
