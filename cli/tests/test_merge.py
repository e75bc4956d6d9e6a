"""Damaged copies are merged, when no one of them could be repaired."""

import os

import pytest
from damage import CONTENTS, SET, Archive

SIZE = 20_000_000


def protected(folder, *options, files=1, content="random", size=SIZE):
    archive = Archive.write(folder.path, size, files, content)
    folder.run(0, "c", *options, SET, *archive.hashes)
    return archive


def merges(folder, archive, *extras):
    folder.report(2, "v")
    folder.report(0, "r", *extras)
    assert archive.is_whole()


@pytest.mark.parametrize("noise", [False, True])
@pytest.mark.parametrize(
    ("slices", "sector"), [(100, 4096), (200, 4096), (500, 512), (2000, 4096), (8000, 512)]
)
def test_two_copies_that_have_each_lost_more_than_the_recovery_data(folder, slices, sector, noise):
    archive = protected(folder, "-r10", f"-b{slices}")
    copy = archive.copy("copy")
    archive.wipe(archive.data + copy, 0.12, noise, sector)
    merges(folder, archive, "copy/data00")


@pytest.mark.parametrize("noise", [False, True])
@pytest.mark.parametrize("content", [name for name in CONTENTS if name != "one line"])
def test_folders_of_other_contents(folder, content, noise):
    archive = protected(folder, "-r10", "-b400", files=7, content=content, size=SIZE // 2)
    copy = archive.copy("copy")
    archive.wipe(archive.data + copy, 0.12, noise)
    folder.report(0, "r", "copy")
    assert archive.is_whole()


def test_three_copies_survive_more(folder):
    archive = protected(folder, "-r10", "-b500")
    copies = archive.copy("one") + archive.copy("two")
    archive.wipe(archive.data + copies, 0.3, noise=True)
    folder.report(2, "v", "one")
    merges(folder, archive, "one", "two")


def test_copies_under_other_names_stand_in_for_a_missing_file(folder):
    archive = protected(folder, "-r10", "-b200")
    copies = archive.copy("one") + archive.copy("two")
    archive.wipe(copies, 0.12, noise=True)
    archive.data[0].unlink()
    for copy, name in zip(copies, "xy", strict=True):
        copy.rename(folder / name)
    merges(folder, archive, "x", "y")


@pytest.mark.parametrize("damage", ["zeros", "noise", "bits", "truncated"])
def test_with_little_damage_the_index_is_enough(folder, damage):
    archive = protected(folder, "-c0", "-b100")
    (copy,) = archive.copy("copy")
    if damage == "bits":
        archive.flip([*archive.data, copy], 1000)
    elif damage == "truncated":
        os.truncate(copy, SIZE // 2 + 5000)
        folder.spoil("data00", 0, SIZE // 2 + 1000)
    else:
        # The copies lose no sector in common, but some that touch.
        sectors = archive.rng.choice(SIZE // 4096, 600, replace=False)
        for path, lost in zip([*archive.data, copy], sectors.reshape(2, -1), strict=True):
            with open(path, "r+b") as file:
                for sector in lost:
                    file.seek(4096 * sector)
                    file.write(archive.rng.bytes(4096) if damage == "noise" else bytes(4096))
    merges(folder, archive, "copy")


def test_a_sector_that_every_copy_has_lost_is_not_made_up(folder):
    archive = protected(folder, "-c0", "-b100")
    archive.copy("copy")
    for name in ("data00", "copy/data00"):
        folder.spoil(name, 8192, 4096)
    before = folder.snapshot()
    folder.report(2, "r", "copy")
    assert folder.snapshot() == before


@pytest.mark.parametrize("content", ["random", "sparse"])
def test_a_namesake_that_is_no_copy_does_no_harm(folder, content):
    archive = protected(folder, "-r10", "-b500", content=content)
    archive.wipe(archive.data, 0.04, noise=True)
    folder.write({"other/data00": SIZE})
    folder.report(0, "r", "other")
    assert archive.is_whole()
