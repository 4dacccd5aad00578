"""Standard input as lines of text, however it was saved."""

import io
import json
import sys
from collections.abc import Iterator
from typing import cast


def input_lines() -> Iterator[str]:
    """The lines that are not blank, stripped, as they arrive. UTF-8 or UTF-16, any line end."""
    stream = cast(io.BufferedReader, sys.stdin.buffer)
    # JSON's rule for telling the UTFs apart holds for any text that starts in ASCII.
    encoding = json.detect_encoding(stream.peek(4)[:4])
    for line in io.TextIOWrapper(stream, encoding=encoding, errors="replace"):
        # Files that were joined end to end have a byte-order mark in the middle.
        if text := line.replace("\ufeff", "").strip():
            yield text
