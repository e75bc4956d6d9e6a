"""Counts the instructions that the README's rows execute on 64-bit ARM, under QEMU."""

import argparse
import os
import re
import subprocess
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from run import OUT, README_ROWS, ROOT, Side, tree_of

TARGET = "aarch64-unknown-linux-gnu"
COMPILER = "aarch64-linux-gnu-gcc"

#: QEMU logs only the code above this address: the libraries, and not the program that makes their input.
LIBRARIES = "0x10000000..0xffffffffffff"


def build(tree: Path, folder: Path) -> Path:
    """Builds a tree's library and the cases for it, and returns the folder that has both."""
    # Debian's compiler has a standard library for this target.
    tools = {"RUSTC": "/usr/bin/rustc", "CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER": COMPILER}
    cargo = [
        "cargo",
        "build",
        "--locked",
        "--release",
        "--lib",
        "--target",
        TARGET,
        "--target-dir",
        str(folder),
    ]
    subprocess.run(cargo, cwd=tree, env=os.environ | tools, check=True)
    built = folder / TARGET / "release"
    (built / "libcorrigo.so.0").unlink(missing_ok=True)
    (built / "libcorrigo.so.0").symlink_to("libcorrigo.so")
    sources = [ROOT / "benches/compare/cases.c", *tree.glob("compat/*.c")]
    flags = ["-O2", "-no-pie", "-DCOUNTING", "-Iinclude", "-Icompat", f"-L{built}", "-lcorrigo"]
    subprocess.run([COMPILER, *sources, *flags, "-o", built / "cases"], cwd=tree, check=True)
    return built


def passes(log: Path) -> list[int]:
    """The instructions in each pass, from QEMU's log of the blocks that it translates and runs."""
    sizes: dict[bytes, int] = {}
    marks = []
    block = b""
    total = 0
    with log.open("rb") as lines:
        for line in lines:
            if line.startswith(b"Trace"):
                total += sizes[line.split(b"/")[1].lstrip(b"0")]
            elif line.startswith(b"IN:"):
                block = b""
            elif line.startswith(b"0x"):
                if not block:
                    block = line[2 : line.index(b":")].lstrip(b"0")
                    sizes[block] = 0
                sizes[block] += 1
            elif b"getppid" in line:
                marks.append(total)
    return [end - start for start, end in zip(marks[::2], marks[1::2], strict=True)]


def shares(side: Side, pattern: re.Pattern[str]) -> Iterator[tuple[str, float]]:
    """Runs each case twice, and gives its name and the share of a pass that is one word."""
    while name := side.read():
        wanted = bool(pattern.search(name) if pattern.pattern else README_ROWS.fullmatch(name))
        side.tell(wanted)
        if wanted:
            yield name, side.time()[0]
            side.tell(False)


def count(built: Path, pattern: re.Pattern[str]) -> dict[str, float]:
    """Instructions a word, in the second pass of each case. The first has made its tables."""
    log = built / "log"
    log.unlink(missing_ok=True)
    os.mkfifo(log)
    options = ["-d", "in_asm,exec,nochain,strace", "-dfilter", LIBRARIES, "-D", str(log)]
    with ThreadPoolExecutor() as pool:
        counted = pool.submit(passes, log)
        cases = list(shares(Side(built, ["qemu-aarch64", *options, built / "cases"]), pattern))
        return {
            name: share * total for (name, share), total in zip(cases, counted.result()[1::2], strict=True)
        }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("base", help="a commit to count too")
    parser.add_argument("filter", nargs="?", default="", type=re.compile, help="picks other cases")
    arguments = parser.parse_args()

    base = tree_of(arguments.base)
    before = count(build(base, base / "target"), arguments.filter)
    now = count(build(ROOT, OUT / "arm64"), arguments.filter)
    print(f"{'instructions a word':<62}{'now':>15}{arguments.base:>15}")
    for name, each in now.items():
        print(f"{name:<62}{each:>15,.1f}{before[name]:>15,.1f}  {each / before[name]:.2f}")


if __name__ == "__main__":
    main()
