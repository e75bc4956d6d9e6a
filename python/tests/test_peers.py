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


@pytest.mark.parametrize(("field", "poly"), [(Field.binary(5, 0x25), 0x25), (Field.prime(31), None)])
def test_galois(field, poly):
    rng, q = np.random.default_rng(2), field.order
    gf = galois.GF(q, irreducible_poly=poly, compile="python-calculate")
    peer, code = galois.ReedSolomon(q - 1, 20, field=gf), ReedSolomon.cyclic(field, q - 1, 20, 1)
    messages = gf(rng.integers(q, size=(30, 20)))
    words = peer.encode(messages)
    assert np.array_equal(code.encode(messages), words)
    for i, word in enumerate(words):
        word[rng.permutation(q - 1)[: i % 6]] += gf(rng.integers(1, q, i % 6))
    repaired, counts = peer.decode(words, output="codeword", errors=True)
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
