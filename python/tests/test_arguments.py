"""What callers pass: every form gives the same result, or an error that names the cause."""

import array
import mmap
import pickle
import sys
import threading
import tracemalloc

import corrigo
import numpy as np
import pytest
from corrigo import Field, MisuseError, ReedMuller, ReedSolomon

CODE = ReedSolomon.standard("qr", 9, 5)
SENT = CODE.encode(b"hello")
RM = ReedMuller(3)


def unaligned(word):
    return np.frombuffer(b"\0" + word.astype(np.uint16).tobytes(), np.uint16, offset=1)


FORMS = [bytes, bytearray, lambda word: memoryview(bytes(word)), np.ndarray.tolist, unaligned]
FORMS += [
    lambda word: np.repeat(word, 3)[::3],
    lambda word: word[::-1].copy()[::-1],
    lambda word: array.array("H", word.tolist()),
]
FORMS += [lambda word, dtype=dtype: word.astype(dtype) for dtype in ("u1", "i2", ">u2", "i8", "u8")]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_is_decoded_and_left_as_it_was(form):
    damaged = SENT ^ np.eye(9, dtype=np.uint8)[2]
    given = form(damaged)
    word, positions = CODE.decode(given)
    assert bytes(word) == bytes(SENT) and positions.tolist() == [2]
    assert list(given) == damaged.tolist()


def test_batches_of_any_layout():
    words = np.asfortranarray(np.tile(SENT, (2, 3, 1)))
    words[1, 2, :3] ^= 7
    words[0, 1, 0] = 0
    repaired, results = CODE.decode_batch(words)
    assert results.tolist() == [[0, 1, 0], [0, 0, -1]]
    assert (repaired[0] == SENT).all() and (repaired[1] == words[1]).all() and words[0, 1, 0] == 0
    own = np.ascontiguousarray(words)
    assert CODE.decode_batch(own, in_place=True).words is own and (own == repaired).all()
    assert CODE.decode_batch(np.empty((0, 9), int)).results.shape == (0,)


@pytest.mark.parametrize("count", [1, 3, 200])
@pytest.mark.parametrize("m", [4, 8, 10])
def test_each_word_of_a_batch_has_its_own_erasures(m, count):
    code = corrigo.ReedSolomon.cyclic(corrigo.Field.binary(m, {4: 0x13, 8: 0x11D, 10: 0x409}[m]), 15, 11)
    rng = np.random.default_rng(m)
    sent = code.encode(rng.integers(2**m, size=(count, 11)))
    mask = np.asfortranarray(rng.random(sent.shape).argsort(axis=1) < 4)
    mask[-1, :5] = count > 1
    mask[-1, 5:] = False
    received = sent ^ mask
    repaired, results = code.decode_batch(received, erasures=mask)
    assert results.tolist() == [4] * (count - 1) + [-1 if count > 1 else 0]
    assert (repaired[:-1] == sent[:-1]).all() and (repaired[-1] == received[-1]).all()
    if m <= 8 and count > 1:
        for shaped in (mask, mask.ravel(), mask.tolist()):
            assert (code.decode_batch(received.tobytes(), shaped).words == repaired).all()


