"""Plots word error rate against noise for each decoder. Needs `pip install ".[plot]"`."""

import argparse
import math
from collections.abc import Callable
from typing import Any

import corrigo
import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray
from tqdm import tqdm

Rates = dict[str, float]
RM = corrigo.ReedMuller(5)
RS = corrigo.ReedSolomon.cyclic(corrigo.Field.binary(6, 0x43), 63, 12)
LISTS = {
    "Sudan": corrigo.ListDecoder(RS, corrigo.radius.sudan(RS.n, RS.k), method="sudan"),
    "Guruswami–Sudan": corrigo.ListDecoder(RS, corrigo.radius.multiplicity(RS.n, RS.k, 3)),
}


def bounded_distance(n: int, t: int, p: float) -> float:
    """The exact chance of more than t errors in n symbols."""
    return sum(math.comb(n, e) * p**e * (1 - p) ** (n - e) for e in range(t + 1, n + 1))


def noise_deviation(decibels: float) -> float:
    return math.sqrt(RM.n / (2 * RM.k * 10 ** (decibels / 10)))


def flip_chance(decibels: float) -> float:
    return math.erfc(1 / (noise_deviation(decibels) * math.sqrt(2))) / 2


def reed_muller(rng: np.random.Generator, decibels: float, count: int) -> Rates:
    """Bits sent as ±1 through Gaussian noise, at this Eb/N0."""
    sent = rng.integers(1 << RM.k, size=count)
    signs = 1.0 - 2 * np.unpackbits(RM.encode(sent), axis=1, bitorder="little")
    values = signs + rng.normal(0, noise_deviation(decibels), signs.shape)
    hard = np.packbits(values < 0, axis=1, bitorder="little")
    nearest = RM.decode(hard)
    return {
        "hard, up to t only": float(np.mean((nearest.messages != sent) | (nearest.distances > RM.t))),
        "Litsyn–Shekhovtsov": float(np.mean(RM.decode(hard, method="litsyn").messages != sent)),
        "hard": float(np.mean(nearest.messages != sent)),
        "soft": float(np.mean(RM.decode_soft(values).messages != sent)),
    }


def reed_solomon(rng: np.random.Generator, p: float, count: int) -> Rates:
    """Each symbol is wrong with chance p. A list fails when it lacks the word sent."""
    sent = RS.encode(rng.integers(RS.field.order, size=(count, RS.k)))
    words = sent ^ rng.integers(1, RS.field.order, sent.shape) * (rng.random(sent.shape) < p)
    rates = {"unique": float(np.mean((RS.decode_batch(words).words != sent).any(axis=1)))}
    for name, decoder in LISTS.items():
        pairs = zip(words, sent, strict=True)
        hits = sum(any(np.array_equal(c.codeword, s) for c in decoder.decode(word)) for word, s in pairs)
        rates[name] = 1 - hits / count
    return rates


def draw(
    axes: Axes, xs: NDArray[Any], rates: list[Rates], exact: dict[int, Callable[[float], float]]
) -> None:
    fine = np.linspace(xs[0], xs[-1], 100)
    for i, curve in enumerate(exact.values()):
        label = "" if i else f"exact, more than {' / '.join(map(str, exact))} errors"
        axes.semilogy(fine, [curve(x) for x in fine], color="grey", linewidth=1, label=label)
    for name, marker in zip(rates[0], "os^D", strict=False):
        axes.semilogy(xs, [rate[name] or math.nan for rate in rates], marker, markersize=4, label=name)
    axes.grid(alpha=0.3)
    axes.legend()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", nargs="?", default="word-error-rate.png")
    parser.add_argument("--words", type=int, default=5000, help="RS words a point; RM takes 40 times as many")
    arguments = parser.parse_args()
    if arguments.words < 1:
        parser.error("--words must be at least 1")

    rng, decibels, chances = np.random.default_rng(1), np.arange(0, 9.0), np.linspace(0.25, 0.6, 15)
    rm = [reed_muller(rng, x, 40 * arguments.words) for x in tqdm(decibels, "Reed–Muller")]
    rs = [reed_solomon(rng, p, arguments.words) for p in tqdm(chances, "Reed–Solomon")]

    def tail(t: int) -> Callable[[float], float]:
        return lambda p: bounded_distance(RS.n, t, p)

    figure, (left, right) = plt.subplots(1, 2, figsize=(11, 4.2), layout="constrained")
    draw(left, decibels, rm, {RM.t: lambda x: bounded_distance(RM.n, RM.t, flip_chance(x))})
    draw(right, chances, rs, {t: tail(t) for t in [RS.t, *(decoder.radius for decoder in LISTS.values())]})
    left.set(title="RM(1,5), Gaussian noise", xlabel="Eb/N0 (dB)", ylabel="word error rate", ylim=(1e-5, 1.5))
    right.set(title="RS(63,12) over GF(64)", xlabel="chance that a symbol is wrong", ylim=(1e-4, 1.5))
    figure.savefig(arguments.picture, dpi=90)
    print(f"Wrote {arguments.picture}")


if __name__ == "__main__":
    main()
