"""The soft decoder's three inputs, frames and candidates."""

import pickle
import warnings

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
        ({"bits": -np.ones(319)}, "length 319"),
        ({"bits": np.full(320, np.nan)}, "not finite"),
        ({"matrix": np.ones((256, 40))}, "rows of 256"),
        ({"matrix": np.full((40, 256), 2**24 + 1)}, "rounded"),
        ({"symbols": [0] * 40, "reliabilities": [-1] * 40}, "negative"),
    ],
)
def test_misuse_names_its_cause(given, words):
    with pytest.raises(corrigo.MisuseError, match=words):
        SOFT.decode(**given)


def test_a_dead_carrier_is_refused_in_any_format_unless_the_guard_is_off():
    sent, carrier = CODE.encode(np.arange(24)), doubtful(np.zeros(40, np.uint8), 3)
    plain = corrigo.SoftDecoder(CODE, guard=False)
    assert not plain.decode(carrier).word.any()
    assert not pickle.loads(pickle.dumps(plain.with_format(soft="unsigned"))).decode(127 - carrier).word.any()
    formatted = plain.with_format(soft="unsigned").guarded()
    assert formatted == plain.guarded().guarded().with_format(soft="unsigned") != plain.guarded() != plain
    assert SOFT.guarded() == SOFT != plain
    for decoder, written in [
        (SOFT, lambda bits: bits),
        (plain.guarded(), lambda bits: bits),
        (SOFT.with_format(soft="unsigned"), lambda bits: 127 - bits),
        (formatted, lambda bits: 127 - bits),
    ]:
        for copy in (decoder, pickle.loads(pickle.dumps(decoder))):
            assert (copy.decode(written(doubtful(sent, 11))).word == sent).all()
            with pytest.raises(corrigo.UncorrectableError):
                copy.decode(written(carrier))


def test_soft_bits_that_all_lean_one_way_get_a_warning():
    bits = np.unpackbits(CODE.encode(np.arange(24))).astype(int)
    rm, plain = corrigo.ReedMuller(5), corrigo.SoftDecoder(CODE, guard=False)
    for decode, values, words in [
        (plain.decode, 0.1 + 0.8 * bits, "negative"),
        (SOFT.decode_frame, list(255 * bits), "negative"),
        (SOFT.candidates, bits, "negative"),
        (plain.with_format(soft="unsigned").decode, bits, "above 127"),
        (rm.decode_soft, bits.reshape(10, 32), "negative"),
    ]:
        with pytest.warns(UserWarning, match=words) as caught:
            decode(values)
        assert caught[0].filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        SOFT.decode(1 - 2 * bits)
        plain.decode(symbols=np.zeros(40, int), reliabilities=np.ones(40))
        rm.decode_soft(np.ones(32))
