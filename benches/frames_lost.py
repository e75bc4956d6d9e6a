"""Counts the frames that the usual chain and the receiver lose, and draws the manual's chart."""

import argparse
import math
import os
from pathlib import Path
from typing import NamedTuple

import corrigo
import matplotlib.pyplot as plt
import numpy as np
from tqdm import tqdm

ROOT = Path(__file__).parents[1]
OUTER = corrigo.ReedSolomon.standard("ccsds-223-conventional")
INNER = corrigo.Convolutional.standard("dvb-s")
MARKER = bytes.fromhex("1acffc1d")

#: For each depth, the Eb/N0 of each point of the chart, in dB. It counts the rates of both codes.
POINTS = {1: [1.6, 1.8, 2.0, 2.2, 2.4, 2.6], 4: [1.5, 1.6, 1.7, 1.8, 1.9, 2.0, 2.1, 2.2]}

#: The points in the table, and the most that the receiver should lose at each.
TARGETS = {(4, 1.9): 0.03, (4, 1.7): 0.35, (1, 2.2): 0.02}

METEOR_FRAMES = 124


class Losses(NamedTuple):
    usual: int
    receiver: int
    wrong: int


def count(found: list[corrigo.ReceivedFrame], is_right: list[bool], sent: int) -> Losses:
    right = [frame for frame, is_it in zip(found, is_right, strict=True) if is_it]
    hard = sum(frame.recovery == "hard" for frame in right)
    return Losses(sent - hard, sent - len(right), len(found) - len(right))


def simulate(depth: int, decibels: float, frames: int) -> Losses:
    """The data is random, so a randomiser would change nothing."""
    rng = np.random.default_rng(1)
    data = rng.integers(256, size=(frames, OUTER.k * depth), dtype=np.uint8)
    coded = INNER.encode(b"".join(MARKER + bytes(OUTER.encode_frame(each, depth)) for each in data))
    deviation = math.sqrt(OUTER.n / OUTER.k / 10 ** (decibels / 10))
    receiver = corrigo.Receiver(OUTER, depth, INNER, randomiser=None)
    found = []
    for piece in np.array_split(coded, frames):
        found += receiver.feed(1.0 - 2.0 * np.unpackbits(piece) + rng.normal(0, deviation, 8 * piece.size))
    found += receiver.flush()
    sent = set(map(bytes, data))
    return count(found, [bytes(frame.data) in sent for frame in found], frames)


def meteor(recording: Path) -> Losses:
    """Bytes 2 to 4 of a frame are a counter, which must keep step with its position."""
    receiver = corrigo.Receiver(OUTER, 4, INNER)
    found = receiver.feed(recording.read_bytes()) + receiver.flush()
    starts = [int.from_bytes(bytes(frame.data[2:5]), "big") - frame.position // 16384 for frame in found]
    return count(found, [start == starts[len(starts) // 2] for start in starts], METEOR_FRAMES)


def chart(results: dict[tuple[int, float], Losses], frames: int, path: Path) -> None:
    figure, axes = plt.subplots(figsize=(7, 4.5), layout="constrained")
    for (depth, points), colour in zip(POINTS.items(), ["C0", "C1"], strict=True):
        for column, (name, style) in enumerate(
            [("Viterbi, then hard decoding", "o--"), ("the receiver", "s-")]
        ):
            shares = [results[depth, point][column] / frames or math.nan for point in points]
            axes.semilogy(points, shares, style, color=colour, label=f"depth {depth}: {name}")
    axes.set(
        title="K = 7 and RS(255,223), BPSK, default effort",
        xlabel="Eb/N0 (dB)",
        ylabel="share of frames lost",
    )
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(path, dpi=90)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--frames", type=int, default=4000, help="the frames at each point")
    parser.add_argument("--publish", action="store_true", help="put the chart in docs/")
    arguments = parser.parse_args()
    frames = arguments.frames
    if frames < 1:
        parser.error("--frames must be at least 1")

    points = [(depth, point) for depth, each in POINTS.items() for point in each]
    results = {point: simulate(*point, frames) for point in tqdm(points, unit="point")}
    print("| Frames lost | Viterbi, then hard decoding | The receiver | Target |\n|---|--:|--:|--:|")
    for (depth, decibels), target in TARGETS.items():
        usual, ours, _ = results[depth, decibels]
        print(f"| Depth {depth}, {decibels} dB | {usual / frames:.1%} | {ours / frames:.1%} | {target:.0%} |")
    wrong = sum(losses.wrong for losses in results.values())
    if "CORRIGO_VECTORS" in os.environ:
        losses = meteor(Path(os.environ["CORRIGO_VECTORS"]) / "meteor.s8")
        print(f"| The Meteor recording, of {METEOR_FRAMES} | {losses.usual} | {losses.receiver} | 64 |")
        wrong += losses.wrong
    else:
        print("\nSet CORRIGO_VECTORS for the Meteor recording.")
    path = ROOT / ("docs" if arguments.publish else "target") / "receiver-frames-lost.png"
    chart(results, frames, path)
    print(f"\nWrong frames: {wrong}. Wrote {path}")


if __name__ == "__main__":
    main()