@pytest.mark.parametrize(
    ("misuse", "words"),
    [
        (lambda: CODE.decode_batch(np.tile(SENT, (2, 1)), erasures=[0, 3]), "boolean mask"),
        (lambda: CODE.decode_batch(np.tile(SENT, (2, 1)), erasures=np.zeros((9, 2), bool)), "shape"),
        (lambda: CODE.encode([1, 2, 3, 4, 256]), "holds 256"),
        (lambda: CODE.encode(np.full(5, -1, np.int8)), "holds -1"),
        (lambda: CODE.encode([1, 2, 3, 4, 2**70]), f"holds {2**70}"),
        (lambda: CODE.encode([1, 2, 3, 4, 5.5]), "not float64"),
        (lambda: CODE.encode("hello"), r"is a str.*\.encode\(\)"),
        (lambda: CODE.encode([b"hello", b"world"]), "list of bytes"),
        (lambda: CODE.encode([[1] * 5, [1] * 4]), "different lengths"),
        (lambda: CODE.encode(b"hello, world"), "length 5: encode_stream"),
        (lambda: CODE.encode_systematic(b"hi"), "length 5: encode_stream"),
        (lambda: CODE.decode(SENT[1:]), "shortened=True"),
        (lambda: CODE.decode(np.tile(SENT, 2)), "decode_batch"),
        (lambda: CODE.decode(np.ma.masked_equal(SENT, SENT[0])), "masked.*erasures"),
        (lambda: RM.decode_soft(np.ones(8, complex)), r"complex.*\.real"),
        (lambda: RM.decode_soft(b"\xaa"), "packed bits go to decode"),
        (lambda: RM.decode_soft(RM.encode(1)), "packed bits go to decode"),
        (lambda: RM.decode([0, 1] * 4), "packbits"),
        (lambda: RM.decode([0.5, -1] * 4), "decode_soft"),
        (lambda: RM.decode_soft([1e-30] + [-1e-60] * 7), "-1e-60"),
        (lambda: CODE.encode(b"hell"), "last axis must have length 5"),
        (lambda: CODE.decode([SENT]), "must be 1-D"),
        (lambda: CODE.decode(SENT, [9]), "erasure 9 is outside a word of 9 symbols"),
        (lambda: CODE.decode(SENT, [2**32]), "holds 4294967296"),
        (lambda: CODE.decode(SENT, SENT > 0), "flatnonzero"),
        (lambda: CODE.decode(SENT, method="euclid"), "berlekamp-welch"),
        (lambda: CODE.decode_batch(np.tile(SENT, (3, 1)).T), "last axis"),
        (lambda: CODE.decode_batch(bytes(SENT), in_place=True), "writable"),
        (lambda: CODE.decode_frame(SENT, -1), "depth is -1"),
        (lambda: CODE.encode_shards([bytearray(i // 8) for i in range(9)]), "shard 8 has length 1"),
        (lambda: CODE.encode_shards([bytearray(4)] * 9), "overlaps"),
        (lambda: ReedSolomon.standard("dvb\0x"), "the names are"),
        (lambda: ReedSolomon.evaluation(Field.prime(7), range(5), 2, [1]), "multipliers"),
        (lambda: ReedSolomon.cyclic(CODE.field, 9, 5, first_root=-1), "first_root is -1"),
        (lambda: ReedSolomon.cyclic(CODE, 9, 5), "field is a ReedSolomon, but must be a Field"),
        (lambda: corrigo.SoftDecoder(corrigo.Framing(CODE)), "code is a Framing, but must be a ReedSolomon"),
        (lambda: corrigo.ListDecoder(RM, 1), "code is a ReedMuller"),
        (lambda: corrigo.Framing("rs41"), "code is a str"),
        (lambda: corrigo.LinearCode(None, [[1]]), "field is a NoneType"),
        (lambda: corrigo.PermutationDecoder(CODE, [0], [[0]], 1), "must be a LinearCode"),
        (lambda: corrigo.BinaryImage(CODE, [1]), "must be a PermutationDecoder"),
        (lambda: ReedMuller(-1), "out of range"),
        (lambda: ReedMuller(2**32 + 5), "out of range"),
        (lambda: RM.decode_soft(np.full(8, 40000)), "holds 40000"),
        (lambda: RM.decode_soft(np.ones(8, np.uint8)), "signed"),
        (lambda: RM.decode_soft(np.full(8, np.nan)), "not finite"),
        (lambda: RM.decode_soft(np.full(8, 1e-60)), "scale them"),
        (lambda: RM.decode_soft(np.full(8, 1e60)), "scale them"),
        (lambda: corrigo.hadamard(np.int32([2**30, 2**30])), "overflow int32: use int64"),
        (lambda: corrigo.hadamard([2**62, 2**62]), "overflow int64"),
        (lambda: corrigo.hadamard([2**63 + 1, -1]), f"holds {2**63 + 1}"),
        (lambda: corrigo.hadamard([1, 2, 3]), "power of 2"),
    ],
)
def test_misuse_names_its_cause(misuse, words):
    with pytest.raises(MisuseError, match=words) as caught:
        misuse()
    assert caught.value.status >= 2 and str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def integer_arguments():
    """Each call that takes integers, with some that are right."""
    field, ccsds = Field.binary(4, 0x13), ReedSolomon.standard("ccsds-223-dual")
    small = ReedSolomon.evaluation(field, range(16), 8)
    soft, affine = corrigo.SoftDecoder(ccsds), corrigo.PermutationDecoder.for_family(small, "affine")
    image = corrigo.BinaryImage(affine, field.trace_orthogonal_basis())
    linear = corrigo.LinearCode(Field.prime(2), [[1, 1, 1]])
    data = np.random.default_rng(2).bytes(1784)
    frame = ccsds.encode_frame(data, 8)
    bits = 1.0 - 2.0 * np.unpackbits(frame)
    yield from [
        (ccsds.encode_split, [data], {"depth": 8}),
        (ccsds.encode_frame, [data], {"depth": 8}),
        (ccsds.decode_frame, [frame], {"depth": 8}),
        (ccsds.decode_split, [data, frame[1784:]], {"depth": 8}),
        (ccsds.with_limit, [], {"max_errors": 3}),
        (soft.decode_frame, [bits], {"depth": 8}),
        (corrigo.SoftDecoder(CODE).candidates, [1.0 - 2.0 * np.unpackbits(SENT)], {"count": 40}),
        (corrigo.SoftDecoder, [CODE], {"effort": 2}),
        (ReedSolomon.standard, ["qr"], {"n": 120, "k": 100}),
        (ReedSolomon.cyclic, [field], {"n": 15, "k": 9, "first_root": 1, "root_step": 2}),
        (ReedSolomon.evaluation, [field, range(9)], {"k": 3}),
        (Field.binary, [], {"m": 4, "poly": 0x13}),
        (Field.prime, [], {"p": 7}),
        (Field.extension, [], {"p": 5, "m": 2, "poly": 47}),
        *((call, [], {"a": 3, "b": 5}) for call in (field.add, field.sub, field.mul, field.div)),
        *((call, [], {"a": 3}) for call in (field.inv, field.log)),
        (field.pow, [], {"a": 3, "exponent": 100}),
        (lambda factor: field.mul_add(factor, [1], [2]), [], {"factor": 3}),
        (ReedMuller, [], {"m": 7}),
        (ReedMuller(7).best, [np.arange(128) - 60.0], {"count": 127}),
        (ReedMuller(7).list, [bytes(16)], {"radius": 64}),
        (corrigo.MappedReedMuller.repeated, [], {"m": 7, "copies": 3}),
        (corrigo.MappedReedMuller.lte, [], {"k": 11, "length": 48}),
        (
            lambda **given: corrigo.MappedReedMuller(columns=range(8), **given),
            [],
            {"m": 3, "masks": 0, "length": 8},
        ),
        (corrigo.ListDecoder, [small], {"radius": 4}),
        (corrigo.y_roots, [field, [[1, 2], [1, 0]]], {"k": 2}),
        (linear.ball, [[1, 0, 0]], {"radius": 2}),
        (linear.largest_list, [], {"radius": 2}),
        (corrigo.PermutationDecoder, [linear, [0], [[0, 1, 2], [1, 2, 0]]], {"t": 1}),
        (affine.coverage, [], {"weight": 2}),
        (image.permutation, [], {"index": 1}),
        (corrigo.share, [], {"n": 16, "k": 8, "weight": 3}),
        *((call, [], {"n": 120, "k": 20}) for call in (corrigo.radius.unique, corrigo.radius.sudan)),
        (corrigo.radius.multiplicity, [], {"n": 120, "k": 20, "s": 2}),
        *(
            (call, [], {"n": 120, "d": 20})
            for call in (corrigo.radius.johnson, corrigo.radius.johnson_binary)
        ),
        (corrigo.hadamard, [np.ones((2, 4))], {"axis": 1}),
    ]


class Index:
    """An integer that has no arithmetic."""

    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value


def test_an_integer_of_any_type_gives_the_same_and_a_bad_one_is_named():
    for call, fixed, integers in integer_arguments():
        expected = call(*fixed, **integers)
        for kind in (np.uint8, np.int8, np.uint64, np.array, Index):
            result = call(*fixed, **{name: kind(value) for name, value in integers.items()})
            np.testing.assert_equal(result, expected, str(call))
        for name in integers:
            for bad in (-300, 2**64):
                with pytest.raises(MisuseError, match=f"{name} is {bad}"):
                    call(*fixed, **integers | {name: bad})
            with pytest.raises(TypeError, match=f"{name} is a float"):
                call(*fixed, **integers | {name: 2.0})


@pytest.mark.parametrize(
    "form", [memoryview, lambda values: array.array("f", values.tobytes()), lambda values: [values]]
)
def test_floats_in_any_buffer_take_little_more_memory_than_an_array(form):
    values = np.ones(1 << 18, np.float32)
    given = form(values)
    tracemalloc.start()
    spectrum = corrigo.hadamard(given)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert spectrum.flat[0] == values.size and peak < 2.5 * values.nbytes


@pytest.mark.parametrize("count", [1, 3])
def test_a_mapped_file_is_repaired_in_place(tmp_path, count):
    path = tmp_path / "words"
    path.write_bytes((b"j" + bytes(SENT[1:])) * count)
    with path.open("r+b") as file, mmap.mmap(file.fileno(), 0) as mapped:
        assert (CODE.decode_batch(mapped, in_place=True).results == 1).all()
    assert path.read_bytes() == bytes(SENT) * count
    with path.open("rb") as file, pytest.raises(MisuseError, match="writable"):
        CODE.decode_batch(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ), in_place=True)


def test_the_transform_changes_no_value():
    for form in (bytes, bytearray, np.uint8):
        assert corrigo.hadamard(form([200, 100])).tolist() == [300, 100]
    spectrum = corrigo.hadamard(np.array([35000, 35000]))
    assert (corrigo.hadamard(spectrum * spectrum) // 2).tolist() == [2450000000] * 2
    assert corrigo.hadamard([2**62, 2**62 - 1]).tolist() == [2**63 - 1, 1]
    assert corrigo.hadamard(np.uint32([2**32 - 1, 1])).tolist() == [2**32, 2**32 - 2]
    assert corrigo.hadamard(np.int16([30000, 30000])).dtype == np.int32


def test_soft_bytes_are_signed_and_a_known_bit_swallows_nothing():
    assert RM.decode_soft(bytes([100, 200] * 4)).messages == 1
    known = [float(np.finfo(np.float32).max), -1, 1, -1, 1, -1, 1, -1]
    for decide in (RM.decode_soft, RM.decode_ranked, corrigo.MappedReedMuller.repeated(3, 1).decode_soft):
        assert decide(known).messages == 1
    assert RM.best(known, 1).messages == [1]


def test_a_partial_repair_still_names_the_corrupt_shards():
    shards = np.zeros((9, 2), np.uint8)
    shards[6, 0], shards[:3, 1] = 1, [1, 2, 3]
    with pytest.raises(corrigo.UncorrectableError) as caught:
        CODE.repair_shards(shards)
    assert pickle.loads(pickle.dumps(caught.value)).corrupt.tolist() == [6] and not shards[:, 0].any()


def test_a_batch_runs_without_the_gil():
    # With switching all but off, this thread runs again only when the worker lets go of the GIL.
    code = ReedSolomon.standard("dvb")
    words, interval = np.zeros((400_000, code.n), code.field.dtype), sys.getswitchinterval()
    words[:, :8] = 1
    worker = threading.Thread(target=lambda: code.decode_batch(words, in_place=True))
    sys.setswitchinterval(1000)
    try:
        worker.start()
        unfinished = words[-1, 0]
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert unfinished == 1 and not words.any()
