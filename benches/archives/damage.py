"""Seeded archives, and the ways in which disks damage them. The tests and the benchmark share these."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

SECTOR = 4096
SET = "set.par2"


@dataclass
class Archive:
    """A folder of data files, with the hash that each should have."""

    folder: Path
    hashes: dict[str, bytes]
    rng: np.random.Generator

    @classmethod
    def write(cls, folder: Path, size: int, files: int = 1, content: str = "random") -> "Archive":
        rng = np.random.default_rng([size, files])
        folder.mkdir(parents=True, exist_ok=True)
        hashes = {}
        for number in range(files):
            data = CONTENTS[content](rng, size // files)
            (folder / f"data{number:02}").write_bytes(data)
            hashes[f"data{number:02}"] = hashlib.sha256(data).digest()
        return cls(folder, hashes, rng)

    @property
    def data(self) -> list[Path]:
        return [self.folder / name for name in self.hashes if (self.folder / name).exists()]

    @property
    def everything(self) -> list[Path]:
        return self.data + sorted(self.folder.glob("*.par2"))

    def is_whole(self) -> bool:
        return self.hashes == {path.name: hashlib.sha256(path.read_bytes()).digest() for path in self.data}

    def flip(self, paths: Sequence[Path], bits: int) -> None:
        """Flips so many bits, spread evenly over the files."""
        sizes = np.array([path.stat().st_size for path in paths])
        for path, count in zip(paths, self.rng.multinomial(bits, sizes / sizes.sum()), strict=True):
            data = np.memmap(path, np.uint8)
            places = self.rng.integers(0, 8 * len(data), count)
            np.bitwise_xor.at(data, places // 8, (1 << places % 8).astype(np.uint8))

    def wipe(self, paths: Sequence[Path], share: float, noise: bool = False, sector: int = SECTOR) -> None:
        """Gives each sector that chance of being filled with zeros, or with noise."""
        for path in paths:
            data = np.memmap(path, np.uint8)
            starts = np.arange(0, len(data), sector)
            for start in starts[self.rng.random(len(starts)) < share]:
                part = data[start : start + sector]
                part[:] = self.rng.integers(0, 256, len(part), np.uint8) if noise else 0


def text(rng: np.random.Generator, size: int) -> bytes:
    words = [bytes(rng.integers(97, 123, rng.integers(2, 9), np.uint8)) for _ in range(500)]
    return b" ".join(words[i % len(words)] for i in rng.zipf(1.3, size // 3 + 1))[:size]


def sparse(rng: np.random.Generator, size: int) -> bytes:
    """Two thirds of its sectors are zeros."""
    kept = np.repeat(rng.random(size // SECTOR + 1) < 1 / 3, SECTOR)[:size]
    return bytes(np.frombuffer(rng.bytes(size), np.uint8) * kept)


CONTENTS: dict[str, Callable[[np.random.Generator, int], bytes]] = {
    "random": lambda rng, size: rng.bytes(size),
    "text": text,
    "sparse": sparse,
    "one line": lambda _, size: (b"All work and no play makes Jack a dull boy.\n" * (size // 44 + 1))[:size],
}


@dataclass
class Disaster:
    name: str
    files: int
    #: It is given the archive, and the archive's size as a share of 200 MB.
    strike: Callable[[Archive, float], None]


def lose_a_file(archive: Archive, _: float) -> None:
    archive.data[7].unlink()
    archive.wipe(archive.everything, 0.01)


#: With 10% of recovery data, par2 refuses each of these.
DISASTERS = [
    Disaster("1,000,000 flipped bits in the data", 1, lambda a, scale: a.flip(a.data, round(1e6 * scale))),
    Disaster("100,000 flipped bits", 1, lambda a, scale: a.flip(a.everything, round(1e5 * scale))),
    Disaster("5% of sectors zeroed", 1, lambda a, _: a.wipe(a.everything, 0.05)),
    Disaster("5% of sectors filled with noise", 1, lambda a, _: a.wipe(a.everything, 0.05, noise=True)),
    Disaster("One file of 20 missing, and 1% of sectors zeroed", 20, lose_a_file),
]
