"""What each binding leaves out of the C API, and why. A new C call must be bound, or be listed here."""

import re
from fnmatch import filter as matching
from operator import attrgetter
from pathlib import Path

import corrigo
import pytest

ROOT = Path(__file__).parents[2]
PAR2 = "It is of no use without the file format, which the command has"
FREED = "A handle frees itself"
ERRORS = "It is the message of an exception"
DROP_IN = "It is for the libfec drop-in"

#: For each binding and reason, the calls that it lacks, without their prefix and their type's suffix.
LEFT_OUT = {
    "C++": {
        PAR2: "par2_*",
        DROP_IN: "conv_decode_between",
        "The C call is as easy, since it takes no handle and no buffer": "backend version standard_*",
        "A more general call does it": """rm_decode_soft mapped_decode_soft list_decode soft_decode_bits
            soft_decode_matrix soft_decode_symbols""",
        "The caller's buffer gives the type": "framing_element_size",
        "It is for writing another decoder: pass get() to the C call": """field_mul_add field_new_rs
            rs_points linear_systematic linear_syndrome""",
        "It is for studying a code, as people do in Python: pass get() to the C call": """list_multiplicity
            list_degree_bound list_work list_memory list_interpolate list_roots linear_distance_distribution
            linear_largest_list perm_permutations image_permutation field_trace_orthogonal_basis""",
    },
    "Python": {
        PAR2: "par2_*",
        DROP_IN: "conv_decode_between",
        FREED: "*_free",
        ERRORS: "last_error",
        "Results are arrays, which know their size": """rs_stream_len rs_stream_data_len list_degree_bound
            perm_count image_word_bytes soft_n""",
        "`feed` and `flush` return the frames": "receiver_next",
    },
    "JavaScript": {
        PAR2: "par2_*",
        DROP_IN: "conv_decode_between",
        FREED: "*_free",
        ERRORS: "last_error",
        "WebAssembly has one back end": "backend",
        "Results are arrays, which know their size": "rs_stream_len rs_stream_data_len framing_element_size",
        "It is for studying a code, as people do in Python": """list_* radius_* linear_* perm_* image_*
            pasquier_* rm_list rm_best rs_new_eval rs_points field_alpha field_add field_sub field_mul
            field_div field_inv field_pow field_log field_mul_add field_trace_orthogonal_basis""",
        "It is for a radio's modem, which seldom runs in a browser": """mapped_* rm_new_formatted
            rm_decode_ranked rs_encode_frame rs_decode_frame rs_encode_split rs_decode_split framing_new
            soft_new_formatted soft_decode_matrix soft_decode_symbols soft_decode_frame soft_candidates
            conv_new_formatted receiver_new receiver_feed receiver_flush receiver_next""",
        "Its codes are all systematic, so `encode`, `decode` and a slice do it": """rs_encode_systematic
            rs_message rs_check""",
        "`decode` and the code tell the same": "rm_read soft_n",
        "A shortened word is a stream of one word": "rs_decode_shortened",
    },
}

CLASSES = {
    "bch": "BCH",
    "conv": "Convolutional",
    "field": "Field",
    "framing": "Framing",
    "golay": "Golay",
    "image": "BinaryImage",
    "linear": "LinearCode",
    "list": "ListDecoder",
    "mapped": "MappedReedMuller",
    "pasquier": "Pasquier",
    "perm": "PermutationDecoder",
    "receiver": "Receiver",
    "rm": "ReedMuller",
    "rs": "ReedSolomon",
    "soft": "SoftDecoder",
}

#: Where Python and JavaScript do not follow the C name. These are spelt as in Python.
RENAMED = {
    "bch_decode": "BCH.decode_batch",
    "bch_decode_positions": "BCH.decode",
    "bch_new_limited": "BCH.with_limit",
    "bch_size": "BCH.parity_length",
    "conv_new_formatted": "Convolutional.with_format",
    "field_new_rs": "ReedSolomon.field",
    "framing_data_len": "Framing.data_length",
    "framing_element_size": "Framing.dtype",
    "framing_frame_len": "Framing.frame_length",
    "list_decode_full": "ListDecoder.decode",
    "list_new_limited": "ListDecoder.__init__",
    "list_roots": "y_roots",
    "mapped_new_formatted": "MappedReedMuller.with_format",
    "perm_new_rs": "PermutationDecoder.for_family",
    "perm_share": "share",
    "rm_new_formatted": "ReedMuller.with_format",
    "rs_decode_batch_erased": "ReedSolomon.decode_batch",
    "rs_check": "ReedSolomon.is_codeword",
    "rs_new_eval": "ReedSolomon.evaluation",
    "rs_new_limited": "ReedSolomon.with_limit",
    "rs_new_narrowed": "ReedSolomon.with_data_bits",
    "soft_new_bch": "SoftDecoder.__init__",
    "soft_decode_bits": "SoftDecoder.decode",
    "soft_new_formatted": "SoftDecoder.with_format",
    **dict.fromkeys(["standard_count", "standard_name", "standard_description"], "standards"),
}
ONLY_IN_PYTHON = {
    "version": "__version__",
    "rs_decode_shortened": "ReedSolomon.decode",
    "rs_encode_batch": "ReedSolomon.encode",
    "soft_decode_matrix": "SoftDecoder.decode",
    "soft_decode_symbols": "SoftDecoder.decode",
}


def calls_in(file, pattern):
    names = re.findall(pattern, (ROOT / file).read_text())
    return {re.sub(r"_[uif]\d+$", "", name) for name in names}


CALLS = calls_in("include/corrigo.h", r"(?m)^\w.*\bcorrigo_(\w+)\(")


def path_of(call):
    """rs_new_cyclic is ReedSolomon.cyclic, and rm_new is ReedMuller's constructor."""
    kind, _, rest = call.partition("_")
    member = "__init__" if rest == "new" else rest.removeprefix("new_")
    usual = f"{CLASSES.get(kind, kind)}.{member}" if rest else call
    return RENAMED.get(call, usual)


def is_in_cpp(call):
    return call in calls_in("include/corrigo.hpp", r"\bcorrigo_(\w+)")


def is_in_python(call):
    try:
        return attrgetter(ONLY_IN_PYTHON.get(call, path_of(call)))(corrigo)
    except AttributeError:
        return None


def is_in_javascript(call):
    declarations = (ROOT / "js/corrigo.d.ts").read_text()
    path = re.sub(r"_(.)", lambda match: match[1].upper(), path_of(call).replace("__init__", "constructor"))
    owner, _, member = path.partition(".")
    if not member:
        return re.search(rf"(?m)^export \w+ {owner}\b", declarations)
    body = re.search(rf"(?ms)^export class {owner}\b.*?^}}", declarations)
    return body and re.search(rf"(?m)^  (static |readonly )?{member}\b", body[0])


@pytest.mark.parametrize(
    ("binding", "has"), [("C++", is_in_cpp), ("Python", is_in_python), ("JavaScript", is_in_javascript)]
)
def test_each_omission_is_a_decision(binding, has):
    listed = [matching(CALLS, pattern) for names in LEFT_OUT[binding].values() for pattern in names.split()]
    assert all(listed), "a listed call does not exist"
    assert {call for call in CALLS if not has(call)} == {call for calls in listed for call in calls}
