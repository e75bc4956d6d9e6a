"""Binary BCH and Golay codes, against bchlib, galois, liquid-dsp and codec2."""

import ctypes
import ctypes.util

import bchlib
import galois
import numpy as np
import pytest
from corrigo import BCH, Field, Golay, MisuseError, ReedSolomon, SoftDecoder, UncorrectableError
from peers import require


def kinds_of_data(rng, length):
    sparse = rng.integers(256, size=length, dtype=np.uint8) * (rng.random(length) < 0.02)
    padded = rng.bytes(length // 3).ljust(length, b"\xff")
    return [rng.bytes(length), (b"It was a dark and stormy night. " * length)[:length], bytes(sparse), padded]


@pytest.mark.parametrize("swap_bits", [False, True])
@pytest.mark.parametrize("m", range(5, 16))
def test_a_sweep_agrees_with_bchlib(m, swap_bits):
    rng = np.random.default_rng(m)
    for t in [t for t in (1, 2, 3, 4, 5, 8, 13, 24, 40, 64) if m * t + 8 < 2**m]:
        peer = bchlib.BCH(t, m=m, swap_bits=swap_bits)
        longest = (2**m - 1 - m * t) // 8
        for length in (1, int(rng.integers(1, longest + 1)), longest):
            code = BCH(Field.binary(m, peer.prim_poly), 8 * length, t, swap_bits=swap_bits)
            assert (code.n - code.k, code.parity_length) == (peer.ecc_bits, peer.ecc_bytes)
            for data, errors in zip(kinds_of_data(rng, length), (t, t // 2, 1, t), strict=True):
                parity = bytes(peer.encode(data))
                assert bytes(code.encode(data)) == parity
                positions = np.sort(rng.choice(code.n, errors, replace=False))
                word = bytearray(data + parity)
                for position in positions.tolist():
                    word[position // 8] ^= 1 << position % 8 if swap_bits else 0x80 >> position % 8
                result = code.decode(word[:length], word[length:])
                assert (bytes(result.data), bytes(result.parity), result.erased) == (data, parity, False)
                assert peer.decode(word[:length], word[length:]) == errors
                theirs = sorted(place if swap_bits else place ^ 7 for place in peer.errloc)
                assert result.positions.tolist() == positions.tolist() == theirs


@pytest.mark.parametrize(("m", "t"), [(3, 1), (4, 3), (5, 2), (5, 5), (6, 6), (6, 11), (7, 5), (8, 9)])
def test_a_sweep_agrees_with_galois_past_t_too(m, t):
    rng = np.random.default_rng(t)
    extension = galois.GF(2**m, compile="python-calculate")
    peer = galois.BCH(2**m - 1, d=2 * t + 1, extension_field=extension)
    field = Field.binary(m, int(extension.irreducible_poly))
    for k in (peer.k, 1, (peer.k + 1) // 2):
        code = BCH(field, k, t)
        messages = rng.integers(2, size=(2 * t + 6, k))
        words = np.array(peer.encode(messages), np.uint8)
        parity = code.encode(np.packbits(messages, axis=1))
        assert np.array_equal(np.unpackbits(parity, axis=1, count=code.n - k), words[:, k:])

        for i, word in enumerate(words):
            word[rng.permutation(code.n)[: i % (t + 3)]] ^= 1
        parity[:, : (code.n - k + 7) // 8] = np.packbits(words[:, k:], axis=1)
        result = code.decode_batch(np.packbits(words[:, :k], axis=1), parity)
        for word, data, count in zip(words, result.data, result.results, strict=True):
            # The whole code shows whether an answer would change the zeros that were not sent.
            whole = galois.GF2(np.pad(word, (peer.k - k, 0)))
            message, their_count = peer.decode(whole, return_errors=True)
            is_found = their_count >= 0 and not message[: peer.k - k].any()
            assert count == (their_count if is_found else -1)
            assert np.array_equal(np.unpackbits(data, count=k), message[-k:] if is_found else word[:k])


def test_a_page_of_sectors_in_place():
    code = BCH(Field.binary(13, 0x201B), 4096, 8, erased_pages=True)
    sent = np.random.default_rng(1).integers(256, size=(4, 512), dtype=np.uint8)
    data, parity = sent.copy(), code.encode(sent)
    data[1], parity[1] = 0xFF, 0xFF
    data[:, 7] ^= np.array([0, 3, 0xFF, 0xFF], np.uint8)
    parity[3, 0] ^= 1
    assert code.decode(data[1], parity[1])[2:] == (pytest.approx([62, 63]), True)
    with pytest.raises(UncorrectableError):
        code.with_limit(7).decode(data[2], parity[2])

    result = code.decode_batch(data, parity, in_place=True)
    assert result.results.tolist() == [0, 2, 8, -1] and result.failed.tolist() == [3]
    assert result.erased.tolist() == [False, True, False, False]
    assert (data[1] == 0xFF).all() and np.array_equal(data[2], sent[2])


def test_soft_values_and_their_formats():
    code = BCH.standard("p25-nid")
    data = bytes.fromhex("2937")
    bits = np.concatenate([np.unpackbits(np.frombuffer(data, np.uint8)), np.unpackbits(code.encode(data))])[
        :63
    ]
    values = (1.0 - 2.0 * bits) * np.where(np.arange(63) % 4 == 1, -0.1, 1.0)
    decoder = SoftDecoder(code, max_risk=1e-3, guard=False).guarded()
    assert decoder.decode(values).word.tolist() == bits.tolist()
    assert (
        decoder.with_format(soft="positive-one").candidates(-values, 2)[0].codeword.tolist() == bits.tolist()
    )


def test_narrow_data_is_kept_to():
    whole = ReedSolomon.cyclic(Field.binary(10, 0x409), 524, 516)
    word = whole.encode([256] * 516)
    word[0] = 0
    assert whole.decode(word).positions.tolist() == [0]
    with pytest.raises(UncorrectableError):
        whole.with_data_bits(8).decode(word)


def library(name):
    return ctypes.CDLL(require(ctypes.util.find_library(name), f"lib{name}-dev"))


def test_golay_words_are_those_of_liquid_dsp_and_codec2():
    liquid, codec2 = library("liquid"), library("codec2")
    codec2.golay23_init()
    rng = np.random.default_rng(24)
    for layout, encode, decode in [
        ("liquid", liquid.fec_golay2412_encode_symbol, liquid.fec_golay2412_decode_symbol),
        ("cyclic", codec2.golay23_encode, lambda word: codec2.golay23_decode(word) >> 11),
    ]:
        code = Golay(layout)
        words = code.encode(range(4096))
        assert words.tolist() == [encode(message) for message in range(4096)]
        words ^= np.array([(1 << rng.permutation(code.n)[: i % 4]).sum() for i in range(4096)], np.uint32)
        messages, distances = code.decode(words)
        assert messages.tolist() == [decode(word) for word in words.tolist()] == list(range(4096))
        assert distances.tolist() == [i % 4 for i in range(4096)]
        signs = 1 - 2 * (words[:, None] >> np.arange(code.n)[::-1] & 1).astype(np.int8)
        for values in (signs, signs.astype(np.int16), signs / 3):
            assert np.array_equal(code.decode_soft(values).messages, messages)
        for soft, values in [("unsigned", 127 - 100 * signs.astype(int)), ("positive-one", -signs)]:
            assert np.array_equal(code.with_format(soft=soft).decode_soft(values).messages, messages)
    assert Golay("extended").decode(0xF) == (0, -1)


@pytest.mark.parametrize(
    ("misuse", "words"),
    [
        (lambda: BCH(Field.binary(12, 0x1053), 4096, 4), "from 1 to 4047"),
        (lambda: BCH(13, 4096, 4), "must be a Field"),
        (lambda: BCH.standard("pocsag").encode(b"ab"), "last axis must have length 3"),
        (lambda: BCH.standard("pocsag").decode(b"abcdef", b"abcd"), "must have length 3"),
        (lambda: BCH.standard("pocsag").decode_batch([[0] * 3] * 2, [[0] * 2]), "a row for each"),
        (lambda: SoftDecoder(BCH.standard("pocsag"), method="koetter-vardy"), "method 3"),
        (lambda: Golay("codec2"), "cyclic, extended, liquid"),
        (lambda: Golay("cyclic").decode(1 << 23), "23 bits"),
    ],
)
def test_misuse_is_named(misuse, words):
    with pytest.raises(MisuseError, match=words):
        misuse()
