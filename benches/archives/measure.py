"""Times the corrigo command beside par2cmdline-turbo, and charts the damage that each survives."""

import argparse
import math
import os
import re
import resource
import shutil
import subprocess
import sysconfig
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from damage import DISASTERS, LARGER_DISASTERS, SET, Archive

ROOT = Path(__file__).parents[2]
CORRIGO = Path(os.environ.get("CORRIGO_COMMAND", ROOT / "target/c/bin/corrigo"))
#: The program itself, without the script that starts it.
TURBO = Path(sysconfig.get_path("platlib")) / "par2/binaries/par2"
SIZE = 200_000_000

#: The programs take turns, and the best time of each counts.
ROUNDS = 3

#: Each halves the range, on a scale of logarithms.
BISECTIONS = 7


def run(program: Path, archive: Archive, *words: str) -> tuple[int, float]:
    """The exit status, and the seconds of CPU time."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run([program, words[0], "-qq", *words[1:]], cwd=archive.folder, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return done.returncode, after.ru_utime - before.ru_utime + after.ru_stime - before.ru_stime


def timed(program: Path, archive: Archive, *words: str) -> float:
    """On one thread. It must succeed, and leave the data whole."""
    status, seconds = run(program, archive, words[0], "-t1", *words[1:])
    if status != 0 or not archive.is_whole():
        raise SystemExit(f"{program.name} {' '.join(words)} failed, with status {status}")
    return seconds


def create(program: Path, archive: Archive, slices: int = 2000) -> float:
    for volume in archive.folder.glob("*.par2"):
        volume.unlink()
    return timed(program, archive, "c", "-r10", f"-b{slices}", SET, *archive.hashes)


def verify_whole(program: Path, archive: Archive) -> float:
    return timed(program, archive, "v", SET)


@contextmanager
def copy_of(archive: Archive) -> Iterator[Archive]:
    """Each copy takes the same damage."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(archive.folder, folder, dirs_exist_ok=True)
        yield replace(archive, folder=Path(folder), rng=np.random.default_rng(1))


