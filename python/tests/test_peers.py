"""The same words as the galois and reedsolo packages."""

import galois
import numpy as np
import pytest
import reedsolo
from corrigo import Field, ReedSolomon, UncorrectableError


@pytest.mark.parametrize("method", ["auto", "berlekamp-welch", "berlekamp-massey"])
@pytest.mark.parametrize(("poly", "first_root"), [(0x11D, 0), (0x12D, 1)])
def test_reedsolo(poly, first_root, method):
    rng = np.random.default_rng(1)
    peer = reedsolo.RSCodec(10, fcr=first_root, prim=poly)
    code = ReedSolomon.cyclic(Field.binary(8, poly), 60, 50, first_root)
    for erased in range(11):
        message = rng.bytes(50)
        word = peer.encode(message)
        assert bytes(code.encode(message)) == word
        places = rng.permutation(60)[: erased + (10 - erased) // 2].tolist()
        for place in places:
            word[place] ^= int(rng.integers(1, 256))
        _, repaired, positions = peer.decode(word, erase_pos=places[:erased])
        ours = code.decode(word, places[:erased], method=method)
        assert (bytes(ours.word), ours.positions.tolist()) == (repaired, sorted(positions))
    with pytest.raises(UncorrectableError):
        code.decode(rng.bytes(60))


@pytest.mark.parametrize(
    ("n", "parity", "m", "poly"), [(255, 10, 8, 0x11D), (40, 32, 8, 0x11D), (300, 7, 10, 0x409)]
)
def test_streams_are_those_of_reedsolo(n, parity, m, poly):
    rng, k = np.random.default_rng(4), n - parity
    peer, code = (
        reedsolo.RSCodec(parity, nsize=n, prim=poly, c_exp=m),
        ReedSolomon.cyclic(Field.binary(m, poly), n, k),
    )
    for length in [0, 1, k - 1, k, k + 1, 2 * k, *rng.integers(40 * k, size=5)]:
        data = rng.integers(2**m, size=length).tolist()
        stream = code.encode_stream(data)
        assert stream.tolist() == list(peer.encode(data))
        places = np.sort(rng.permutation(stream.size)[:5])
        stream[places] ^= 1
        result = code.decode_stream(stream, places[:3])
        assert (result.data.tolist(), result.positions.tolist(), result.failed.size) == (
            data,
            places.tolist(),
            0,
        )
    assert code.with_limit(0).decode_stream(
        result.repaired ^ (np.arange(stream.size) == n)
    ).failed.tolist() == [1]


@pytest.mark.parametrize(
    ("field", "poly"),
    [
        (Field.binary(5, 0x25), 0x25),
        (Field.prime(31), None),
        (Field.extension(7, 2, 50), 50),
        (Field.extension(3, 4, 86), 86),
    ],
)
def test_galois(field, poly):
    rng, q = np.random.default_rng(2), field.order
    gf = galois.GF(q, irreducible_poly=poly, compile="python-calculate")
    peer, code = galois.ReedSolomon(q - 1, 20, field=gf), ReedSolomon.cyclic(field, q - 1, 20, 1)
    messages = gf(rng.integers(q, size=(30, 20)))
    words = peer.encode(messages)
    assert np.array_equal(code.encode(messages), words)
    for i, word in enumerate(words):
        word[rng.permutation(q - 1)[: i % 6]] += gf(rng.integers(1, q, i % 6))
    repaired, counts = peer.decode(words, output="codeword", return_errors=True)
    ours = code.decode_batch(words)
    assert np.array_equal(ours.words, repaired) and np.array_equal(ours.results, counts)
    for a, b in rng.integers(1, q, (50, 2)):
        theirs = (
            gf(a) + gf(b),
            gf(a) - gf(b),
            gf(a) * gf(b),
            gf(a) / gf(b),
            gf(a) ** b,
            gf(a) ** -1,
            gf(a).log(),
        )
        pairs = [operation(a, b) for operation in (field.add, field.sub, field.mul, field.div, field.pow)]
        assert [*pairs, field.inv(a), field.log(a)] == [int(value) for value in theirs]
