"""The cases whose peer, or whose subject, is a Python package. The method is that of harness.rs."""

import ctypes
import re
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import corrigo
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
#: Takes a fresh copy of the input, and returns the result.
Work = Callable[[Array], Array]
#: The input, the words in it, Corrigo, the peer and its name.
Case = tuple[Array, int, Work, Work, str]

LIBRARY = ctypes.CDLL(str(Path(__file__).parents[1] / "target/c/lib/libcorrigo.so"))


def buffer(array: Array) -> tuple[ctypes.c_void_p, ctypes.c_size_t]:
    return ctypes.c_void_p(array.ctypes.data), ctypes.c_size_t(array.size)


def transform(m: int) -> Case:
    import fht_cpu

    def ours(values: Array) -> Array:
        LIBRARY.corrigo_hadamard_f32(m, *buffer(values))
        return values

    def peer(values: Array) -> Array:
        fht_cpu.fht(values, num_threads=1)
        return values

    # Small integers, so that any order of the sums gives the same floats.
    values = np.random.default_rng(1).integers(-1, 2, (max(1, 2**19 >> m), 2**m)).astype(np.float32)
    return values, len(values), ours, peer, "fht-cpu"


def python_batch(errors: int, in_place: bool) -> Case:
    code, handle, rng = (
        corrigo.ReedSolomon.standard("ccsds-223-dual"),
        ctypes.c_void_p(),
        np.random.default_rng(2),
    )
    LIBRARY.corrigo_rs_new_standard(
        b"ccsds-223-dual", ctypes.c_size_t(0), ctypes.c_size_t(0), ctypes.byref(handle)
    )
    words, results = code.encode(rng.integers(256, size=(4096, code.k))), np.empty(4096, np.int32)
    for word in words:
        word[rng.permutation(code.n)[:errors]] ^= rng.integers(1, 256, errors, dtype=np.uint8)

    def peer(batch: Array) -> Array:
        LIBRARY.corrigo_rs_decode_batch_u8(handle, 0, *buffer(batch), *buffer(results))
        return batch

    return (
        words,
        len(words),
        lambda batch: code.decode_batch(batch, in_place=in_place).words,
        peer,
        "Corrigo from C",
    )


def cases() -> Iterator[tuple[str, Callable[[], Case]]]:
    for m in (7, 10, 14, 20, 24):
        yield f"Float transform, m = {m}", partial(transform, m)
    for errors, in_place in ((0, True), (0, False), (16, False)):
        load = f"{errors} errors" if errors else "clean"
        name = f"Python, 4,096 RS(255,223) words{' in place' * in_place}, {load}"
        yield name, partial(python_batch, errors, in_place)


def measure(source: Array, ours: Work, peer: Work) -> tuple[float, float]:
    """Corrigo's nanoseconds, and its ratio to the peer."""
    scratch, expected = source.copy(), peer(source.copy())

    def best(work: Work) -> int:
        times = []
        for _ in range(1 if source.size > 2**22 else 5):
            scratch[...] = source
            start = time.perf_counter_ns()
            result = work(scratch)
            times.append(time.perf_counter_ns() - start)
            if not np.array_equal(result, expected):
                raise SystemExit("Corrigo and its peer disagree")
        return min(times)

    pairs = [(best(ours), best(peer)) for _ in range(11)]
    return statistics.median(a for a, _ in pairs), statistics.median(b / a for a, b in pairs)


def main(pattern: str, table: str) -> None:
    with open(table, "a") as rows:
        for name, make in cases():
            if re.search(pattern, f"{corrigo.backend()}/{name}"):
                print(f"Benchmarking {corrigo.backend()}/{name}: Analyzing", flush=True)
                try:
                    source, words, ours, peer, peer_name = make()
                except ImportError:
                    print("Missing peer: fht-cpu (pip install fht-cpu)")
                    continue
                taken, ratio = measure(source, ours, peer)
                print(corrigo.backend(), name, peer_name, taken / words, ratio, sep="\t", file=rows)


if __name__ == "__main__":
    main(*sys.argv[1:])