def repair_slices(program: Path, archive: Archive, slices: int) -> float:
    """With one slice in 20 damaged."""
    with copy_of(archive) as copy:
        data = np.memmap(copy.data[0], np.uint8)
        length = math.ceil(SIZE / slices / 4) * 4
        data[length // 2 :: 20 * length] ^= 0xFF
        return timed(program, copy, "r", SET)


def race(job: Callable[[Path], float]) -> str:
    """The cells of a row: turbo's best time, Corrigo's, and their ratio."""
    times = [(job(CORRIGO), job(TURBO)) for _ in range(ROUNDS)]
    ours, theirs = np.min(times, axis=0)
    return f"{theirs:.2f} s | {ours:.2f} s | {theirs / ours:.1f}×"


def speed(folder: Path) -> None:
    archive = Archive.write(folder, SIZE)
    work: dict[str, Callable[[int, Path], float]] = {
        "create": lambda slices, program: create(program, archive, slices),
        "verify": lambda _, program: verify_whole(program, archive),
        "repair 5%": lambda slices, program: repair_slices(program, archive, slices),
    }
    print("| Slices | Work | turbo | Corrigo | Times as fast |\n|--:|---|--:|--:|--:|")
    for slices in (256, 800):
        print(f"| {slices:,} | create | {race(partial(work['create'], slices))} |", flush=True)
    for slices in (2000, 8000, 32768):
        for name, job in work.items():
            print(f"| {slices:,} | {name} | {race(partial(job, slices))} |", flush=True)


def files(folder: Path) -> None:
    """The same bytes in many files, whose hashes can share a vector."""
    print("| Files | Work | turbo | Corrigo | Times as fast |\n|--:|---|--:|--:|--:|")
    for count in (16, 64, 3000):
        archive = Archive.write(folder / str(count), SIZE, count, are_equal=False)
        slices = max(2000, 2 * count)
        print(f"| {count:,} | create | {race(partial(create, archive=archive, slices=slices))} |")
        print(f"| {count:,} | verify | {race(partial(verify_whole, archive=archive))} |", flush=True)


def rescue(folder: Path) -> None:
    print("| Damage | turbo | Corrigo's rescue | Times turbo's creation |\n|---|---|--:|--:|")
    for disaster in DISASTERS + LARGER_DISASTERS:
        archive = Archive.write(folder / str(disaster.files), SIZE, disaster.files)
        creation = min(create(TURBO, archive, disaster.slices) for _ in range(ROUNDS))
        with copy_of(archive) as copy:
            disaster.strike(copy, 1)
            extras = [str(path) for path in copy.folder.glob("*/*")]
            verdict = "Repairs" if run(TURBO, copy, "v", SET, *extras)[0] == 1 else "Refuses"
            seconds = timed(CORRIGO, copy, "r", SET, *extras)
        print(f"| {disaster.name} | {verdict} | {seconds:.1f} s | {seconds / creation:.1f} |", flush=True)


def renamed_files(folder: Path, count: int) -> Archive:
    """A set whose files have 16 KiB each, and have all been renamed."""
    archive = Archive.write(folder, count * 16_384, count)
    timed(CORRIGO, archive, "c", "-c1", SET, *archive.hashes)
    for path in archive.data:
        path.rename(path.with_suffix(".found"))
    return archive


def tail_of_zeros(folder: Path, megabytes: int) -> Archive:
    """A file of 50 slices of noise, then 150 slices and 4 bytes of zeros, which has lost its last 7 bytes."""
    size = megabytes * 1_000_000
    archive = Archive.write(folder, size // 4)
    (path,) = archive.data
    os.truncate(path, size + 4)
    run(CORRIGO, archive, "c", f"-s{size // 200}", "-c4", SET, path.name)
    os.truncate(path, size - 3)
    # In every copy, the last slice's MD5 loses a bit.
    for volume in folder.glob("*.par2"):
        data = bytearray(volume.read_bytes())
        for packet in re.finditer(rb"(?s)PAR2\0PKT(.{8}).{40}IFSC", bytes(data)):
            data[packet.start() + int.from_bytes(packet[1], "little") - 5] ^= 1
        volume.write_bytes(data)
    return archive


def search(folder: Path) -> None:
    """The cost of finding data that has moved, at two sizes. It should grow as they do."""

    def verify(program: Path, archive: Archive) -> float:
        extras = sorted(path.name for path in archive.folder.glob("*.found"))
        status, seconds = run(program, archive, "v", "-t1", SET, *extras)
        if program == CORRIGO and status != 1:
            raise SystemExit(f"{archive.folder.name} gave status {status}")
        return seconds

    jobs: list[tuple[str, Callable[[Path, int], Archive], int]] = [
        *((f"{count:,} renamed files of 16 KiB", renamed_files, count) for count in (2000, 20_000)),
        *((f"{size} MB, three quarters of it zeros", tail_of_zeros, size) for size in (20, 200)),
    ]
    print("| Verifying | turbo | Corrigo | Times as fast |\n|---|--:|--:|--:|")
    for name, prepare, size in jobs:
        archive = prepare(folder / name, size)
        print(f"| {name} | {race(partial(verify, archive=archive))} |", flush=True)


@dataclass
class Kind:
    name: str
    #: Of the damage, one that every program survives and one that none does.
    least: float
    most: float
    strike: Callable[[Archive, float], None]


BITS = [
    Kind("In the data", 20, 1e7, lambda a, bits: a.flip(a.data, round(bits))),
    Kind("In data and\n.par2 files", 20, 1e7, lambda a, bits: a.flip(a.everything, round(bits))),
]
SECTORS = [
    Kind("Zeroed", 0.1, 12, lambda a, percent: a.wipe(a.everything, percent / 100)),
    Kind("Noise", 0.1, 12, lambda a, percent: a.wipe(a.everything, percent / 100, noise=True)),
]


def most_survived(program: Path, archive: Archive, kind: Kind) -> float:
    survived, fatal = kind.least, kind.most
    for _ in range(BISECTIONS):
        amount = math.sqrt(survived * fatal)
        with copy_of(archive) as copy:
            kind.strike(copy, amount)
            run(program, copy, "r", SET)
            survived, fatal = (amount, fatal) if copy.is_whole() else (survived, amount)
    if survived == kind.least:
        raise SystemExit(f"{program.name} survived none of the damage that was tried")
    print(f"{program.name}, {kind.name!r}: {survived:.3g}", flush=True)
    return survived


def chart(folder: Path, picture: Path) -> None:
    archive = Archive.write(folder, SIZE)
    create(TURBO, archive)
    figure, (left, right) = plt.subplots(1, 2, figsize=(9, 3), layout="constrained")
    for axes, kinds, unit in ((left, BITS, ""), (right, SECTORS, "%")):
        for shift, program, name, colour in (
            (-0.2, TURBO, "par2", "#999"),
            (0.2, CORRIGO, "Corrigo", "#1f6fb2"),
        ):
            amounts = [float(f"{most_survived(program, archive, kind):.2g}") for kind in kinds]
            bars = axes.barh(np.arange(len(kinds)) + shift, amounts, 0.38, label=name, color=colour)
            axes.bar_label(bars, [f"{amount:,.10g}{unit}" for amount in amounts], padding=3)
        axes.set_yticks(range(len(kinds)), [kind.name for kind in kinds])
        axes.invert_yaxis()
        axes.spines[["top", "right"]].set_visible(False)
    left.set(xscale="log", xlim=(1, 1e8), xlabel="Flipped bits")
    right.set(xlim=(0, 10), xlabel="Percent of 4 KiB sectors, in data and .par2 files")
    figure.suptitle("The most damage survived: 200 MB, with 10% of recovery data")
    figure.legend(*left.get_legend_handles_labels(), loc="outside right center", frameon=False)
    figure.savefig(picture, dpi=100)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["speed", "files", "rescue", "search", "chart"])
    parser.add_argument("--publish", action="store_true", help="put the chart in the manual")
    arguments = parser.parse_args()
    picture = ROOT / ("docs" if arguments.publish else "target") / "damage-survived.png"
    parts: dict[str, Callable[[Path], None]] = {
        "speed": speed,
        "files": files,
        "rescue": rescue,
        "search": search,
        "chart": lambda folder: chart(folder, picture),
    }
    for name, part in parts.items():
        if arguments.only in (None, name):
            with tempfile.TemporaryDirectory() as folder:
                part(Path(folder))
            print()


if __name__ == "__main__":
    main()
