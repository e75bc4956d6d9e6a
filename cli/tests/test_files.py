"""What happens to files: they go missing, change their names or lengths, and lose sectors."""

import os
import random
import struct

import pytest
from packets import find, packet

FILES = {"a": 50_001, "b": 30_000, "sub/deep/c": 9999, "empty": 0}


def test_missing_files_and_folders_come_back(folder):
    folder.protect(FILES, "-s1000", "-c10")
    (folder / "empty").unlink()
    (folder / "sub/deep/c").unlink()
    os.removedirs(folder / "sub/deep")
    report = folder.repairs()
    assert report["margin"] == 0 and report["files"]["empty"]["condition"] == "missing"


EDITS = {
    "grown": (lambda data: data + b"more" * 1000, 0),
    "truncated": (lambda data: data[:-1500], 3),
    "prefix": (lambda data: b"x" * 777 + data, 0),
    "wrapped": (lambda data: b"head" + data + b"tail", 0),
    "insertion": (lambda data: data[:12_345] + b"x" + data[12_345:], 1),
    "deletion": (lambda data: data[:12_345] + data[12_348:], 1),
    "halves swapped": (lambda data: data[25_000:50_000] + data[:25_000] + data[50_000:], 0),
}


@pytest.mark.parametrize("edit", EDITS)
def test_only_the_slices_that_an_edit_touches_are_lost(folder, edit):
    change, lost = EDITS[edit]
    folder.protect(FILES, "-s1000", f"-c{lost}")
    (folder / "a").write_bytes(change(folder.files["a"]))
    assert folder.repairs()["damaged_slices"] == lost
    assert (folder / "a.1").read_bytes() == change(folder.files["a"])


def test_an_empty_file_that_has_grown(folder):
    folder.protect({"empty": 0})
    (folder / "empty").write_bytes(b"x")
    folder.repairs()


def test_a_sparse_file_that_has_shifted(folder):
    rng = random.Random(2)
    data = b"".join(bytes(rng.randrange(5000)) + rng.randbytes(rng.randrange(900)) for _ in range(40))
    folder.protect({"sparse": data}, "-s1000", "-c0")
    (folder / "sparse").write_bytes(bytes(333) + data)
    folder.repairs()


def test_files_that_have_swapped_names(folder):
    folder.protect(FILES, "-s1000", "-c0")
    (folder / "a").write_bytes(folder.files["b"])
    (folder / "b").write_bytes(folder.files["a"])
    folder.repairs()


def test_a_renamed_file_is_renamed_back_and_one_outside_is_copied(folder):
    folder.protect(FILES, "-s1000", "-c0")
    (folder / "a").rename(folder / "renamed")
    (folder / "b").rename(folder / "../outside")
    folder.report(2, "v")
    folder.repairs("renamed", "../outside", "sub", "set.par2", "sub/deep/c")
    assert not (folder / "renamed").exists() and (folder / "../outside").exists()


def test_a_backup_of_a_damaged_file_stays(folder):
    folder.protect(FILES, "-s1000", "-c0")
    folder.write({"a.bak": folder.files["a"]})
    folder.spoil("a", 0, 50_001)
    folder.repairs("a.bak")


def test_a_file_in_pieces_and_its_twin(folder):
    data = random.Random(3).randbytes(20_500)
    folder.protect({"a": data, "twin": data}, "-s1000", "-c1")
    (folder / "a").unlink()
    (folder / "twin").unlink()
    (folder / "a.001").write_bytes(data[:7000])
    (folder / "a.002").write_bytes(data[7000:])
    assert folder.repairs("a.001", "a.002")["damaged_slices"] == 0


def test_more_files_than_can_be_open(folder):
    folder.protect({f"many/{number}": 1 + number % 300 for number in range(2100)})
    for number in range(0, 2100, 50):
        folder.spoil(f"many/{number}", 0, 1)
    folder.run(0, "-c", f"ulimit -n 200; exec '{folder.command}' r set.par2", program="sh")
    assert folder.is_whole()


@pytest.mark.parametrize("name", ["a", "set.vol15+15.par2"])
def test_an_unreadable_sector_is_damage(folder, faults, name):
    folder.protect(FILES, "-s1000", "-c30")
    folder.spoil("b", 0, 20_000)
    bad = {"BAD_INODE": (folder / name).stat().st_ino, "BAD_START": 5000, "BAD_END": 5512}
    report = folder.report(0, "r", env=faults | bad)
    assert folder.is_whole()
    if name == "a":
        assert report["files"]["a"]["unreadable_bytes"] == 4096
    else:
        assert report["damaged_recovery_slices"] > 0


def test_a_file_that_cannot_be_read_is_not_protected(folder, faults):
    folder.write(FILES)
    bad = {"BAD_INODE": (folder / "a").stat().st_ino, "BAD_START": 20_000, "BAD_END": 20_001}
    assert "4096 bytes of" in folder.run(6, "c", "set.par2", "a", env=faults | bad).stderr
    assert folder.snapshot() == folder.files


def test_any_volume_will_do_without_the_index(folder):
    folder.protect(FILES, "-s1000", "-c20")
    folder.run(0, "c", "set.other.par2", "b")
    (folder / "set.par2").unlink()
    (folder / "set.vol01+2.par2").rename(folder / "SET.VOL01+2.PAR2")
    (folder / "set.vol03+4.par2").unlink()
    volume = folder / "set.vol15+5.par2"
    volume.write_bytes(b"noise" + volume.read_bytes())
    folder.spoil("a", 0, 16_000)
    folder.run(1, "v", "set.vol07+8.par2")
    assert folder.repairs()["recovery_slices"] == 16


@pytest.mark.parametrize("before_the_edge", [0, 1, 7, 8, 63, 80, 81, 1067, 1068, 1069])
def test_packets_are_found_across_the_edge_of_what_is_read_at_once(folder, before_the_edge):
    folder.protect({"a": 30_000}, "-s1000", "-c20", "-n1")
    volume = folder / "set.vol00+20.par2"
    volume.write_bytes(bytes((2 << 20) - before_the_edge) + volume.read_bytes())
    assert folder.report(0, "v")["recovery_slices"] == 20


def test_singular_recovery_slices_are_passed_over(folder):
    # The constants of slices 0 and 2 are 2 and 2^4, so their powers agree at a third of the order.
    folder.protect({"a": 3000}, "-s1000", "-c1")
    for exponent in (21845, 30000):
        folder.run(0, "c", "-s1000", "-c1", f"-f{exponent}", f"{exponent}.par2", "a")
    folder.spoil("a", 0, 1000)
    folder.spoil("a", 2000, 1000)
    folder.report(2, "v", "21845.vol21845+1.par2")
    folder.repairs("21845.vol21845+1.par2", "30000.vol30000+1.par2")


@pytest.mark.parametrize(("count", "status"), [(3, 2), (8, 1)])
def test_a_sound_packet_with_a_wrong_sum(folder, count, status):
    folder.protect({"a": 30_000}, "-s1000", f"-c{count}")
    volume = next(folder.path.glob("set.vol0+1.par2"))
    data = volume.read_bytes()
    start, _ = next(find(data, b"RecvSlic"))
    volume.write_bytes(packet(b"RecvSlic", struct.pack("<I", 0) + b"?" * 1000, data[start + 32 :][:16]))
    folder.spoil("a", 0, 3000)
    folder.report(status, "v")
    folder.report({1: 0, 2: 2}[status], "r")
    assert folder.is_whole() == (status == 1)
