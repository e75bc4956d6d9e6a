"""It never makes things worse, and it does not trust a .par2 file."""

import itertools
import os
import re
import signal
import struct
from hashlib import md5

import pytest
from damage import Archive
from packets import MAGIC, description, one_slice_set, packet


def test_permissions_time_and_a_backup_are_kept(folder):
    folder.protect({"a": 10_000, "a.2": 100, "n" * 255: 100}, "-s1000", "-c4")
    folder.write({"a.1": b"the user's own"})
    (folder / "a.2").unlink()
    folder.spoil("a", 0, 10)
    folder.spoil("n" * 255, 0, 10)
    damaged = (folder / "a").read_bytes()
    (folder / "a").chmod(0o440)
    os.utime(folder / "a", ns=(10**18, 10**18 + 1))
    folder.repairs()
    now = (folder / "a").stat()
    assert (now.st_mode & 0o7777, now.st_mtime_ns) == (0o440, 10**18 + 1)
    assert (folder / "a.3").read_bytes() == damaged


@pytest.mark.parametrize(("fault", "status"), [("KILL_AT", -signal.SIGKILL), ("FULL_AT", 6)])
def test_a_kill_or_a_full_disk_at_any_moment_loses_nothing(folder, faults, fault, status):
    # No two slices fit in one write, so the fault also strikes in the middle of each file.
    folder.protect({"a": 300_000, "b": 300_000, "c": 200_000}, "-s100000", "-c3")
    # Each of the first two holds the only copy of the other's slices.
    (folder / "a").write_bytes(folder.files["b"])
    (folder / "b").write_bytes(folder.files["a"])
    folder.spoil("c", 0, 200_000)
    before = folder.snapshot()
    for moment in itertools.count():
        done = folder.run(None, "r", "-t1", "set.par2", env=faults | {fault: moment})
        after = folder.snapshot()
        assert set(before.values()) <= set(after.values())
        assert all(after[name] in (before[name], right) for name, right in folder.files.items())
        if done.returncode == 0:
            break
        assert done.returncode == status
        assert fault == "KILL_AT" or after == before
        folder.run(0, "r", "set.par2", *after)
        assert folder.is_whole()
        folder.restore(before)
    assert moment > 8 and folder.is_whole()


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
@pytest.mark.parametrize("moment", [0, 2])
def test_a_signal_leaves_no_temporary_file(folder, faults, sent, moment):
    folder.write({"a": 300_000, "b": 300_000})
    env = faults | {"SIGNAL_AT": moment, "SIGNAL": int(sent)}
    # A job in the background starts with SIGINT ignored.
    heeding = ["--default-signal", *(f"{name}={value}" for name, value in env.items()), folder.command]
    assert folder.run(-sent, *heeding, "c", "-r50", "set.par2", "a", "b", program="env").stderr == ""
    assert folder.snapshot() == folder.files

    folder.run(0, "c", "-r50", "set.par2", "a", "b")
    folder.spoil("a", 0, 10)
    folder.spoil("b", 0, 10)
    before = folder.snapshot()
    folder.run(-sent, *heeding, "r", "set.par2", program="env")
    assert folder.snapshot() == before


def test_a_limit_on_file_size_is_an_error_that_leaves_nothing(folder):
    folder.write({"a": 300_000})
    done = folder.run(6, "-c", f"ulimit -f 10; exec '{folder.command}' c a", program="sh")
    assert "too large" in done.stderr and folder.snapshot() == folder.files


def test_a_signal_that_was_ignored_stays_so(folder, faults):
    folder.write({"a": 300_000})
    env = faults | {"SIGNAL_AT": 1, "SIGNAL": int(signal.SIGHUP)}
    folder.run(0, folder.command, "c", "set.par2", "a", program="nohup", env=env)
    folder.report(0, "v")


def test_what_a_kill_leaves_is_not_protected(folder, faults):
    folder.write({"a": 300_000})
    folder.run(-signal.SIGKILL, "c", "-R", "set.par2", ".", env=faults | {"KILL_AT": 1})
    assert len(folder.snapshot()) > 1
    folder.run(0, "c", "-R", "set.par2", ".")
    assert list(folder.report(0, "v")["files"]) == ["a"]


def test_a_set_is_written_whole_or_not_at_all(folder, faults):
    folder.write({"a": 10_000})
    for moment in (0, 3, 9):
        done = folder.run(6, "c", "-c3", "set.par2", "a", env=faults | {"FULL_AT": moment})
        assert "No space" in done.stderr and folder.snapshot() == folder.files
    folder.write({"set.vol1+2.par2": b"older"})
    assert "already exists" in folder.run(6, "c", "-c3", "set.par2", "a").stderr
    assert folder.snapshot() == folder.files


