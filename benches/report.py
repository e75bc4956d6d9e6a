"""Runs every benchmark on each back end, and writes the table of ratios and its chart."""

import argparse
import os
import platform
import re
import subprocess
import sys
import sysconfig
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import NamedTuple

import corrigo
import matplotlib.pyplot as plt
import python_cases
from tqdm import tqdm

ROOT = Path(__file__).parents[1]
OUT = ROOT / "target/bench"
BENCH = ["cargo", "bench", "--locked", "--bench", "ratios"]


class Result(NamedTuple):
    nanoseconds: float
    ratio: float


#: For each case and peer, a result on each back end.
Results = dict[tuple[str, str], dict[str, Result]]

#: Runs of each back end. A busy neighbour can spoil one for many seconds, but seldom two.
ROUNDS = 3

#: In a whole run, these cases are timed on the fastest back end alone.
SLOW = "Locating Sweep Long Soft List, Textbook"

BACKENDS = ["avx512", "gfni", "avx2", "ssse3", "portable"]


def peers_in_wheels() -> dict[str, str]:
    """The variables that name the C libraries that pip has brought."""
    patterns = {"CORRIGO_ISAL_GFNI": "pyeclib.libs/libisal*", "CORRIGO_BCHLIB": "bchlib.*.so"}
    packages = Path(sysconfig.get_path("platlib"))
    return {name: str(path) for name, pattern in patterns.items() for path in packages.glob(pattern)}


def run(backend: str, pattern: str, skipped: str, missing: set[str]) -> dict[tuple[str, str], Result]:
    table = OUT / f"{backend}.tsv"
    env = {
        **peers_in_wheels(),
        **os.environ,
        "CORRIGO_BACKEND": backend,
        "CORRIGO_BENCH_OUT": str(table),
        "CORRIGO_BENCH_SKIP": skipped,
    }
    rust = [*BENCH, "-q", "--", pattern]
    python = [sys.executable, str(ROOT / "benches/python_cases.py"), pattern, str(table)]
    total = subprocess.check_output([*rust, "--list"], cwd=ROOT, env=env, text=True).count(": benchmark")
    total += sum(bool(re.search(pattern, f"{backend}/{name}")) for name, _ in python_cases.cases())
    with tqdm(desc=backend, total=total, unit="case") as progress:
        for command in (rust, python):
            lines = []
            with subprocess.Popen(
                command, cwd=ROOT, env=env, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
            ) as child:
                for line in child.stdout or ():
                    lines.append(line)
                    progress.update(line.endswith(": Analyzing\n"))
            if child.returncode:
                raise SystemExit("".join(lines[-20:]))
            missing.update(line.strip() for line in lines if line.startswith("Missing peer"))
    rows = {}
    for line in table.read_text().splitlines():
        _, case, peer, nanoseconds, ratio = line.split("\t")
        rows[case, peer] = Result(float(nanoseconds), float(ratio))
    return rows


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:#.3g}"


def is_rival(peer: str) -> bool:
    return not peer.startswith(("unit", "Corrigo"))


def strongest(results: Results, backend: str) -> Results:
    """For each case that has rivals, the row of the one that Corrigo leads by least on the same work."""
    best: dict[str, tuple[str, str]] = {}
    for (case, peer), row in results.items():
        if not is_rival(peer) or peer.endswith("(other work)"):
            continue
        if case not in best or row[backend].ratio < results[best[case]][backend].ratio:
            best[case] = case, peer
    return {key: results[key] for key in best.values()}


def markdown(results: Results, backends: list[str]) -> str:
    first = backends[0]

    def table(title: str, peer: str, rows: Results, show: Callable[[float], str], others: bool) -> str:
        lines = [
            f"### {title}\n",
            f"| Work | ns a word | {peer} | {' | '.join(backends)} |" + f" Other peers, {first} |" * others,
            "|---|--:|---|" + "--:|" * len(backends) + "---|" * others,
        ]
        for (case, name), row in rows.items():
            cells = [case, figure(row[first].nanoseconds), name.removeprefix("unit: ")]
            cells += [show(row[backend].ratio) if backend in row else "" for backend in backends]
            weaker = [key for key in results if key[0] == case and key[1] != name and is_rival(key[1])]
            cells += [", ".join(f"{key[1]} {show(results[key][first].ratio)}" for key in weaker)] * others
            lines.append(f"| {' | '.join(cells)} |")
        return "\n".join(lines) + "\n\n" if rows else ""

    def times(ratio: float) -> str:
        return f"{figure(ratio)}×" if ratio >= 1 else f"**{figure(ratio)}×**"

    units = {key: row for key, row in results.items() if key[1].startswith("unit")}
    own = {key: row for key, row in results.items() if key[1].startswith("Corrigo")}
    return (
        table("Against peers: more is faster", "Strongest peer", strongest(results, first), times, True)
        + table(
            "With no peer: cost in units of time, less is faster",
            "Unit",
            units,
            lambda r: figure(1 / r),
            False,
        )
        + table("Against Corrigo itself", "Baseline", own, lambda ratio: f"{figure(ratio)}×", False)
    ).rstrip() + "\n"


