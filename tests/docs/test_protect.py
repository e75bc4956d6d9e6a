"""The example that protects files."""

import random
import subprocess

import pytest
import reedsolo
from pages import ROOT


def protect(*arguments, data=b""):
    return subprocess.run([ROOT / "target/c/c-examples/protect", *arguments], input=data, capture_output=True)


@pytest.mark.parametrize("length", [0, 1, 223, 1024 * 223, 1024 * 223 + 1, 700_001])
def test_a_pipe_survives_damage(length):
    data = random.Random(length).randbytes(length)
    stream = bytearray(protect("encode", data=data).stdout)
    assert stream[:2550] == reedsolo.RSCodec(32).encode(data[:2230])
    stream[::17] = bytes(len(stream[::17]))
    done = protect("repair", data=stream)
    assert (done.returncode, done.stdout) == (0, data) and b"0 words beyond" in done.stderr


def test_failures_are_reported_and_lose_nothing_else(tmp_path):
    plain, coded = tmp_path / "plain", tmp_path / "coded"
    plain.write_bytes(bytes(1000))
    assert protect("encode", plain, coded).returncode == 0
    stream = coded.read_bytes()
    done = protect("repair", data=stream[:255] + b"x" * 40 + stream[295:])
    assert (done.returncode, done.stdout) == (
        1,
        bytes(223) + b"x" * 40 + bytes(737),
    ) and b"byte 223" in done.stderr
    done = protect("repair", data=stream[:530])
    assert (done.returncode, done.stdout) == (2, bytes(446)) and b"cut short" in done.stderr
    for arguments in [(plain, plain), (tmp_path / "absent",), (tmp_path,), (plain, "/dev/full")]:
        assert protect("encode", *arguments).returncode == 2
    assert plain.read_bytes() == bytes(1000)


def test_damage_that_decodes_is_reported():
    data = random.Random(1).randbytes(300_000)
    stream = protect("encode", data=data).stdout
    done = protect("repair", data=stream[:-99] + b"x" + stream[-98:])
    assert (done.returncode, done.stdout) == (0, data) and b"warning" not in done.stderr

    done = protect("repair", data=bytes(4096) + stream[4096:])
    assert done.returncode == 0 and b"16 all-zero words" in done.stderr
    assert b"from byte 0 on is all zeros for 16 words" in done.stderr

    for slipped in (stream[:25600] + stream[25601:], stream[:25600] + b"abc" + stream[25600:]):
        done = protect("repair", data=slipped)
        assert done.returncode == 1 and b"lost or added near byte 22523" in done.stderr
    assert b"links with scattered errors" in protect().stderr
