"""The example that decodes a file of soft bits."""

import subprocess

import corrigo
import numpy as np
import pytest
from pages import ROOT

RNG = np.random.default_rng(1)
DATA = RNG.integers(0, 256, (8, 223), np.uint8)
BITS = np.unpackbits(corrigo.ReedSolomon.standard("ccsds-223-dual").encode(DATA), axis=1)
CLEAN = 1.0 - 2.0 * BITS
NOISY = CLEAN + 0.3 * RNG.normal(size=BITS.shape)


@pytest.fixture
def soft(tmp_path):
    def run(content, *options, output="data"):
        (tmp_path / "values").write_bytes(bytes(content))
        command = [ROOT / "target/c/c-examples/soft_example", *options, "-o", output, "values"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        return done.returncode, done.stdout + done.stderr, (tmp_path / output).read_bytes()

    return run


TEXT = (ROOT / "LICENSE-APACHE").read_bytes() * 3


@pytest.mark.parametrize(
    ("content", "options"),
    [(TEXT, ""), (TEXT, "-b"), (TEXT, "-i"), (BITS.astype(np.float32).data, ""), (BITS.data, "-b")],
    ids=["text", "text as int8", "text inverted", "bits as floats", "bits as bytes"],
)
def test_what_is_not_soft_bits_gives_no_frame(soft, content, options):
    _, said, data = soft(content, *options.split(), "-e", "1")
    assert "hard decoding recovered 0, soft decoding 0" in said and "one sign" in said and data == b""


def test_zero_frames_need_the_guard_off(soft):
    zeros = (NOISY * CLEAN).astype(np.float32).data
    assert "need -u" in soft(zeros)[1]
    assert soft(zeros, "-u")[2] == bytes(DATA.size)


def test_options_may_be_joined(soft):
    values = np.clip(-40 * NOISY, -127, 127).astype(np.int8).data
    assert soft(values, "-bie1", "-cccsds-223-dual")[2] == DATA.tobytes()


def test_the_input_is_not_emptied(soft):
    values = bytes(NOISY.astype(np.float32).data)
    status, said, left = soft(values, output="./values")
    assert (status, left) == (1, values) and "the output is the input" in said


def test_lost_frames_are_named(soft):
    values = NOISY.astype(np.float32)
    values[[1, 4, 5, 7]] = np.random.default_rng(2).normal(size=(4, 2040))
    status, said, data = soft(values.data)
    assert (status, data) == (0, DATA[[0, 2, 3, 6]].tobytes())
    assert all(lost in said for lost in ["frame 2 is lost", "frames 5 to 6 are lost", "frame 8 is lost"])


@pytest.mark.parametrize("values", [NOISY, CLEAN], ids=["noisy", "clean"])
@pytest.mark.parametrize(
    ("dtype", "scale", "option"),
    [
        ("float64", 1, "-t float64"),
        ("int16", 100, "-t int16"),
        ("int16", 12000, "-t int16"),
        ("int8", 20, "-b"),
        ("int8", 50, "-b"),
    ],
)
def test_each_type_is_read_and_a_wrong_one_points_to_the_option(soft, values, dtype, scale, option):
    content = (scale * values).astype(dtype).data
    _, said, data = soft(content, "-e", "1")
    assert "-t" in said and data == b""
    assert soft(content, *option.split())[2] == DATA.tobytes()


def test_a_polarity_that_the_code_cannot_tell_is_mentioned(soft):
    inverted = (-NOISY).astype(np.float32).data
    _, said, data = soft(inverted)
    assert data == (~DATA).tobytes() and "inverted, pass -i" in said
    assert soft(inverted, "-i")[2] == DATA.tobytes()


def test_every_option_is_taken(soft):
    code = corrigo.ReedSolomon.standard("dvb", 56, 40)
    frame = code.encode_frame(DATA[0, :80], 2)
    values = (np.unpackbits(frame).astype(np.int8) * 2 - 1).data
    options = "-c dvb -n 56 -k 40 -d 2 -e 2 -r 1e-3 -b -i"
    status, said, data = soft(values, *options.split())
    assert (status, data) == (0, DATA[0, :80].tobytes()) and "polarity" not in said
