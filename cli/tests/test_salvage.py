"""Repairs into another folder, from folders, and as far as they can go."""

import os

import numpy as np
import pytest
from damage import SECTOR, SET, Archive

FILES = {"pics/a": 100_000, "pics/b": 100_000, "pics/sub/a": 100_000, "pics/whole": 5000}
DAMAGED = ["pics/a", "pics/b", "pics/sub/a"]


def flip_a_bit_in_every_slice(folder):
    for number, name in enumerate(DAMAGED):
        for start in range(0, 100_000, 2001):
            folder.spoil(name, start + 100 * number, 1)


@pytest.fixture
def disc(folder):
    folder.protect(FILES, "-s2000", "-r10")
    flip_a_bit_in_every_slice(folder)
    return folder


def contents(path):
    return {str(file.relative_to(path)): file.read_bytes() for file in path.rglob("*") if file.is_file()}


def test_a_read_only_source_is_mended_elsewhere(disc):
    out = disc.path.parent / "new/out"
    before = disc.snapshot()
    for path in [disc.path, *disc.path.rglob("*")]:
        path.chmod(0o555 if path.is_dir() else 0o444)
    for _ in range(2):
        report = disc.report(0, "r", f"-o{out}")
        assert contents(out) == {name: disc.files[name] for name in DAMAGED}
    assert report["files"]["pics/b"]["output"] == str(out / "pics/b")
    assert disc.snapshot() == before


def test_a_renamed_file_is_copied_and_not_moved(folder):
    folder.protect({"a": 10_000}, "-c1")
    (folder / "a").rename(folder / "b")
    folder.report(0, "r", "-oout", "b")
    assert (folder / "out/a").read_bytes() == (folder / "b").read_bytes() == folder.files["a"]
    assert not (folder / "a").exists()


def test_nothing_in_the_output_folder_is_lost(disc):
    disc.write({"out/pics/b": b"the user's own"})
    disc.report(0, "r", "-oout")
    assert (disc / "out/pics/b.1").read_bytes() == b"the user's own"


@pytest.mark.parametrize("output", [".", "same", "way back"])
def test_the_output_cannot_be_the_source(disc, output):
    (disc / "same").symlink_to(".")
    (disc / "way back").mkdir()
    (disc / "way back/pics").symlink_to("../pics")
    before = disc.snapshot()
    disc.report(3, "r", f"-o{output}")
    assert disc.snapshot() == before


@pytest.mark.parametrize("extras", [DAMAGED, ["pics"]], ids=" ".join)
def test_damaged_extras_of_equal_size_are_known_by_their_names(disc, extras):
    (disc / "out").mkdir()
    disc.report(0, "r", "-Bout", "pics/whole", *extras)
    assert contents(disc / "out") == disc.files


@pytest.mark.parametrize("extra", ["moved", "moved/", ".", "link"])
def test_a_folder_is_searched(folder, extra):
    folder.protect({f"pics/{number % 7}/{number}": 1000 + number % 3 for number in range(300)}, "-r5")
    (folder / "pics").rename(folder / "moved")
    (folder / "link").symlink_to("moved")
    (folder / "moved/0/0").rename(folder / "moved/1/renamed")
    folder.spoil("moved/2/2", 0, 10)
    moved = contents(folder / "moved")
    folder.report(2, "v")
    folder.repairs(extra)
    assert contents(folder / "moved") == moved


def test_what_can_be_mended_is_written_with_a_list_of_what_is_in_doubt(folder):
    slices, sectors, recovery = 200, 16, 20
    archive = Archive.write(folder.path, slices * sectors * SECTOR)
    folder.run(0, "c", f"-b{slices}", f"-c{recovery}", SET, "data00")
    right = np.fromfile(archive.data[0], np.uint8)
    data = np.memmap(archive.data[0], np.uint8).reshape(slices, sectors, SECTOR)
    for column in range(sectors):
        data[archive.rng.choice(slices, recovery + 1 if column == 5 else recovery // 2, False), column] = 0

    file = folder.report(2, "r", "-oout")["files"]["data00"]
    assert os.listdir(folder / "out") == ["data00.partial"] and file["status"] == "unrepairable"
    wrong = np.fromfile(folder / file["partial"], np.uint8) != right
    doubted = np.zeros_like(wrong)
    for start, end in file["ranges"]:
        doubted[start:end] = True
    assert not (wrong & ~doubted).any()
    assert doubted.sum() <= 1.1 * (recovery + 1) * SECTOR
    assert "Still in doubt" in folder.run(2, "r", "-oagain", SET).stdout
    folder.report(2, "r")
    assert not (folder / "data00.partial").exists()


def test_a_file_of_which_nothing_is_left_gets_no_partial_one(folder):
    folder.protect({"a": 10_000, "b": 10_000}, "-s1000", "-c2")
    (folder / "a").unlink()
    os.truncate(folder / "b", 4500)
    files = folder.report(2, "r", "-oout")["files"]
    assert contents(folder / "out") == {"b.partial": folder.files["b"][:4500] + bytes(5500)}
    assert files["b"]["ranges"] == [[4000, 10_000]]
