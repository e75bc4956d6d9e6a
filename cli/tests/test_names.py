"""Files under other names: those that were renamed, and those that the disk spells differently."""

import os
import unicodedata

import pytest
from packets import find, one_slice_set


@pytest.mark.parametrize(
    ("found", "is_moved"), [("x", True), ("sub/x", True), ("backup/f", False), ("../x", False)]
)
def test_a_file_is_renamed_only_from_its_own_folder_or_the_sets(folder, found, is_moved):
    folder.protect({"sub/f": 5000}, "-c0")
    (folder / "backup").mkdir()
    (folder / "sub/f").rename(folder / found)
    folder.repairs(found)
    assert (folder / found).exists() != is_moved


def test_a_file_is_copied_from_a_folder_that_is_read_only(folder):
    folder.protect({"sub/f": 5000}, "-c0")
    (folder / "sub/f").rename(folder / "x")
    folder.path.chmod(0o555)
    folder.repairs("x")
    assert (folder / "x").exists()
    folder.path.chmod(0o755)


@pytest.mark.parametrize("keeper", ["another set", "a link", "a member's link"])
def test_a_copy_that_something_else_needs_stays(folder, keeper):
    folder.protect({"f": 5000}, "-c0")
    (folder / "f").rename(folder / "x")
    if keeper == "another set":
        folder.run(0, "c", "other.par2", "x")
    elif keeper == "a link":
        (folder / "x").rename(folder / "../x")
        (folder / "x").symlink_to("../x")
    else:
        (folder / "set.par2").unlink()
        (folder / "g").symlink_to("x")
        folder.write({"f": folder.files["f"]})
        folder.run(0, "c", "-c0", "set.par2", "f", "g")
        (folder / "f").unlink()
    folder.repairs("x")
    assert (folder / "x").exists() and not (folder / "f").is_symlink()


def test_rename_only(folder):
    folder.protect({"a": 5000, "b": 5000}, "-s1000", "-c5")
    (folder / "a").rename(folder / "x")
    folder.spoil("b", 0, 1)
    damaged = (folder / "b").read_bytes()
    folder.report(2, "r", "-O", "x")
    assert (folder / "a").read_bytes() == folder.files["a"] and (folder / "b").read_bytes() == damaged
    assert not (folder / "x").exists()


@pytest.mark.parametrize("head", [b"", bytes(16_384)], ids=["random", "one head"])
def test_each_renamed_file_is_read_about_once(folder, faults, head):
    folder.protect({f"{number}": head + folder.rng.randbytes(1000) for number in range(300)}, "-c0")
    for name in folder.files:
        (folder / name).rename(folder / f"x{name}")
    done = folder.run(0, "r", "set.par2", "x*", env=faults | {"REPORT_READS": 1})
    assert set(folder.snapshot()) == {*folder.files, "set.par2"} and folder.is_whole()
    assert int(done.stderr.split()[-1]) < 3 * sum(map(len, folder.snapshot().values()))


@pytest.mark.parametrize("spoilt", ["hash", "CRC"])
@pytest.mark.parametrize(
    ("inserted", "cut", "appended"), [(0, 7, 0), (1, 7, 0), (0, 15_000, 0), (1, 4, 150_000)]
)
def test_a_tail_of_zeros_is_read_only_a_few_times_when_checksums_are_damaged(
    folder, faults, spoilt, inserted, cut, appended
):
    folder.protect({"a": folder.rng.randbytes(100_000) + bytes(200_004)}, "-s10000", "-c4", "-n1")
    for name in folder.volumes():
        for _, end in list(find((folder / name).read_bytes(), b"IFSC")):
            data = bytearray((folder / name).read_bytes())
            data[end - (5 if spoilt == "hash" else 1)] ^= 1
            (folder / name).write_bytes(data)
    (folder / "a").write_bytes(b"x" * inserted + folder.files["a"][:-cut] + bytes(appended))
    done = folder.run(0, "r", "set.par2", env=faults | {"REPORT_READS": 1})
    assert folder.is_whole() and int(done.stderr.split()[-1]) < 20 * len(folder.files["a"])


