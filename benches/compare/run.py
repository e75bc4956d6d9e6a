"""Times this checkout beside an earlier commit. One program runs on each library, and the two take turns."""

import argparse
import os
import re
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import geometric_mean, median

ROOT = Path(__file__).parents[2]
OUT = ROOT / "target/compare"

#: Each round has new processes, since where memory happens to lie can favour one side.
ROUNDS = 3
SECONDS_A_CASE = 0.06
LEAST_PAIRS = 5

#: The least speed beside the earlier commit. A simpler source may cost a case something, but not
#: the README's rows, nor the geometric mean of them all.
ANY_CASE = 0.75
HEADLINE = 0.95

#: The cases that are the README's rows.
README_ROWS = re.compile(
    r"Encode \(255,223\) over 256"
    r"|Decode \(255,223\) over 256, e = (0|16), f = 0"
    r"|Batch \(255,223\) over 256, 1024 a call, e = (0|16)"
    r"|Batch \(32,28\) over 256, 1024 a call, e = 2"
    r"|Shards 10\+4 of 65536 bytes, (encode|rebuild one)"
    r"|Shards 1024\+1024 of 1024 bytes, (encode|rebuild)"
    r"|RM\(1,5\) (int8|hard), 4096 a call"
    r"|Float transform, m = (7|10|14|20|24)"
)


class Side:
    def __init__(self, libraries: Path, command: Sequence[str | Path] = (OUT / "cases",)) -> None:
        self.process = subprocess.Popen(
            command,
            env=os.environ | {"LD_LIBRARY_PATH": str(libraries)},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def tell(self, wanted: bool) -> None:
        print("y" if wanted else "n", end="", file=self.process.stdin, flush=True)

    def read(self) -> str:
        line = next(iter(self.process.stdout or ()), "").strip()
        if not line and self.process.wait():
            raise SystemExit(f"The cases stopped with status {self.process.returncode}")
        return line

    def time(self) -> tuple[float, str]:
        """The better of two passes, the first of which warms the caches, and a digest of the result."""
        passes = []
        for _ in range(2):
            self.tell(True)
            nanoseconds, digest = self.read().split()
            passes.append((float(nanoseconds), digest))
        return min(passes)


def one_round(libraries: list[Path], pattern: re.Pattern[str]) -> Iterator[tuple[str, float, float]]:
    """Each case, its nanoseconds a word now, and how many times as fast as before that is."""
    old, new = sides = [Side(folder) for folder in libraries]
    while name := [side.read() for side in sides][0]:
        wanted = bool(pattern.search(name))
        for side in sides:
            side.tell(wanted)
        if not wanted:
            continue
        if old.time()[1] != new.time()[1]:
            raise SystemExit(f"{name}: the results differ")
        pairs: list[tuple[float, float]] = []
        end = time.monotonic() + SECONDS_A_CASE
        while len(pairs) < LEAST_PAIRS or time.monotonic() < end:
            pairs.append((old.time()[0], new.time()[0]))
        for side in sides:
            side.tell(False)
        yield name, median(now for _, now in pairs), median(before / now for before, now in pairs)


def tree_of(base: str) -> Path:
    """The source of a commit."""
    named = ["git", "rev-parse", "--quiet", "--verify", f"{base}^{{commit}}"]
    commit = subprocess.run(named, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=False).stdout.strip()
    if not commit:
        raise SystemExit(f"{base!r} is neither a commit nor a folder")
    tree = OUT / commit
    tree.mkdir(parents=True, exist_ok=True)
    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    subprocess.run(["tar", "-x"], input=archive, cwd=tree, check=True)
    return tree


def libraries_of(base: str) -> Path:
    if Path(base).is_dir():
        return Path(base)
    tree = tree_of(base)
    # The base is built as it shipped. Another profile would slow it too, and hide what that profile costs.
    env = {name: value for name, value in os.environ.items() if not name.startswith("CARGO_PROFILE_")}
    make = ["make", f"CARGO_TARGET_DIR={tree / 'target'}"]
    subprocess.run(make, cwd=tree, env=env, stdout=sys.stderr, check=True)
    return tree / "target/c/lib"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("base", help="a commit, or a folder with its shared libraries")
    parser.add_argument("filter", nargs="?", default="", type=re.compile, help="a regular expression")
    parser.add_argument("--new", type=Path, default=ROOT / "target/c/lib", help="the libraries to judge")
    arguments = parser.parse_args()

    OUT.mkdir(parents=True, exist_ok=True)
    libraries = [libraries_of(arguments.base), arguments.new]
    source = ["-Iinclude", "-Icompat", "benches/compare/cases.c", f"-L{libraries[0].resolve()}"]
    subprocess.run(
        ["cc", "-O2", *source, "-lcorrigo", "-lcorrigo_fec", "-o", OUT / "cases"], cwd=ROOT, check=True
    )
    # On one core, a slow spell hits both sides alike.
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})

    results: dict[str, list[tuple[float, float]]] = {}
    for number in range(1, ROUNDS + 1):
        print(f"Round {number} of {ROUNDS}", file=sys.stderr)
        for name, nanoseconds, ratio in one_round(libraries, arguments.filter):
            results.setdefault(name, []).append((nanoseconds, ratio))
    if not results:
        raise SystemExit(f"No case matches {arguments.filter.pattern!r}")
    ratios = []
    misses = 0
    print(f"{'case':<62}{'ns a word':>13}  times as fast as {arguments.base}")
    for name, rounds in results.items():
        nanoseconds, ratio = map(median, zip(*rounds, strict=True))
        ratios.append(ratio)
        least = HEADLINE if README_ROWS.fullmatch(name) else ANY_CASE
        misses += ratio < least
        print(f"{name:<62}{nanoseconds:>13,.1f}  {ratio:.2f}{f'  BELOW {least}' * (ratio < least)}")
    mean = geometric_mean(ratios)
    print(f"{len(ratios)} cases: {misses} below their limits, least {min(ratios):.2f}, mean {mean:.2f}")
    # The mean's limit is for all the cases, not for a chosen few.
    is_mean_low = mean < HEADLINE and not arguments.filter.pattern
    if is_mean_low:
        print(f"The mean is BELOW {HEADLINE}")
    sys.exit(misses > 0 or is_mean_low)


if __name__ == "__main__":
    main()
