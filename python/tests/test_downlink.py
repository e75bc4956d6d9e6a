"""Convolutional codes and the receiver."""

import copy
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from corrigo import Convolutional, MisuseError, Receiver, ReedSolomon
from downlink import MARKER, OUTER, transmit

DATA = np.random.default_rng(1).integers(256, size=(5, 223), dtype=np.uint8)


def received(receiver, values):
    return [bytes(frame.data) for frame in receiver.feed(values) + receiver.flush()]


@pytest.mark.parametrize("ending", ["terminated", "truncated", "tail-biting"])
@pytest.mark.parametrize("name", ["ccsds", "DVB-S-7/8", "lte"])
def test_blocks_in_every_form(name, ending):
    code = Convolutional.standard(name, ending)
    coded = code.encode(b"a block of text")
    signs = 1 - 2 * np.unpackbits(coded)[: code.coded_bits(120)].astype(int)
    assert bytes(code.decode(coded)) == b"a block of text"
    for values in (signs, signs.tolist(), 0.3 * signs, signs.astype(np.int8).tobytes()):
        assert bytes(code.decode_soft(values)) == b"a block of text"
    other = code.with_format("unpacked", "unsigned")
    bits = [1, 0, 1, 1, 0, 0, 1, 0, 1, 1, 1]
    assert (
        other.decode_soft(255 * other.encode(bits)).tolist()
        == other.decode(other.encode(bits)).tolist()
        == bits
    )


def test_the_known_answers():
    assert bytes(Convolutional(7, [0x4F, -0x6D]).encode(MARKER)).hex() == "56081c971aa73d3e4220"
    assert (
        bytes(Convolutional(7, [0x4F, 0x6D], ending="tail-biting").encode(MARKER)).hex() == "142d49c24ff2686b"
    )


CODE = Convolutional(3, [7, 5])


@pytest.mark.parametrize(
    ("misuse", "words"),
    [
        (lambda: Convolutional(7, [171, 133]), "octal"),
        (lambda: Convolutional(3, [3, 5]), "catastrophic"),
        (lambda: Convolutional(3, [7, 5], []), "sends no bit"),
        (lambda: Convolutional.standard("voyager"), "ccsds-7/8"),
        (lambda: CODE.encode(b"ab", 17), "must have length 3"),
        (lambda: CODE.decode_soft([1.0] * 7), "no block"),
        (lambda: CODE.decode_soft([1.0] * 8, 2**40), "must have length"),
        (lambda: CODE.decode_soft([1.0, np.nan] * 4), "NaN at position 1"),
        (lambda: CODE.decode_soft(np.ones((4, 2))), "1-D"),
        (lambda: Receiver(OUTER, 0), "depth is 0"),
        (lambda: Receiver(OUTER, inner=OUTER), "must be a Convolutional"),
        (lambda: Receiver(OUTER, marker=0x1ACFFC1D), "fromhex"),
        (lambda: Receiver(ReedSolomon.standard("kp4")), r"GF\(256\)"),
        (lambda: Receiver(OUTER).feed(np.ones(8, np.uint8)), "signed"),
    ],
)
def test_misuse_names_its_cause(misuse, words):
    with pytest.raises(MisuseError, match=words):
        misuse()


def test_values_from_0_to_255_in_a_list_get_a_warning():
    with pytest.warns(UserWarning, match="unsigned"):
        CODE.decode_soft([0, 255] * 100)


def test_the_defaults_are_those_of_ccsds():
    receiver = Receiver(OUTER)
    frames = receiver.feed(np.zeros(7)) + receiver.feed(transmit(DATA)) + receiver.feed([]) + receiver.flush()
    assert [frame.position for frame in frames] == [7 + 4144 * i for i in range(5)]
    assert (np.array([frame.data for frame in frames]) == DATA).all()
    assert all(frame.recovery == "hard" and 0 < frame.risk < 1e-12 for frame in frames)


@pytest.mark.parametrize(
    "parts",
    [
        {"inner": None},
        {"inner": Convolutional(9, [0x1AF, 0x11D]), "nrz_m": True},
        {"marker": None, "randomiser": None},
        {"marker": b"marker", "randomiser": bytes(range(7, 99))},
    ],
)
def test_each_part_can_be_changed_or_left_out(parts):
    assert received(Receiver(OUTER, **parts), transmit(DATA, **parts)) == list(map(bytes, DATA))


def test_unsigned_values():
    values = (128 - 90 * transmit(DATA)).astype(np.uint8)
    assert received(Receiver(OUTER, soft="unsigned"), values.tobytes()) == list(map(bytes, DATA))


def test_a_refused_piece_changes_nothing():
    receiver, values = Receiver(OUTER), transmit(DATA)
    frames = receiver.feed(values[:6000])
    with pytest.raises(MisuseError, match="inf at position 300000"):
        receiver.feed(np.append(np.ones(300_000), np.inf))
    assert [bytes(frame.data) for frame in frames] + received(receiver, values[6000:]) == list(
        map(bytes, DATA)
    )


def test_threads_take_turns_and_copies_are_refused():
    receiver = Receiver(OUTER)
    with ThreadPoolExecutor(4) as pool:
        frames = sum(pool.map(receiver.feed, [transmit(DATA)] * 16), [])
    assert len(frames + receiver.flush()) == 80
    with pytest.raises(TypeError, match="state"):
        copy.copy(receiver)
