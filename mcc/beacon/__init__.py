"""406 MHz bits to a beacon and back."""

from mcc.beacon.fgb.encoding import encode, with_frame_sync
from mcc.beacon.hex_text import BeaconTextError
from mcc.beacon.reading import decode, rls_listening_minute
from mcc.beacon.values import Beacon, EncodedPosition, Identity, Kind, Protocol, ReturnLink, Status

__all__ = [
    "Beacon",
    "BeaconTextError",
    "EncodedPosition",
    "Identity",
    "Kind",
    "Protocol",
    "ReturnLink",
    "Status",
    "decode",
    "encode",
    "rls_listening_minute",
    "with_frame_sync",
]