@pytest.mark.parametrize(
    ("stored", "unicode", "on_disk"),
    [
        (b"Photos\\2019\\a.jpg", None, "Photos/2019/a.jpg"),
        ("naïve 文書.txt".encode(), None, "naïve 文書.txt"),
        (b"caf\xe9", None, os.fsdecode(b"caf\xe9")),
        (b"????", "Фото\\я", "Фото/я"),
    ],
)
def test_names_from_other_systems(folder, stored, unicode, on_disk):
    folder.write({on_disk: b"contents"})
    (folder / "set.par2").write_bytes(one_slice_set(stored, b"contents", unicode=unicode))
    folder.report(0, "v")
    folder.spoil(on_disk, 0, 3)
    folder.repairs()
    (folder / on_disk).unlink()
    folder.repairs()


def decomposed(name):
    return unicodedata.normalize("NFD", name)


def in_code_page(name, page):
    return os.fsdecode(name.encode(page))


# In the set, and on the disk.
SPELLINGS = {
    "decomposed": ("été/café", decomposed("été/café")),
    "composed": (decomposed("한글 é"), "한글 é"),
    "Latin": (in_code_page("dir/café", "cp1252"), "dir/café"),
    "Latin, decomposed": (in_code_page("café", "cp850"), decomposed("café")),
    "Cyrillic": (in_code_page("Фото/Отчёт 1", "koi8_r"), "Фото/Отчёт 1"),
    "Thai": (in_code_page("ไทย.txt", "cp874"), "ไทย.txt"),
    "Japanese": (in_code_page("テスト.txt", "shift_jis"), "テスト.txt"),
    "code page on the disk": ("café", in_code_page("café", "cp437")),
    "misread": ("café", "café".encode().decode("cp1252")),
}
DAMAGE = {
    "one slice": lambda data: b"#" + data[1:],
    "every slice": lambda data: bytes(byte ^ (place % 1001 == 0) for place, byte in enumerate(data)),
    "shifted": lambda data: b"##" + data,
    "cut": lambda data: data[:-1500],
}


def respell(folder, stored, on_disk, *options):
    folder.protect({stored: 20_000, "plain": 100}, "-s1000", *options)
    data = folder.files.pop(stored)
    os.renames(folder / stored, folder / on_disk)
    folder.files[on_disk] = data
    return data


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_name_that_is_spelt_differently_is_found_and_kept(folder, spelling, damage):
    stored, on_disk = SPELLINGS[spelling]
    data = respell(folder, stored, on_disk, "-c6")
    before = folder.snapshot()
    assert folder.report(0, "r", on_disk)["status"] == "intact"
    (folder / on_disk).write_bytes(DAMAGE[damage](data))
    folder.repairs()
    assert set(folder.snapshot()) == {*before, f"{on_disk}.1"}


@pytest.mark.parametrize(
    ("stored", "on_disk"),
    [
        ("dir\\café".encode("cp1252"), "dir/café"),
        ("Отчёт".encode("cp1251"), "Отчёт"),
        ("表.txt".encode("shift_jis"), "表.txt"),
        (b"??.txt", "文書.txt"),
    ],
)
def test_a_file_of_one_damaged_slice_is_known_once_it_is_mended(folder, stored, on_disk):
    folder.write({on_disk: b"contents", "set.par2": one_slice_set(stored, b"contents")})
    folder.report(0, "v")
    folder.spoil(on_disk, 0, 3)
    folder.repairs()
    assert set(folder.snapshot()) == {on_disk, f"{on_disk}.1", "set.par2"}


@pytest.mark.parametrize("stranger", ["unrelated", "a copy", "another set's"])
def test_a_file_with_only_a_like_name_is_left_alone(folder, stranger):
    stored = "Отчёт" if stranger == "a copy" else in_code_page("Отчёт", "cp1251")
    folder.protect({stored: 5000}, "-r100")
    data = folder.files[stored]
    folder.write({"Архив": {"unrelated": 5000, "a copy": data, "another set's": b"#" + data[1:]}[stranger]})
    if stranger == "another set's":
        folder.run(0, "c", "other.par2", "Архив")
    (folder / stored).unlink()
    folder.repairs()


def test_a_missing_file_joins_the_others_in_their_folder(folder):
    folder.protect({"été/a": 5000, "été/b": 1000, "été/empty": 0}, "-r50")
    (folder / "été").rename(folder / decomposed("été"))
    folder.files = {decomposed(name): data for name, data in folder.files.items()}
    (folder / decomposed("été/b")).unlink()
    folder.repairs()
    assert not (folder / "été").exists()
