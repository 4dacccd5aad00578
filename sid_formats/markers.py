"""The start and the end of a message."""

import re

# Both envelope lines are asked for, since a narrative may well cite the first line of a message.
# They may start anywhere, as a transmission can break off in mid-line, and need not be sound.
START = re.compile(r"/\d{5} \d{5}/[^/\n]{1,6}/[^/\n]{6,14}+\s*+/\d{3}(?=/)", re.ASCII)
END = re.compile(r"^[^\S\n]*+/ENDMSG(?=[^\S\n]*+(?:$|[\0-\x1f]|NNNN|ZCZC))", re.I | re.M)
