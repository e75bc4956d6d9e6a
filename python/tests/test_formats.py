"""Other ways to write bits and spectra."""

import numpy as np
import pytest
from corrigo import MappedReedMuller, MisuseError, ReedMuller, ReedSolomon, SoftDecoder, hadamard


def test_bit_conventions():
    header = bytes.fromhex("719d83c953422dfa")
    assert MappedReedMuller.dvb_s2x().with_format("msb-first").decode(header) == (0, 0)
    code = ReedMuller(5).with_format("unpacked", "unsigned")
    bits = code.encode([43, 7])
    assert bits.shape == (2, 32) and code.decode(bits).messages.tolist() == [43, 7]
    assert (
        code.decode_soft(255 * bits).messages.tolist() == [43, 7]
        and code.best(bytes(200 * bits[0]), 1)[0] == 43
    )
    assert code.with_format(soft="positive-one").decode_soft(bits - 0.5).messages.tolist() == [43, 7]
    with pytest.raises(MisuseError, match="holds -1"):
        code.decode_soft([-1] * 32)


def test_the_soft_decoder_takes_unsigned_bits():
    code = ReedSolomon.standard("qr", 20, 10)
    word = code.encode(b"0123456789")
    values = 255 * np.unpackbits(word, bitorder="little")
    values[:56:8] = np.where(values[:56:8], 120, 135)
    assert (SoftDecoder(code).with_format("lsb-first", "unsigned").decode(values).word == word).all()


def test_matlab_s_example_and_back():
    signal, options = [19, -1, 11, -9, -7, 13, -15, 5], {"order": "sequency", "norm": "forward"}
    assert hadamard(signal, **options).tolist() == [2, 3, 0, 4, 0, 0, 10, 0]
    assert hadamard([2, 3, 0, 4, 0, 0, 10, 0], **options, inverse=True).tolist() == signal
    with pytest.raises(MisuseError, match="rounded"):
        hadamard([2**53 + 1, 0], inverse=True)


@pytest.mark.parametrize("dtype", [np.complex64, np.complex128])
def test_complex_input_along_any_axis(dtype):
    rng, matrix = np.random.default_rng(3), np.kron([[1, 1], [1, -1]], [[1, 1], [1, -1]])
    values = (rng.normal(size=(3, 4, 5)) + 1j * rng.normal(size=(3, 4, 5))).astype(dtype)
    spectrum = hadamard(values, axis=1, norm="ortho")
    assert spectrum.dtype == dtype and np.allclose(spectrum, matrix @ values / 2, atol=1e-5)
    with pytest.raises(MisuseError, match="axis is 3"):
        hadamard(values, axis=3)