def test_a_file_whose_hash_is_wrong_is_not_put_in_place(folder):
    honest = one_slice_set(b"a", b"contents")
    lie = packet(b"FileDesc", md5(b"a").digest() + bytes(32) + struct.pack("<Q", 8) + b"a")
    folder.write({"set.par2": lie + honest, "a": b"CONTENTS"})
    folder.report(2, "v")
    assert folder.report(2, "r")["files"]["a"]["ranges"] == [[0, 8]]
    assert folder.snapshot() == folder.files


@pytest.mark.parametrize(
    "name",
    ["../victim", "sub/../../victim", "..\\victim", "{top}/victim", "C:\\victim", "\\\\server\\victim"]
    + ["up/victim", "up/new/file", "dangling/file", "pipe", "sub", ".", "a\0b"],
)
def test_no_name_or_link_leads_outside(folder, name):
    top = folder.path.parent
    (top / "victim").write_bytes(b"precious")
    (folder / "sub").mkdir()
    (folder / "up").symlink_to("..")
    (folder / "dangling").symlink_to("../new")
    os.mkfifo(folder / "pipe")
    (folder / "set.par2").write_bytes(one_slice_set(name.format(top=top).encode(), b"planted"))
    before = sorted(os.listdir(folder.path))
    for action in "vr":
        assert [file["condition"] for file in folder.report(2, action)["files"].values()] == ["refused"]
    assert sorted(os.listdir(top)) == ["base", "victim"] and sorted(os.listdir(folder.path)) == before
    assert (top / "victim").read_bytes() == b"precious"


def test_two_files_cannot_share_a_path(folder):
    folder.write({"a": b"one", "set.par2": description({b"a": b"one", b"./a": b"two"})})
    assert folder.report(2, "r")["files"]["./a"]["condition"] == "refused"
    assert folder.snapshot() == folder.files


@pytest.mark.parametrize("options", [["-v"], ["--json"]])
def test_names_are_printed_as_text(folder, options):
    name = "\x1b]0;title\x07\r\n\x9b\u202e".encode() + b"\xff"
    (folder / "set.par2").write_bytes(one_slice_set(name, b"contents"))
    printed = folder.run(1, "v", *options, "set.par2").stdout
    assert "title" in printed and printed.isascii() and not re.search(r"[\x00-\x09\x0b-\x1f]", printed)


FALSE_HEADER = MAGIC + struct.pack("<Q", 1 << 22)
ABSURD = {
    "no slice": (lambda: description({b"a": b"x"}, slice_len=0), "multiple of 4"),
    "odd slice": (lambda: description({b"a": b"x"}, slice_len=6), "multiple of 4"),
    "vast slice": (lambda: description({b"a": b"x"}, slice_len=1 << 62), "limit"),
    "padding": (lambda: description({b"a": b"x"}, slice_len=1 << 30), "limit"),
    "vast file": (lambda: description({b"a": b"x"}, lengths=(1 << 64) - 1), "limit of 32768 slices"),
    "long name": (lambda: description({b"a" * 5000: b"x"}), "limit of 4096 bytes"),
    "many files": (lambda: packet(b"Main", struct.pack("<QI", 4, 1) + bytes(16 << 17)), "limit of 65536"),
    "false count": (lambda: packet(b"Main", struct.pack("<QI", 4, (1 << 32) - 1)), "claims to protect"),
    "no file": (lambda: packet(b"Main", struct.pack("<QI", 4, 1) + bytes(16)), "description is missing"),
    "short main": (lambda: packet(b"Main", b""), "main packet"),
    "false headers": (lambda: FALSE_HEADER * (1 << 19), "main packet"),
    "nothing": (lambda: b"", "no PAR2 packet"),
}


@pytest.mark.parametrize("case", ABSURD)
def test_absurd_sets_are_refused(folder, case):
    contents, cause = ABSURD[case]
    folder.write({"set.par2": contents()})
    assert cause in folder.report(4, "r")["error"]


def test_a_vast_set_with_nothing_behind_it_is_not_worked_on(folder):
    header = packet(b"RecvSlic", bytes(100))[:-4]
    folder.write({"set.par2": description({b"a": b"x"}, slice_len=1 << 31, lengths=1 << 46) + header})
    folder.write({"a": b"short"})
    assert folder.report(2, "r")["damaged_slices"] == 32768


@pytest.mark.parametrize(("slices", "limit"), [(20, 24), (500, 24), (1000, 24), (2000, 24), (4000, 64)])
def test_memory_stays_under_the_limit(folder, faults, slices, limit):
    def run(verb, *words):
        done = folder.run(0, verb, f"-m{limit}", "-t16", *words, env=faults | {"REPORT_MEMORY": 1})
        assert int(re.search(r"VmHWM:\s*(\d+) kB", done.stderr)[1]) < limit * 1024

    archive = Archive.write(folder.path, 100_000_000, files=4)
    run("c", f"-b{slices}", "-r40", "set.par2", *archive.hashes)
    archive.data[0].unlink()
    run("r", "set.par2")
    archive.wipe(archive.data, 0.01, noise=True)
    run("r", "set.par2")
    assert archive.is_whole()
