"""Writes a release's interface, for every later release to keep.

python -m tools.interface tests/releases/VERSION.txt
"""

import sys
from pathlib import Path

if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    file = Path(sys.argv[1])
    if file.exists():
        sys.exit(f"{file} exists, and a release's snapshot is never written again.")

    from tools.interface.product import entries
    from tools.interface.snapshot import as_text, interface_of

    file.write_text(as_text(interface_of(entries())))
