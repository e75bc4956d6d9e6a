"""Seeded archives, and the ways in which disks damage them. The tests and the benchmark share these."""

import hashlib
import shutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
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
    def write(
        cls, folder: Path, size: int, files: int = 1, content: str = "random", are_equal: bool = True
    ) -> "Archive":
        """Unless the files are equal, their lengths step evenly from half the mean to one and a half."""
        rng = np.random.default_rng([size, files])
        folder.mkdir(parents=True, exist_ok=True)
        hashes = {}
        for number in range(files):
            share = 1 if are_equal else 0.5 + (number + 0.5) / files
            data = CONTENTS[content](rng, int(share * (size // files)))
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

    def copy(self, name: str) -> list[Path]:
        """Copies the data files to a new folder of that name."""
        (self.folder / name).mkdir()
        return [Path(shutil.copy(path, self.folder / name)) for path in self.data]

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
    slices: int = 2000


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


def flips_among_sectors(archive: Archive, _: float, noise: bool) -> None:
    archive.wipe(archive.everything, 0.02, noise)
    archive.flip(archive.everything, 20_000)


def two_bad_copies(archive: Archive, _: float, noise: bool) -> None:
    archive.wipe(archive.data + archive.copy("copy"), 0.12, noise)


#: Only the benchmark has these, and always at 200 MB.
LARGER_DISASTERS = [
    Disaster(name.format(loss), 1, partial(strike, noise=noise), slices)
    for name, strike, slices in (
        ("8,000 slices: 20,000 flipped bits, and 2% of sectors {}", flips_among_sectors, 8000),
        ("Two copies of the data, each with 12% of sectors {}", two_bad_copies, 2000),
    )
    for loss, noise in (("zeroed", False), ("filled with noise", True))
]
