"""Plots the frames that hard decoding and each soft method lose. Needs `pip install ".[plot]"`."""

import argparse
import math

import corrigo
import matplotlib.pyplot as plt
import numpy as np
from corrigo.soft import SoftMethod
from tqdm import tqdm

METHODS: list[SoftMethod] = ["koetter-vardy", "erasure-trials", "ordered-statistics", "auto"]

#: A point stops once it has seen this many losses, which fixes it to within about a fifth.
ENOUGH = 30


def loss_rate(code: corrigo.ReedSolomon, method: SoftMethod | None, decibels: float, frames: int) -> float:
    rng, soft = np.random.default_rng(1), corrigo.SoftDecoder(code, method=method or "auto")
    deviation, lost, sent = math.sqrt(code.n / (2 * code.k * 10 ** (decibels / 10))), 0, 0
    while sent < frames and lost < ENOUGH:
        word = code.encode(rng.integers(256, size=code.k))
        values = 1.0 - 2.0 * np.unpackbits(word) + rng.normal(0, deviation, 8 * code.n)
        try:
            answer = soft.decode(values).word if method else code.decode(np.packbits(values < 0)).word
            lost += not np.array_equal(answer, word)
        except corrigo.UncorrectableError:
            lost += 1
        sent += 1
    return lost / sent


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", nargs="?", default="frame-error-rate.png")
    parser.add_argument("--frames", type=int, default=20_000, help="the most frames a point")
    parser.add_argument("--code", default="ccsds-223-dual", help="a standard over GF(256)")
    arguments = parser.parse_args()
    if arguments.frames < 1:
        parser.error("--frames must be at least 1")

    code = corrigo.ReedSolomon.standard(arguments.code)
    figure, axes = plt.subplots(figsize=(7, 4.5), layout="constrained")
    for method, marker in zip(tqdm([None, *METHODS], "Methods"), "os^Dv", strict=True):
        rates: dict[float, float] = {}
        for decibels in tqdm(np.arange(4.0, 7.5, 0.2), method or "hard", leave=False):
            rates[decibels] = loss_rate(code, method, decibels, arguments.frames)
            if rates[decibels] * arguments.frames < ENOUGH:
                break
        axes.semilogy(
            list(rates),
            [rate or math.nan for rate in rates.values()],
            marker=marker,
            label=method or "hard decoding",
        )
    axes.set(
        title=f"RS({code.n},{code.k}), BPSK, default effort, risk 1e-6",
        xlabel="Eb/N0 (dB)",
        ylabel="share of frames lost",
    )
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(arguments.picture, dpi=90)
    print(f"Wrote {arguments.picture}")


if __name__ == "__main__":
    main()
