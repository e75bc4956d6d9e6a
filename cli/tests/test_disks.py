"""Disks that lack some calls, files that cannot be read, and few file descriptors."""

import errno
import os
import tempfile

import pytest

DISKS = {
    "exFAT": {"NO_LINKS": errno.EPERM, "NO_RENAME_FLAGS": errno.EINVAL, "NO_CHOWN": errno.EPERM},
    "no chmod": {"NO_CHMOD": errno.EPERM},
    "SMB": {"NO_FSYNC": errno.EOPNOTSUPP, "NO_LINKS": errno.EOPNOTSUPP, "NO_CHMOD": errno.EOPNOTSUPP},
    "no fsync": {"NO_FSYNC": errno.EINVAL},
}


@pytest.mark.parametrize("disk", DISKS)
def test_a_disk_that_lacks_some_calls(folder, faults, disk):
    env = faults | DISKS[disk]
    folder.write({"a": 5000, "b": 5000})
    (folder / "a").chmod(0o660)
    folder.run(0, "c", "-r60", "set.par2", "a", "b", env=env)
    folder.spoil("a", 0, 1)
    damaged = (folder / "a").read_bytes()
    (folder / "b").unlink()
    folder.run(0, "r", "set.par2", env=env)
    assert folder.is_whole() and (folder / "a.1").read_bytes() == damaged
    assert folder.mode("a") & ~0o660 == 0
    assert set(folder.snapshot()) == {"a", "a.1", "b", *folder.volumes()}


def test_a_flush_that_fails_is_still_an_error(folder, faults):
    folder.write({"a": 5000})
    folder.run(6, "c", "set.par2", "a", env=faults | {"NO_FSYNC": errno.EIO})
    assert folder.snapshot() == folder.files


@pytest.mark.parametrize("limit", [14, 40, 132, 200])
def test_few_descriptors(folder, limit):
    def run(status, line):
        folder.run(status, "-c", f"ulimit -n {limit}; exec '{folder.command}' {line}", program="sh")

    folder.write({f"many/{number}": 20_000 + number for number in range(300)})
    run(0, "c -t8 -R set.par2 many")
    run(0, "v -t8 set.par2")
    for number in range(0, 300, 10):
        folder.spoil(f"many/{number}", 0, 1)
    (folder / "many/1").rename(folder / "many/renamed")
    run(0, "r -t8 set.par2 many/*")
    assert folder.is_whole()


@pytest.fixture(params=["open", "read"])
def bar(request, folder, faults):
    """Makes a file fail at one of those calls, and gives the environment for that."""

    def bar(name):
        if request.param == "open":
            (folder / name).chmod(0)
            return {}
        inode = (folder / name).stat().st_ino
        return faults | {"BAD_INODE": inode, "BAD_START": 0, "BAD_END": 1 << 40, "BAD_ERRNO": errno.ESTALE}

    folder.protect({"a": 2000, "b": 5000}, "-s1000", "-c7")
    folder.spoil("b", 0, 1)
    return bar


@pytest.mark.parametrize("name", ["set.par2", "set.vol1+2.par2", "extra"])
def test_an_unreadable_volume_or_extra_file_is_reported(folder, bar, name):
    (folder / "extra").write_bytes(b"x" * 3000)
    done = folder.run(0, "r", "-qq", "set.par2", "extra", env=bar(name))
    assert name in done.stderr and "Damaged volume" not in done.stderr
    assert (folder / "b").read_bytes() == folder.files["b"]


def test_an_unreadable_member_is_not_damaged_and_the_others_are_repaired(folder, bar):
    inode = (folder / "a").stat().st_ino
    files = folder.report(6, "r", "-p", env=bar("a"))["files"]
    assert (files["a"]["condition"], files["b"]["status"]) == ("unreadable", "repaired")
    assert (folder / "a").stat().st_ino == inode and (folder / "set.par2").exists()


def test_a_shortage_is_no_verdict_on_a_file(folder, faults):
    folder.protect({"a": 5000})
    bad = {"BAD_INODE": (folder / "a").stat().st_ino, "BAD_END": 1, "BAD_ERRNO": errno.ENOMEM}
    assert "cannot read" in folder.report(8, "v", env=faults | bad)["error"]


def test_sparse_files_whose_lengths_sum_past_64_bits_are_refused(folder):
    # Only a disk such as tmpfs or XFS takes files this long. Their slices number 2^64, and one more.
    with tempfile.TemporaryDirectory(dir="/dev/shm") as base:
        names = [os.path.join(base, str(i)) for i in range(17)]
        for name, length in zip(names, [1 << 62] * 16 + [4], strict=True):
            with open(name, "wb") as file:
                file.truncate(length)
        assert "PAR2 allows 32768" in folder.run(3, "c", "-s4", os.path.join(base, "set.par2"), *names).stderr
