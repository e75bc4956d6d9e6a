"""Frames as they are sent: barcodes, radiosondes, packed symbols."""

from typing import Any, Literal

import numpy as np

from ._arrays import Array, Data, batch_shape, indices, integers, suffix
from ._call import Handle, call, flag, handle, sized
from ._native import lib
from .rs import DecodedData, Order, ReedSolomon, RsMethod, decode_data

Arrangement = Literal["interleaved", "rotating", "parity-by-word", "by-word", "picket-fence"]
_ARRANGEMENTS = {
    "interleaved": 0,
    "rotating": lib.CORRIGO_FRAME_ROTATING,
    "parity-by-word": lib.CORRIGO_FRAME_PARITY_BY_WORD,
    "by-word": lib.CORRIGO_FRAME_BY_WORD,
    "picket-fence": lib.CORRIGO_FRAME_PICKET_FENCE,
}
_ORDERS = {"highest-first": 0, "lowest-first": lib.CORRIGO_FRAME_LOWEST_FIRST}
_PACKINGS = {"msb-first": lib.CORRIGO_FRAME_PACKED_MSB_FIRST, "lsb-first": lib.CORRIGO_FRAME_PACKED_LSB_FIRST}


class Framing(Handle):
    """The words of a frame of a fixed size, and where their symbols stand in it."""

    _kind = "framing"

    def __init__(
        self,
        code: ReedSolomon,
        data_lengths: Data | None = None,
        parity_lengths: Data | None = None,
        *,
        arrangement: Arrangement = "interleaved",
        order: Order = "highest-first",
        packed: Literal["msb-first", "lsb-first"] | None = None,
        dealt: bool = False,
        padded_after: bool = False,
        punctured: bool = False,
    ) -> None:
        """A word of `code` for each of `data_lengths`, or else one whole word.

        Each takes the next run of the data, unless that is `dealt` a symbol at a time. A short word's
        unsent zeros come first, unless it is `padded_after` its data. A word with less parity has fewer
        roots, unless it is `punctured`. With `packed`, data and frames are bytes of symbols end to end.
        """
        code = handle("code", code, ReedSolomon)
        data = integers("data_lengths", [code.k] if data_lengths is None else data_lengths, np.uint32, ndim=1)
        parity = (
            None if parity_lengths is None else integers("parity_lengths", parity_lengths, np.uint32, ndim=1)
        )
        if parity is not None:
            batch_shape("parity_lengths", parity, data.size)
        options = [
            flag("arrangement", arrangement, _ARRANGEMENTS),
            flag("order", order, _ORDERS),
            0 if packed is None else flag("packed", packed, _PACKINGS),
            bool(dealt) * lib.CORRIGO_FRAME_DEALT,
            bool(padded_after) * lib.CORRIGO_FRAME_PADDED_AFTER,
            bool(punctured) * lib.CORRIGO_FRAME_PUNCTURED,
        ]
        self._open("new", code, data, parity, data.size, sum(options))

    @classmethod
    def standard(cls, name: str) -> "Framing":
        """A frame such as "qr-5-q", "datamatrix-52x52" or "rs41". An unknown name gets the known ones."""
        return cls._made("new_standard", name.replace("\0", "\\0").encode().lower())

    @property
    def words(self) -> int:
        return self._get("words")

    @property
    def data_length(self) -> int:
        """In symbols, or in bytes if they are packed."""
        return self._get("data_len")

    @property
    def frame_length(self) -> int:
        return self._get("frame_len")

    @property
    def dtype(self) -> np.dtype[Any]:
        return np.dtype(f"u{self._get('element_size')}")

    def encode(self, data: Data) -> Array:
        """The frame that carries `data`."""
        frame = np.empty(self.frame_length, self.dtype)
        call(
            f"framing_encode_{suffix(frame)}", self, *sized(integers("data", data, self.dtype, ndim=1), frame)
        )
        return frame

    def decode(self, frame: Data, erasures: Data = (), *, method: RsMethod = "auto") -> DecodedData:
        """Repairs a frame. `erasures` count its symbols. An uncorrectable word raises nothing."""
        received = integers("frame", frame, self.dtype, ndim=1)
        return decode_data(
            "framing_decode",
            self,
            method,
            received,
            indices("erasures", erasures),
            self.data_length,
            self.words,
        )

    def __repr__(self) -> str:
        return f"<Framing of {self.data_length} in {self.frame_length}>"
