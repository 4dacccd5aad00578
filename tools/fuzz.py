"""Fuzzes a parser: python -m tools.fuzz TARGET [libFuzzer's options]. It needs atheris."""

import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import UTC, datetime
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

NOW = datetime(2025, 3, 10, 12, tzinfo=UTC)
Target = tuple[Callable[[bytes], None], Iterable[bytes]]
"""What must never raise, and inputs to start from."""


def _traffic() -> list[str]:
    from mcc.simulator.feed import feed

    return [each.text for each in feed("FMCC", seed=1, count=300, start=NOW)]


def sit() -> Target:
    """Through the whole core, so that a value which parses and then does harm is found too."""
    from mcc.core import Core
    from mcc.core.replay import Replay
    from mcc.settings import Settings

    core = Core(Settings(mcc="FMCC"))

    def take(data: bytes) -> None:
        replay = Replay(core, NOW)
        for text in core.split(data):
            assert replay.process(text).decisions

    texts = _traffic()
    return take, ("".join(texts[at : at + 3]).encode() for at in range(0, len(texts), 3))


def aftn() -> Target:
    from mcc.links.aftn.cutter import Cutter
    from mcc.links.aftn.framing import Heading, is_channel_check, read_frame, write_frame
    from mcc.links.aftn.parts import Assembler, as_part

    def take(data: bytes) -> None:
        at_once, in_two, half = Cutter(1000), Cutter(1000), len(data) // 2
        pieces = [*at_once.feed(data), *at_once.flush()]
        assert pieces == [*in_two.feed(data[:half]), *in_two.feed(data[half:]), *in_two.flush()]
        assembler = Assembler(patience=1)
        for piece in pieces:
            is_channel_check(piece.data)
            heading, text = read_frame(piece.data)
            if heading and (part := as_part(heading, text, piece.data)):
                assembler.add(part, now=0)
        assembler.overdue(now=2)

    heading = Heading("ABC001", "SS", ("LFIAZSZX",), "101200", "EGQPZSZX", "00001")
    texts = (_traffic()[0], "ONE\n//END PART 01//", "TWO\n//END PART 02/02//")
    return take, (
        b"".join(write_frame(heading, text, ita2=ita2, line_end=b"\r\n") for text in texts)
        for ita2 in (False, True)
    )


def beacon() -> Target:
    """The first byte chooses how many digits are read from the rest."""
    import re

    from mcc.beacon import BeaconTextError, decode
    from mcc.beacon.description import describe, summary

    lengths = (15, 22, 23, 28, 30, 36, 51, 63)

    def take(data: bytes) -> None:
        digits = data[1:].hex()[: lengths[sum(data[:1]) % len(lengths)]]
        for text in (digits, data.decode("latin-1")):
            summary(describe(text, {227: "France"}))
            with suppress(BeaconTextError):
                decode(text)

    found = set(re.findall(r"\b(?:[0-9A-F]{30}|[0-9A-F]{51})\b", "".join(_traffic())))
    return take, (
        bytes([lengths.index(len(each))]) + bytes.fromhex(each + "0" * (len(each) % 2))
        for each in found
    )


def main() -> None:
    targets = {each.__name__: each for each in (sit, aftn, beacon)}
    if len(sys.argv) < 2 or sys.argv[1] not in targets:
        sys.exit(f"fuzz: give one of {', '.join(targets)}")
    atheris = import_module("atheris")
    with atheris.instrument_imports(include=["mcc", "sid_formats"]):
        take, seeds = targets[sys.argv[1]]()
    with TemporaryDirectory() as corpus:
        for number, seed in enumerate(seeds):
            Path(corpus, str(number)).write_bytes(seed)
        atheris.Setup([sys.argv[0], corpus, *sys.argv[2:]], take)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
