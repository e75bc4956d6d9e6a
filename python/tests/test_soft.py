"""The soft decoder's three inputs, frames and candidates."""

import corrigo
import numpy as np
import pytest

CODE = corrigo.ReedSolomon.standard("qr", 40, 24)
SOFT = corrigo.SoftDecoder(CODE)


def doubtful(sent, wrong):
    """The bits of `sent`, with the top one weakly wrong in the first `wrong` symbols."""
    bits = 50 - 100 * np.unpackbits(sent).astype(int).reshape(-1, 8)
    bits[:wrong, 0] //= -25
    return bits


def test_each_input_recovers_what_hard_decoding_loses():
    sent = CODE.encode(np.arange(24))
    bits = doubtful(sent, 11)
    hard = np.packbits(bits < 0)
    with pytest.raises(corrigo.UncorrectableError):
        CODE.decode(hard)
    matrix = bits @ (1 - 2 * np.unpackbits(np.arange(256, dtype=np.uint8)).astype(int).reshape(-1, 8)).T
    inputs = [{"bits": form} for form in (bits, bits.ravel() / 7, bits.astype(np.int8).tobytes())]
    inputs += [{"matrix": matrix}, {"symbols": hard, "reliabilities": abs(bits).min(axis=1).astype(np.uint8)}]
    for given in inputs:
        word, risk = SOFT.decode(**given)
        assert (word == sent).all() and 0 < risk < 1e-6
    best = SOFT.candidates(bits, 3)
    assert (best[0].codeword == sent).all() and best[0].cost == 22 and best[1].cost > 22


def test_a_shortened_frame_marks_the_word_that_is_noise():
    sent = CODE.encode_frame(np.arange(30), 3)
    bits = doubtful(sent, 33).astype(float)
    bits[1::3] = np.random.default_rng(1).normal(size=(26, 8))
    frame, risks = SOFT.decode_frame(bits, 3)
    assert (risks < 0).tolist() == [False, True, False] and (frame[::3] == sent[::3]).all()


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({}, "give bits"),
        ({"symbols": [0] * 40}, "reliabilities"),
        ({"bits": np.ones(319)}, "length 319"),
        ({"bits": np.full(320, np.nan)}, "not finite"),
        ({"matrix": np.ones((256, 40))}, "rows of 256"),
        ({"matrix": np.full((40, 256), 2**24 + 1)}, "rounded"),
        ({"symbols": [0] * 40, "reliabilities": [-1] * 40}, "negative"),
    ],
)
def test_misuse_names_its_cause(given, words):
    with pytest.raises(corrigo.MisuseError, match=words):
        SOFT.decode(**given)
