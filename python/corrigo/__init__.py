"""Fast Reed–Solomon, BCH, Golay, first-order Reed–Muller and Viterbi decoders.

Arguments may be bytes, lists or NumPy arrays of any integer type and stride; results are arrays.
"""

from . import radius
from ._call import text as _text
from ._native import lib as _lib
from .bch import BCH, DecodedBits, DecodedBitsBatch
from .convolutional import Convolutional
from .errors import CorrigoError, MisuseError, OutOfMemoryError, UncorrectableError
from .field import Field
from .framing import Framing
from .golay import Golay
from .linear import LinearCode
from .list_decoding import Candidate, ListDecoder, y_roots
from .permutation import BinaryImage, Coverage, Pasquier, PermutationDecoder, Repaired, share
from .receiver import ReceivedFrame, Receiver
from .rm import HardDecision, MappedReedMuller, RankedDecision, ReedMuller, SoftDecision
from .rs import Decoded, DecodedBatch, DecodedData, DecodedSplit, ReedSolomon, standards
from .soft import SoftCandidate, SoftDecoded, SoftDecodedFrame, SoftDecoder
from .transform import hadamard

__version__ = _text(_lib.corrigo_version())
__all__ = [
    "BCH",
    "BinaryImage",
    "Candidate",
    "Convolutional",
    "CorrigoError",
    "Coverage",
    "Decoded",
    "DecodedBatch",
    "DecodedBits",
    "DecodedBitsBatch",
    "DecodedData",
    "DecodedSplit",
    "Field",
    "Framing",
    "Golay",
    "HardDecision",
    "LinearCode",
    "ListDecoder",
    "MappedReedMuller",
    "MisuseError",
    "OutOfMemoryError",
    "Pasquier",
    "PermutationDecoder",
    "RankedDecision",
    "ReceivedFrame",
    "Receiver",
    "ReedMuller",
    "ReedSolomon",
    "Repaired",
    "SoftCandidate",
    "SoftDecision",
    "SoftDecoded",
    "SoftDecodedFrame",
    "SoftDecoder",
    "UncorrectableError",
    "backend",
    "hadamard",
    "radius",
    "share",
    "standards",
    "y_roots",
]


def backend() -> str:
    """The back end in use: "avx512", "gfni", "avx2", "ssse3" or "portable"."""
    return _text(_lib.corrigo_backend())
