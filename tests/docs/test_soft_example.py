"""The example that takes a file of soft symbols to frames."""

import os
import re
import subprocess
from pathlib import Path

import corrigo
import numpy as np
import pytest
from downlink import transmit
from pages import ROOT

RNG = np.random.default_rng(1)
DATA = RNG.integers(0, 256, (8, 223), np.uint8)
CLEAN = transmit(DATA)
NOISY = CLEAN + 0.4 * RNG.normal(size=CLEAN.shape)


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
    [(TEXT, ""), (TEXT, "-b"), (TEXT, "-b -m none -v none -x"), ((CLEAN < 0).data, "-b")],
    ids=["text", "text as int8", "text as bare words", "bits as bytes"],
)
def test_what_is_not_soft_symbols_gives_no_frame(soft, content, options):
    status, said, data = soft(content, *options.split(), "-e", "1")
    assert (status, data) == (1, b"") and "0 frames, soft decoding 0" in said and "one sign" in said


def test_options_may_be_joined(soft):
    values = np.clip(-40 * NOISY, -127, 127).astype(np.int8).data
    assert soft(values, "-bie1", "-cccsds-223-dual")[2] == DATA.tobytes()


def test_the_input_is_not_emptied(soft):
    values = bytes(NOISY.astype(np.float32).data)
    status, said, left = soft(values, output="./values")
    assert (status, left) == (1, values) and "the output is the input" in said


def test_frames_are_listed_by_position(soft):
    values = NOISY.astype(np.float32)
    values[4144 : 3 * 4144] = 0
    status, said, data = soft(values.data)
    assert (status, data) == (0, DATA[[0, *range(3, 8)]].tobytes())
    assert re.findall(r"frame at value (\d+): hard", said)[:2] == ["0", str(3 * 4144)]


@pytest.mark.parametrize(
    ("dtype", "scale", "option"),
    [
        ("float64", 1, "-t float64"),
        ("int16", 100, "-t int16"),
        ("int16", 9000, "-t int16"),
        ("int8", 20, "-b"),
    ],
)
def test_each_type_is_read_and_a_wrong_one_points_to_the_option(soft, dtype, scale, option):
    content = (scale * NOISY).astype(dtype).data
    _, said, data = soft(content, "-e", "1")
    assert "-t" in said and data == b""
    assert soft(content, *option.split())[2] == DATA.tobytes()


def test_a_polarity_that_nothing_tells_is_mentioned(soft):
    inverted = (-transmit(DATA, inner=None, marker=None, randomiser=None)).astype(np.float32).data
    bare = ["-v", "none", "-m", "none", "-x"]
    _, said, data = soft(inverted, *bare)
    assert data == (~DATA).tobytes() and "inverted, pass -i" in said
    assert soft(inverted, *bare, "-i")[2] == DATA.tobytes()


@pytest.mark.parametrize("inner", ["ccsds-3/4", "none"])
def test_every_option_is_taken(soft, inner):
    outer = corrigo.ReedSolomon.standard("dvb", 56, 40)
    code = None if inner == "none" else corrigo.Convolutional.standard(inner)
    values = transmit(DATA[:, :80], outer, 2, code, bytes.fromhex("930b51de"), None, nrz_m=True)
    options = f"-c dvb -n 56 -k 40 -d 2 -v {inner} -m 0x930B51de -x -z -e 2 -r 1e-3 -b -i"
    status, said, data = soft(values.astype(np.int8).data, *options.split())
    assert (status, data) == (0, DATA[:, :80].tobytes()) and "polarity" not in said


@pytest.mark.parametrize("marker", ["1acffc1", "1acffc1g", "0x", "00" * 33])
def test_a_bad_marker_is_named(soft, marker):
    status, said, _ = soft(b"", "-m", marker, output="values")
    assert status == 1 and "bytes in hexadecimal" in said


@pytest.mark.skipif(
    "CORRIGO_VECTORS" not in os.environ, reason="set CORRIGO_VECTORS for the Meteor recording"
)
def test_the_recording_gives_both_counts(soft):
    recording = (Path(os.environ["CORRIGO_VECTORS"]) / "meteor.s8").read_bytes()
    _, said, data = soft(recording, "-c", "ccsds-223-conventional", "-d", "4", "-v", "dvb-s", "-b")
    hard, total = map(int, re.search(r"recovered (\d+) frames, soft decoding (\d+)", said).groups())
    assert 40 <= hard <= 46 and total >= 60 and len(data) == 892 * total
