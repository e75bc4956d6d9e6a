"""Codes and decoders pickle, copy, compare and hash."""

import copy
import multiprocessing
import pickle

import corrigo as c
import numpy as np
import pytest
from corrigo import Field, ReedSolomon


def one_of_each():
    dvb, gf4 = ReedSolomon.standard("dvb"), Field.binary(2, 7)
    extended = ReedSolomon.evaluation(gf4, range(4), 2)
    permutations = c.PermutationDecoder.for_family(extended, "translations")
    return [
        *(gf4, Field.extension(5, 2, 47), Field.extension(5, 2, 27), Field.binary(8, 0x187)),
        ReedSolomon.standard("ccsds-223-dual").field,
        *(dvb, dvb.with_limit(3), extended, ReedSolomon.standard("backblaze", 9, 4)),
        ReedSolomon.evaluation(dvb.field, range(9), 4),
        *(c.ReedMuller(4), c.ReedMuller(4).with_format(soft="unsigned"), c.MappedReedMuller.lte(11, 20)),
        c.MappedReedMuller(2, 0, [0, 1, 3, 2], 8),
        *(c.SoftDecoder(dvb), c.SoftDecoder(dvb, max_risk=0.5).with_format("lsb-first")),
        *(c.ListDecoder(dvb, 9, method="auto"), c.ListDecoder(dvb, 8, method="auto")),
        *(c.LinearCode(gf4, [[1, 1, 1]]), permutations, c.BinaryImage(permutations, [1, 2]), c.Pasquier()),
        *(c.Framing.standard("qr-5-q"), c.Framing(dvb, [9, 10], dealt=True)),
        *(c.Convolutional(3, [7, 5]), c.Convolutional.standard("lte").with_format("unpacked")),
        *(dvb.with_data_bits(7), dvb.with_data_bits(6), dvb.with_data_bits(7).with_limit(3)),
        *(c.BCH(dvb.field, 50, 3), c.BCH(dvb.field, 50, 3, swap_bits=True), c.BCH.standard("pocsag")),
        *(c.SoftDecoder(c.BCH.standard("pocsag")), c.Golay("cyclic"), c.Golay("liquid")),
    ]


@pytest.mark.parametrize("clone", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_a_clone_equals_its_original_and_nothing_else(clone):
    originals, clones = one_of_each(), [clone(x) for x in one_of_each()]
    assert [[a == b for a in originals] for b in clones] == np.eye(len(clones), dtype=bool).tolist()
    assert len({*originals, *clones}) == len(originals) and originals[0] != 4
    assert clones[6].t == 3 and clones[11].decode_soft([255] * 16).messages == 16


def test_codes_compare_by_their_words_and_not_their_making():
    assert ReedSolomon.standard("DVB") == ReedSolomon.cyclic(Field.binary(8, 0x11D), 204, 188)
    assert Field.extension(2, 4, 19) == Field.binary(4, 19)


def test_a_later_change_to_an_argument_changes_nothing():
    points = np.arange(5, dtype=np.uint16)
    code = ReedSolomon.evaluation(Field.prime(7), points, 2)
    points[0] = 6
    assert copy.deepcopy(code).points()[0][0] == 0


def test_a_worker_process_keeps_the_settings():
    code, words = ReedSolomon.standard("dvb").with_limit(1), np.tril(np.ones((3, 204), np.uint8))
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.apply(code.decode_batch, (words,)).results.tolist() == [1, -1, -1]
