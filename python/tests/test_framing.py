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


def modules(text):
    """The rows of the symbol that zint dumps, as bits. They are the last lines, and are in hexadecimal."""
    rows = re.search(r"(?m)(^[0-9A-F]{2}( [0-9A-F]{1,2})*\n)+\Z", text)[0].replace(" ", "").split()
    return ["".join(f"{int(digit, 16):04b}" for digit in row) for row in rows]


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


MICRO_QR = ["m1", "m2-l", "m2-m", "m3-l", "m3-m", "m4-l", "m4-m", "m4-q"]


@pytest.mark.parametrize("size", MICRO_QR)
def test_micro_qr(size):
    version, level = int(size[1]), " lmq".index(size[3:] or "l")
    rows = modules(zint("-b", "MICROQR", f"--vers={version}", f"--secure={level}", "--mask=0", "-d", "31415"))
    side, bits = len(rows), []
    # Up and down pairs of columns from the right, round the finder. Mask 0 inverts the even rows.
    for turn, right in enumerate(range(side - 1, 0, -2)):
        for y in range(1, side)[:: 1 if turn % 2 else -1]:
            bits += [int(rows[y][x]) ^ (y % 2 == 0) for x in (right, right - 1) if max(x, y) > 8]
    framing = Framing.standard(f"microqr-{size}")
    if version % 2:
        # The last data byte's low half is not sent.
        half = 8 * framing.data_length - 4
        bits[half:half] = [0] * 4
    frame = np.packbits(bits).tolist()
    assert framing.encode(frame[: framing.data_length]).tolist() == frame
    assert framing.decode([frame[0] ^ 1, *frame[1:]]).positions.tolist() == [0]


@pytest.mark.parametrize("secure", [2, 4])
def test_rmqr(secure):
    for number in range(1, 33):
        text = zint("-b", "RMQR", f"--vers={number}", f"--secure={secure}", "-d", "31415")
        size = re.search(r"Selected version: \d+ = (\S+)", text)[1]
        data, frame = (
            [int(x, 16) for x in re.search(rf"{label}:\s+(.*)", text)[1].split()]
            for label in ("Resulting codewords", "Data Stream")
        )
        check(Framing.standard(f"rmqr-{size}"), data, frame)


@pytest.fixture(scope="module")
def pdf417_patterns():
    """The codeword of each 17 modules, learnt from symbols whose codewords zint prints."""
    patterns, rng = {}, np.random.default_rng(1)
    while len(patterns) < 3 * 929:
        data = "".join(map(str, rng.integers(0, 10, 100)))
        text = zint("-b", "PDF417", "--cols=10", "--secure=8", "-d", data)
        codewords = map(int, re.search(r"Complete CW string.*\n(.*)", text)[1].split())
        # A start pattern and a row indicator come first.
        drawn = (row[17 * i : 17 * i + 17] for row in modules(text) for i in range(2, 12))
        patterns.update(zip(drawn, codewords, strict=True))
    return patterns


@pytest.mark.parametrize(("serial", "parity"), [("A12", 4), ("ABCDEFGHIJKL", 5), ("ABCDEFGHIJKLMNOPQR", 6)])
def test_gs1_cc_a(serial, parity, pdf417_patterns):
    text = zint("-b", "GS1_128_CC", "--mode=1", "--primary=[01]12345678901231", "-d", f"[21]{serial}")
    # zint prints no codewords for it. A row has two pairs of them, each after 10 modules of address.
    rows = [row.lstrip("0") for row in modules(text)[:-2]]
    word = [pdf417_patterns[row[start : start + 17]] for row in rows for start in (10, 27, 54, 71)]
    code = ReedSolomon.standard("micropdf417", len(word), len(word) - parity)
    assert len(rows) == parity - 1
    check(Framing(code), word[:-parity], word)


def test_data_matrix():
    squares = [*range(10, 27, 2), *range(32, 53, 4), *range(64, 105, 8), 120, 132, 144]
    sizes = [f"{side}x{side}" for side in squares] + ["8x18", "8x32", "12x26", "12x36", "16x36", "16x48"]
    dmre = {8: [48, 64, 80, 96, 120, 144], 12: [64, 88], 16: [64], 20: [36, 44, 64], 22: [48], 24: [48, 64]}
    sizes += [f"{rows}x{columns}" for rows, widths in dmre.items() for columns in widths]
    sizes += ["26x40", "26x48", "26x64"]
    for number, size in enumerate(sizes, 1):
        text = zint("-b", "DATAMATRIX", f"--vers={number}", "-d", "1")
        rows = modules(text)
        assert size == f"{len(rows)}x{len(rows[-1].rstrip('0'))}"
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


@pytest.mark.parametrize(("text", "k"), [("1100000000000XY11", 16), ("11210012341234567AB19XY1A", 19)])
def test_mailmark(text, k):
    word = numbers("Codewords", zint("-b", "MAILMARK", "-d", text))
    check(Framing(ReedSolomon.standard("mailmark", len(word), k)), word[:k], word)


@pytest.mark.parametrize("text", ["39987520", "3998752012345678", "39987520123456789012345"])
def test_australia_post(text):
    top, _, bottom = modules(zint("-b", "AUSPOST", "-d", text))
    # A bar is a digit in base 4, three make a symbol, and two more stand at each end.
    bars = [["11", "10", "01", "00"].index(up + down) for up, down in zip(top[::2], bottom[::2], strict=True)]
    word = [16 * bars[i] + 4 * bars[i + 1] + bars[i + 2] for i in range(2, len(bars) - 4, 3)]
    check(Framing(ReedSolomon.standard("auspost", len(word), len(word) - 4)), word[:-4], word)


@pytest.mark.parametrize("text", ["1234", "DotCode in GF(113)"])
def test_dotcode(text):
    printed = zint("-b", "DOTCODE", "-d", text)
    bracketed = printed.replace("[", "").replace("]", "")
    data = [int(re.search(r"Applying mask (\d)", printed)[1]) % 4, *numbers("Masked codewords", bracketed)]
    word = data + numbers("Masked ECCs", bracketed)
    check(Framing(ReedSolomon.standard("dotcode", len(word), len(data))), data, word)
