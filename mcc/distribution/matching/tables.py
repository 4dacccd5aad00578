"""A.001 Tables 4-8 and 4-10 to 4-15, laid out to be read beside the standard.

A word is held as its subscript: I2, Sw2, Aw2 and Ct2 are all 2 (Table 4-9).
"""

from enum import Enum

from mcc.distribution.matching.table_reading import Matrix, read_process_matrix

# Tables 4-10 and 4-11. Where a cell has several actions, the special matrices choose.
PROCESS_MATRIX = read_process_matrix("""
          | I1  | I2                  | I3          | I4              | I5      | I6      | I7
    Sw0   | Aw1 | Aw2                 | Aw3         | Aw4             | Aw5     | Aw6     | Aw7
    Sw1   | Aw0 | Aw2                 | Aw3         | Aw4             | Aw5     | Aw6     | Aw7
    Sw2   | Aw0 | Aw5 Aw0 Aw2         | Aw7 Aw4     | Aw7 Aw6 Aw4     | Aw5     | Aw6     | Aw7
    Sw3   | Aw0 | Aw7 Aw4             | Aw0 Aw3     | Aw7 Aw4         | Aw7 Aw6 | Aw7 Aw6 | Aw7
    Sw4   | Aw0 | Aw7 Aw6 Aw0 Aw4 Aw2 | Aw7 Aw0 Aw4 | Aw7 Aw6 Aw0 Aw4 | Aw7 Aw6 | Aw7 Aw6 | Aw7
""")
"""The actions of each (status, input), the one that takes precedence first (4.2.5.4.2)."""

# SBE stands for DBE too: the first is for Doppler input, the second for DOA.
SW2 = Matrix(
    "Table 4-12",
    """
    DEM SBE DDM PQF EEM SRF | I2  I3  I4
    1   X   1   0   0   0   | .   .   Aw7
    1   X   0   0   0   0   | .   Aw7 Aw7
    0   1   1   0   0   0   | Aw0 .   Aw4
    0   1   1   0   0   1   | Aw2 .   Aw4
    0   1   0   1   0   0   | Aw0 .   Aw4
    0   1   0   1   0   1   | Aw2 .   Aw4
    0   1   0   0   0   0   | Aw2 Aw4 Aw4
    0   0   1   0   0   0   | Aw5 .   Aw6
    0   0   0   0   0   0   | Aw2 Aw4 Aw4
    """,
)

SW3 = Matrix(
    "Table 4-13",
    """
    DEM SBE DDM PQF EEM SRF | I2  I3  I4  I5  I6
    1   0   0   0   1   0   | .   .   Aw7 .   Aw7
    1   0   0   0   0   0   | Aw7 .   Aw7 Aw7 Aw7
    0   0   0   0   1   0   | .   Aw0 Aw4 .   Aw6
    0   0   0   0   0   0   | Aw4 Aw3 Aw4 Aw6 Aw6
    """,
)

SW4 = Matrix(
    "Table 4-14",
    """
    DEM SBE DDM PQF EEM SRF | I2  I3  I4  I5  I6
    1   X   1   0   0   0   | Aw7 .   Aw7 Aw7 Aw7
    1   X   0   0   0   0   | Aw7 Aw7 Aw7 Aw7 Aw7
    0   1   1   0   1   1   | .   .   Aw4 .   Aw6
    0   1   1   0   1   0   | .   .   Aw0 .   Aw6
    0   1   1   0   0   1   | Aw2 .   Aw4 Aw6 Aw6
    0   1   1   0   0   0   | Aw0 .   Aw4 Aw6 Aw6
    0   1   0   1   1   1   | .   .   Aw4 .   Aw6
    0   1   0   1   1   0   | .   .   Aw0 .   Aw6
    0   1   0   1   0   1   | Aw2 .   Aw4 Aw6 Aw6
    0   1   0   1   0   0   | Aw0 .   Aw4 Aw6 Aw6
    0   X   0   0   1   0   | .   Aw0 Aw4 .   Aw6
    0   X   0   0   0   0   | Aw4 Aw4 Aw4 Aw6 Aw6
    0   0   1   0   1   0   | .   .   Aw6 .   Aw6
    0   0   1   0   0   0   | Aw6 .   Aw6 Aw6 Aw6
    """,
)

# In the third row the standard prints Ct7 for I2, which has no encoded position.
CONFIRMED = Matrix(
    "Table 4-15",
    """
    SBE DRM PQF EEM SRF | I2  I3  I4  I5  I6  I7
    1   1   0   1   1   | .   .   Ct7 .   Ct6 Ct7
    1   1   0   1   0   | .   .   Ct0 .   Ct0 Ct0
    1   1   0   0   1   | Ct5 .   .   Ct5 Ct6 Ct7
    1   1   0   0   0   | Ct0 .   Ct4 Ct0 Ct6 Ct7
    1   0   1   1   0   | .   .   Ct0 .   Ct0 Ct0
    1   0   1   0   1   | Ct2 .   Ct4 Ct5 Ct6 Ct7
    1   0   1   0   0   | Ct0 .   Ct4 Ct0 Ct6 Ct7
    1   0   0   1   0   | .   Ct0 Ct4 .   Ct6 Ct7
    1   0   0   0   0   | Ct2 Ct3 Ct4 Ct5 Ct6 Ct7
    0   1   0   1   0   | .   .   Ct7 .   Ct6 Ct7
    0   1   0   0   0   | Ct5 .   Ct4 Ct5 Ct6 Ct7
    0   0   0   1   0   | .   Ct7 Ct4 .   Ct6 Ct7
    0   0   0   0   0   | Ct2 Ct3 Ct4 Ct5 Ct6 Ct7
    """,
)

SPECIAL_MATRICES = {2: SW2, 3: SW3, 4: SW4}


class Quality(Enum):
    """A new Doppler solution against the reference solution of its beacon event."""

    BETTER = "sent, and becomes the reference"
    POORER = "not sent"
    UNDECIDED = "sent"
    NEXT_STEP = "go to the next step"


# Table 4-8. Each step asks the same of one measure: bias deviation, window factor, minor axis.
QUALITY_STEP = {
    # (the reference is poor, the new solution is poor)
    (False, False): Quality.NEXT_STEP,
    (True, False): Quality.BETTER,
    (False, True): Quality.POORER,
    (True, True): Quality.UNDECIDED,
}
