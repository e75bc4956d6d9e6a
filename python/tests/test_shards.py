"""Shards as Python holds them, and as other libraries store them."""

import array
import ctypes
import ctypes.util
import mmap
import os
import pickle
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
import zfec
from corrigo import Field, MisuseError, ReedSolomon, UncorrectableError
from peers import require

SIZES = [(2, 1), (3, 2), (14, 10), (20, 17), (40, 3), (255, 128), (256, 200), (256, 255), (256, 1)]


def zfec_parity(n, data):
    return zfec.Encoder(len(data), n).encode(data)[len(data) :]


def isal_parity(n, data):
    isal, k = ctypes.CDLL(require(ctypes.util.find_library("isal"), "libisal-dev")), len(data)
    matrix, tables = ctypes.create_string_buffer(n * k), ctypes.create_string_buffer(32 * n * k)
    parity = [ctypes.create_string_buffer(len(data[0])) for _ in range(n - k)]
    isal.gf_gen_cauchy1_matrix(matrix, n, k)
    isal.ec_init_tables(k, n - k, ctypes.byref(matrix, k * k), tables)
    outputs = (ctypes.c_void_p * (n - k))(*map(ctypes.addressof, parity))
    isal.ec_encode_data(len(data[0]), k, n - k, tables, (ctypes.c_char_p * k)(*data), outputs)
    return [shard.raw for shard in parity]


