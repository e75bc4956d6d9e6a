"""Links are read through, and never written through."""

import os

import pytest
from packets import description, one_slice_set


@pytest.mark.parametrize("target", ["thesis.txt", "../thesis.txt", "nowhere", "current"])
def test_a_link_in_a_members_place_is_replaced_and_kept(folder, target):
    folder.protect({"current": 5000}, "-r100")
    folder.write({"thesis.txt": 100, "../thesis.txt": 100})
    (folder / "current").unlink()
    (folder / "current").symlink_to(target)
    folder.report(1, "v")
    folder.report(0, "r", "-p")
    assert all((folder / name).read_bytes() == data for name, data in folder.files.items())
    assert not (folder / "current").is_symlink() and os.readlink(folder / "current.1") == target
    assert sorted(os.listdir(folder.path)) == ["current", "current.1", "thesis.txt"]


def test_a_link_that_is_named_is_stored_under_its_own_name(folder):
    folder.write({"../store/pack": 5000, "inside": 100})
    (folder / "far").symlink_to("../store/pack")
    (folder / "near").symlink_to("inside")
    folder.run(0, "c", "set.par2", "far", "near")
    assert list(folder.report(0, "v")["files"]) == ["far", "near"]


def test_a_member_that_was_moved_and_linked_back_serves_the_others(folder):
    folder.protect({"a": 50_000, "b": 5000}, "-s1000", "-c1")
    (folder / "a").rename(folder / "../a")
    (folder / "a").symlink_to("../a")
    folder.spoil("b", 0, 1)
    folder.repairs()
    assert (folder / "a").is_symlink()


def test_a_folder_that_was_moved_and_linked_back_is_read_but_not_written(folder):
    folder.protect({"sub/a": 50_000, "b": 5000}, "-s1000", "-c2")
    (folder / "sub").rename(folder / "../sub")
    (folder / "sub").symlink_to("../sub")
    folder.report(0, "v")
    folder.spoil("b", 0, 1)
    folder.spoil("sub/a", 0, 1)
    files = folder.report(2, "r")["files"]
    assert (files["b"]["status"], files["sub/a"]["condition"]) == ("repaired", "refused")
    assert os.listdir(folder / "../sub") == ["a"]


def test_a_link_to_a_folder_inside_is_followed(folder):
    folder.write({"real/a": b"contents"})
    (folder / "link").symlink_to("real")
    (folder / "set.par2").write_bytes(one_slice_set(b"link/a", b"contents"))
    folder.spoil("real/a", 0, 1)
    folder.repairs()


def test_one_file_under_two_names_is_repaired_once(folder):
    folder.write({"real/a": b"contents", "spare": b"contents"})
    (folder / "link").symlink_to("real")
    (folder / "set.par2").write_bytes(description({b"link/a": b"contents", b"real/a": b"contents"}))
    folder.report(0, "v")
    folder.spoil("real/a", 0, 1)
    folder.repairs("spare")
    assert sorted(os.listdir(folder / "real")) == ["a", "a.1"]


def test_a_link_that_is_right_only_until_its_target_is_repaired(folder):
    folder.protect({"a": 5000, "b": 5000}, "-s1000", "-c5")
    (folder / "a").rename(folder / "b")
    (folder / "a").symlink_to("b")
    folder.repairs()


@pytest.mark.parametrize(("options", "names"), [([], ["top/a"]), (["-L"], ["top/a", "top/to file"])])
def test_recursion_follows_links_to_files_only_when_asked(folder, options, names):
    folder.write({"top/a": 100, "../other/b": 100})
    for name, target in {"to file": "../../other/b", "to folder": "../../other", "dangling": "no"}.items():
        (folder / "top" / name).symlink_to(target)
    done = folder.run(0, "c", "-R", *options, "set.par2", "top")
    assert "dangling" in done.stdout + done.stderr and "to folder" in done.stdout
    assert list(folder.report(0, "v")["files"]) == names


def test_other_hard_links_are_said_to_hold_the_damage(folder):
    folder.protect({"a": 5000, "b": 5000}, "-r50")
    os.link(folder / "a", folder / "../snapshot")
    folder.spoil("a", 0, 1)
    folder.spoil("b", 0, 1)
    assert folder.run(0, "r", "-q", "set.par2").stdout.count("1 other hard link") == 1
    assert folder.is_whole() and (folder / "../snapshot").read_bytes() != folder.files["a"]
