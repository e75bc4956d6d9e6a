"""Every size of the barcodes, against their encoders."""

import pickle
import re
import shutil
import subprocess

import numpy as np
import pytest
from corrigo import Field, Framing, ReedSolomon
from peers import require
from segno import consts, encoder


def zint(*options):
    command = [require(shutil.which("zint"), "zint"), *options, "--verbose", "--dump"]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def numbers(label, text, base=10):
    return [int(x, base) for x in re.search(rf"{label}[^:\n]*: (.*)", text)[1].split()]


def check(framing, data, frame):
    assert framing.encode(data).tolist() == list(frame)
    damaged = np.array(frame)
    damaged[[0, -1]] ^= 1
    result = framing.decode(damaged)
    assert result.data.tolist() == list(data) and result.positions.tolist() == [0, len(frame) - 1]


@pytest.mark.parametrize("level", "LMQH")
def test_qr(level):
    for version in range(1, 41):
        framing, buffer = Framing.standard(f"qr-{version}-{level}"), encoder.Buffer()
        data = np.random.default_rng(version).bytes(framing.data_length)
        buffer.extend(np.unpackbits(np.frombuffer(data, np.uint8)).tolist())
        bits = encoder.make_final_message(version, consts.ERROR_MAPPING[level], buffer).getbits()
        check(framing, data, np.packbits(np.array(bits)[: len(bits) // 8 * 8]).tolist())


def test_data_matrix():
    squares = [*range(10, 27, 2), *range(32, 53, 4), *range(64, 105, 8), 120, 132, 144]
    sizes = [f"{side}x{side}" for side in squares] + ["8x18", "8x32", "12x26", "12x36", "16x36", "16x48"]
    for number, size in enumerate(sizes, 1):
        text = zint("-b", "DATAMATRIX", f"--vers={number}", "-d", "1")
        data = numbers("Data ", text) + numbers("Pads ", text)
        framing, frame = Framing.standard(f"datamatrix-{size}"), data + numbers("ECC ", text)
        # At the largest size, zint 2.11 prints nine tenths of the parity.
        check(framing, data, frame + framing.encode(data)[len(frame) :].tolist() * (size == "144x144"))


def test_the_two_readings_of_the_largest_data_matrix_differ_by_a_turn_of_the_parity():
    data = np.random.default_rng(1).bytes(1558)
    usual, iso = (Framing.standard(f"datamatrix-144x144{end}").encode(data)[1558:] for end in ("", "-iso"))
    assert (usual.reshape(62, 10) == np.roll(iso.reshape(62, 10), 2, axis=1)).all()


@pytest.mark.parametrize(("name", "mode", "end"), [("standard", 4, 104), ("enhanced", 5, 88)])
def test_maxicode(name, mode, end):
    frame = numbers(
        "Codewords", zint("-b", "MAXICODE", f"--mode={mode}", "-d", "A message that runs past the primary")
    )
    check(Framing.standard(f"maxicode-{name}"), frame[:10] + frame[20:end], frame)


def test_han_xin_has_words_with_different_parity():
    text = zint("-b", "HANXIN", "--vers=7", "--secure=3", "-d", "1234567" * 14)
    words, code = numbers("Fullstream", text, 16), ReedSolomon.standard("hanxin", 255, 200)
    frame = [symbol for start in range(13) for symbol in words[start::13]]
    check(Framing(code, [26, 28], [22, 24], arrangement="picket-fence"), words[:26] + words[48:76], frame)


def test_packed_symbols_are_bytes():
    code, message = ReedSolomon.standard("kp4"), np.arange(514)
    framing = Framing(code, packed="msb-first")
    data, frame = (
        np.packbits(x[:, None] >> np.arange(9, -1, -1) & 1) for x in (message, code.encode(message))
    )
    assert (framing.dtype, Framing(code).dtype) == (np.uint8, np.uint16)
    check(framing, data.tolist(), frame.tolist())


def test_a_code_that_pads_after_its_data_is_not_the_cyclic_one():
    vdl2, cyclic = ReedSolomon.standard("vdl2"), ReedSolomon.cyclic(Field.binary(8, 0x187), 255, 249, 120)
    assert bytes(Framing(vdl2, [70]).encode(range(1, 71))[70:]).hex() == "7a6ea433f8de"
    assert vdl2 != cyclic and vdl2 == pickle.loads(pickle.dumps(vdl2))