def jerasure_parity(n, data):
    jerasure, k = ctypes.CDLL(require(ctypes.util.find_library("Jerasure"), "libjerasure-dev")), len(data)
    # It works in whole machine words.
    length, padded = len(data[0]), -(-len(data[0]) // 16) * 16
    buffers = [np.zeros(padded, np.uint8) for _ in range(n)]
    for buffer, shard in zip(buffers, data, strict=False):
        buffer[:length] = np.frombuffer(shard, np.uint8)
    pointers = [buffer.ctypes.data for buffer in buffers]
    jerasure.reed_sol_vandermonde_coding_matrix.restype = ctypes.c_void_p
    matrix = ctypes.c_void_p(jerasure.reed_sol_vandermonde_coding_matrix(k, n - k, 8))
    inputs, outputs = (ctypes.c_void_p * k)(*pointers[:k]), (ctypes.c_void_p * (n - k))(*pointers[k:])
    jerasure.jerasure_matrix_encode(k, n - k, 8, matrix, inputs, outputs, padded)
    return [buffer[:length] for buffer in buffers[k:]]


def klauspost_parity(n, data):
    go, k = (
        require(
            Path("/usr/share/gocode/src/github.com/klauspost/reedsolomon").exists() and shutil.which("go"),
            "golang-go",
            "golang-github-klauspost-reedsolomon-dev",
        ),
        len(data),
    )
    environment = {**os.environ, "GO111MODULE": "off", "GOPATH": "/usr/share/gocode"}
    command = [go, "run", Path(__file__).with_name("klauspost.go"), str(k), str(n - k)]
    out = subprocess.run(
        command, input=b"".join(data), env=environment, capture_output=True, check=True
    ).stdout
    return [bytes(shard) for shard in np.frombuffer(out, np.uint8).reshape(n - k, -1)]


@pytest.mark.parametrize(
    ("name", "peer"),
    [
        ("zfec", zfec_parity),
        ("isa-l-cauchy", isal_parity),
        ("backblaze", klauspost_parity),
        ("jerasure", jerasure_parity),
    ],
)
def test_shards_are_those_of_the_library(name, peer):
    rng = np.random.default_rng(5)
    for n, k in SIZES:
        code, length = ReedSolomon.standard(name, n, k), int(rng.integers(1, 700))
        data = [rng.bytes(length) for _ in range(k)]
        theirs = data + [bytes(shard) for shard in peer(n, data)]
        assert [bytes(shard) for shard in code.encode_shards(data)] == theirs
        lost = rng.permutation(n)[: n - k]
        left = [None if i in lost else shard for i, shard in enumerate(theirs)]
        assert [bytes(shard) for shard in code.rebuild_shards(left)] == theirs


@pytest.mark.parametrize("k", [2, 3, 10, 32, 253])
def test_raid6_is_isa_l_s_p_and_q(k):
    isal = ctypes.CDLL(require(ctypes.util.find_library("isal"), "libisal-dev"))
    # An anonymous mapping is aligned, as pq_gen needs.
    disks = np.frombuffer(mmap.mmap(-1, (k + 2) * 512), np.uint8).reshape(k + 2, 512)
    disks[:k] = np.random.default_rng(k).integers(256, size=(k, 512))
    assert isal.pq_gen(k + 2, 512, (ctypes.c_void_p * (k + 2))(*(disk.ctypes.data for disk in disks))) == 0
    code = ReedSolomon.standard("raid6", k + 2, k)
    assert np.array_equal(code.encode_shards(list(disks[:k])), disks)
    assert np.array_equal(code.rebuild_shards([None, None, *disks[2:]]), disks)


def test_read_only_memory_is_only_read(tmp_path):
    code, path = ReedSolomon.standard("zfec", 7, 4), tmp_path / "shard"
    path.write_bytes(b"map!" * 50)
    with path.open("rb") as file:
        mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    same, own = b"same" * 50, bytearray(200)
    shards = code.encode_shards([mapped, array.array("B", range(200)), same, same, own, None, None])
    assert shards[4] is own and any(own)
    assert bytes(code.rebuild_shards([mapped, None, *shards[2:]])[1]) == bytes(range(200))
    with pytest.raises(UncorrectableError):
        code.rebuild_shards([mapped, None, *shards[2:6], memoryview(mapped)])


def test_only_the_wanted_shards_are_made():
    code = ReedSolomon.standard("backblaze", 6, 3)
    whole = code.encode_shards([b"ab", b"cd", b"ef"])
    shards = [None, None, whole[2], whole[3], None, whole[5]]
    assert code.rebuild_shards(shards, only=[1])[1] is shards[1]
    assert bytes(shards[1]) == b"cd" and shards[0] is None and shards[4] is None
    shards = [None, bytearray(b"cX"), *map(bytearray, whole[2:])]
    assert code.repair_shards(shards).tolist() == [1] and b"".join(map(bytes, shards[:2])) == b"abcd"
    for misuse, words in [
        (lambda: code.rebuild_shards(whole, only=[2]), "not missing"),
        (lambda: code.rebuild_shards(whole, [0]), "shard 0 is changed in place"),
        (lambda: code.rebuild_shards([None] * 6), "too few"),
        (lambda: code.encode_shards([b"ab", None, b"ef"]), "shard 1 is None"),
        (lambda: code.encode_shards([b"ab", [1, 2], b"ef"]), "is a list"),
        (lambda: code.encode_shards([b"ab", array.array("H", [1]), b"ef"]), "cast"),
    ]:
        with pytest.raises(MisuseError, match=words):
            misuse()


@pytest.mark.parametrize("call", [ReedSolomon.rebuild_shards, ReedSolomon.repair_shards])
def test_a_partial_shard_is_on_the_error_and_not_in_the_list(call):
    code, rng = ReedSolomon.standard("backblaze", 14, 10), np.random.default_rng(6)
    whole = code.encode_shards([rng.bytes(300) for _ in range(10)])
    shards = [None, *map(bytearray, whole[1:])]
    shards[3][7] ^= 1
    shards[5][7] ^= 2
    with pytest.raises(UncorrectableError, match=r"shards \[0\] lack") as caught:
        call(code, shards)
    assert shards[0] is None
    assert bytes(caught.value.shards[0]) == whole[0][:7] + b"\0" + whole[0][8:]
    with pytest.raises(UncorrectableError):
        call(code, shards)
    assert bytes(code.rebuild_shards(shards, [3, 5])[0]) == whole[0]


def test_a_torn_write_is_refused_until_the_stale_shards_are_named():
    code, rng = ReedSolomon.standard("backblaze", 14, 10), np.random.default_rng(8)
    old = code.encode_shards([rng.bytes(4096) for _ in range(10)])
    new = code.encode_shards([*old[:3], rng.bytes(4096), *old[4:10]])
    torn = [bytes(shard) for shard in new[:10] + old[10:13] + new[13:]]
    shards = list(map(bytearray, torn))
    for call in (code.locate_shards, code.repair_shards):
        with pytest.raises(UncorrectableError):
            call(shards)
        assert shards == torn
    assert code.repair_shards(shards, [10, 11, 12]).size == 0 and shards == list(map(bytes, new))


def test_a_failed_rebuild_from_a_tuple_has_the_shards_in_its_error():
    code = ReedSolomon.standard("backblaze", 4, 2)
    whole = code.encode_shards([b"ab", b"cd"])
    with pytest.raises(UncorrectableError) as caught:
        code.rebuild_shards((None, b"cX", *whole[2:]))
    assert bytes(caught.value.shards[0]) == b"a\0"


@pytest.mark.parametrize(("name", "n", "k"), [("backblaze", 14, 10), ("reed-solomon-simd", 1000, 800)])
def test_corrupt_shards_are_located_and_then_rebuilt(name, n, k):
    code, rng = ReedSolomon.standard(name, n, k), np.random.default_rng(7)
    whole = [bytes(shard) for shard in code.encode_shards([rng.bytes(1000) for _ in range(k)])]
    assert code.locate_shards(whole).tolist() == []
    bad = sorted(rng.permutation(n)[: n - k - 1].tolist())
    shards = [rng.bytes(1000) if i in bad else shard for i, shard in enumerate(whole)]
    assert code.locate_shards(tuple(shards)).tolist() == bad
    assert code.locate_shards(shards, bad[:1]).tolist() == bad[1:]
    left = [None if i in bad else shard for i, shard in enumerate(shards)]
    assert code.locate_shards(left).tolist() == [] and left[bad[0]] is None
    assert [bytes(shard) for shard in code.rebuild_shards(left)] == whole
    with pytest.raises(UncorrectableError, match="too many are corrupt"):
        code.locate_shards([rng.bytes(1000) for _ in range(n)])


def test_wide_shards_are_little_endian_unless_a_library_says_otherwise():
    code = ReedSolomon.cyclic(Field.binary(16, 0x1100B), 5, 3)
    messages = np.arange(1000, 1012, dtype="<u2").reshape(4, 3)
    shards = code.encode_shards([column.tobytes() for column in messages.T])
    assert np.array_equal(
        np.array([np.frombuffer(shard, "<u2") for shard in shards]).T, code.encode(messages)
    )
    with pytest.raises(MisuseError, match="odd length 3"):
        code.encode_shards([b"abc"] * 3)

    named = ReedSolomon.standard("reed-solomon-simd", 5, 3)
    data = [bytes.fromhex(text) for text in ["01264b70", "95badf04", "294e7398"]]
    copy = pickle.loads(pickle.dumps(named))
    assert copy == named and bytes(copy.encode_shards(data)[3]).hex() == "06936875"