def grid(sweep: Results, backend: str) -> str:
    """The sweep against libfec, with a row for each n and a column for each n - k."""
    cells: dict[tuple[int, int], list[str]] = {}
    for (case, peer), row in sweep.items():
        n, k = map(int, re.findall(r"\d+", case)[:2])
        if peer == "libfec":
            cells.setdefault((n, n - k), []).append(f"{row[backend].ratio:.0f}")
    lengths, parities = (sorted({key[i] for key in cells}) for i in (0, 1))
    lines = [
        f"\n### Batches against libfec, {backend}: clean / one error / t errors\n",
        f"| n | {' | '.join(f'n − k = {r}' for r in parities)} |",
        "|--:|" + "--:|" * len(parities),
        *(f"| {n} | {' | '.join(' / '.join(cells.get((n, r), [])) for r in parities)} |" for n in lengths),
    ]
    return "\n".join(lines) + "\n" if cells else ""


def chart(results: Results, backends: list[str], path: Path) -> None:
    rows = strongest(results, backends[0]) or results
    picture, axes = plt.subplots(figsize=(11, 1.2 + 0.19 * len(rows)), layout="constrained")
    for backend, marker in zip(backends, "Dos^v", strict=False):
        points = [(row[backend].ratio, y) for y, row in enumerate(rows.values()) if backend in row]
        axes.scatter([x for x, _ in points], [y for _, y in points], marker=marker, label=backend, zorder=3)
    axes.set_yticks(range(len(rows)), [f"{case}  vs  {peer}" for case, peer in rows], fontsize=8)
    axes.set(xscale="log", xlabel="times as fast as the strongest peer", ylim=(len(rows) - 0.5, -0.5))
    axes.axvline(1, color="grey")
    axes.grid(alpha=0.3)
    axes.legend(loc="upper left")
    picture.savefig(path, dpi=90)


def processor() -> str:
    info = Path("/proc/cpuinfo")
    fields = dict(re.findall(r"(?m)^(.+?)\s*: (.*)$", info.read_text() if info.exists() else ""))
    if "model name" not in fields:
        return platform.machine()
    return f"{fields['model name']} (family {fields.get('cpu family')}, model {fields.get('model')})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("filter", nargs="?", default="", help="a regular expression for backend/case")
    parser.add_argument("--publish", action="store_true", help="put the results in docs/performance.md")
    arguments = parser.parse_args()
    if arguments.publish and arguments.filter:
        parser.error("only a whole run can be published")
    try:
        re.compile(arguments.filter)
    except re.error as error:
        parser.error(f"the filter is not a regular expression: {error}")

    OUT.mkdir(parents=True, exist_ok=True)
    subprocess.run([*BENCH, "--no-run"], cwd=ROOT, check=True)
    backends = BACKENDS[BACKENDS.index(corrigo.backend()) :]
    results: Results = {}
    missing: set[str] = set()
    for backend in backends:
        skipped = "" if arguments.filter or backend == backends[0] else SLOW
        rounds = [run(backend, arguments.filter, skipped, missing) for _ in range(ROUNDS)]
        for key in rounds[0]:
            times, ratios = zip(*(rows[key] for rows in rounds if key in rows), strict=True)
            results.setdefault(key, {})[backend] = Result(median(times), median(ratios))
    if not results:
        raise SystemExit("\n".join(missing) or f"No case matches {arguments.filter!r}")

    sweep = {key: results.pop(key) for key in list(results) if key[0].startswith("Sweep")}
    compiler = " ".join(subprocess.check_output(["rustc", "--version"], text=True).split()[:2])
    table = f"{processor()}, {os.cpu_count()} cores, {compiler}.\n\n{markdown(results, backends)}"
    table += grid(sweep, backends[0])
    (OUT / "ratios.md").write_text(table)
    chart(results, backends, OUT / "ratios.png")
    print(table, *missing, f"Wrote ratios.md and ratios.png in {OUT}", sep="\n")
    if arguments.publish:
        page = ROOT / "docs/performance.md"
        page.write_text(f"{page.read_text().partition('## Table')[0]}## Table\n\n{table}")
        chart(results, backends, ROOT / "docs/ratios.png")


if __name__ == "__main__":
    main()
