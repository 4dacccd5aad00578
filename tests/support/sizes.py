"""Long sweeps run on a sample, unless THOROUGH is set in the environment."""

import os


def size(usually, *, thoroughly):
    return thoroughly if os.environ.get("THOROUGH") else usually
