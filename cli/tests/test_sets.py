"""Which volumes are a set's, what is said when they are damaged, and what a purge deletes."""

import json
import shutil
import struct
from hashlib import md5

import pytest
from packets import find, one_slice_set, packet


def copy_set(folder, to):
    (folder / to).mkdir()
    return [str(shutil.copy(folder / name, folder / to)) for name in folder.volumes()]


def test_purging_leaves_only_the_data(folder):
    folder.protect({"a": 10_000}, "-s1000", "-c3")
    folder.write({"set.notes.par2": b"not of the set"})
    folder.spoil("a", 0, 10)
    folder.report(1, "v", "-p")
    folder.report(0, "r", "-p")
    assert folder.snapshot() == folder.files


@pytest.mark.parametrize("with_data", [False, True])
def test_purging_spares_copies_of_the_set(folder, with_data):
    folder.protect({"a": 10_000}, "-s1000", "-c3")
    copy_set(folder, "off")
    if with_data:
        shutil.copy(folder / "a", folder / "off")
    copies = {name: data for name, data in folder.snapshot().items() if name.startswith("off/")}
    folder.spoil("a", 0, 10)
    folder.run(0, "r", "-p", "set.par2", *copies)
    assert folder.snapshot() == folder.files | copies


@pytest.mark.parametrize("monday", ["the same", "edited late", "edited early"])
@pytest.mark.parametrize("other", ["set.monday.par2", "set.vol9.par2", "SET.par2"])
def test_purging_spares_another_set_of_a_like_name(folder, monday, other):
    folder.write({"a": 50_000})
    if monday != "the same":
        folder.spoil("a", 40_000 if monday == "edited late" else 0, 1)
    folder.run(0, "c", other, "a")
    folder.write(folder.files)
    before = folder.snapshot()
    folder.run(0, "c", "set.par2", "a")
    folder.run(0, "v", "-p", "set.par2")
    assert folder.snapshot() == before


def test_purging_keeps_a_backup_that_is_longer(folder):
    folder.protect({"log": 5000, "b": 5000}, "-r50")
    (folder / "log").write_bytes(folder.files["log"] + b"newer work")
    folder.spoil("b", 0, 1)
    assert "log.1" in folder.run(0, "r", "-p", "set.par2").stdout
    assert folder.snapshot() == folder.files | {"log.1": folder.files["log"] + b"newer work"}


def test_an_emptied_set_is_not_stood_in_for_by_another(folder):
    folder.protect({"film": 5000})
    for name in folder.volumes():
        (folder / name).write_bytes(b"")
    folder.write({"set.srt": 100})
    folder.run(0, "c", "set.srt")
    folder.report(4, "v")


def test_each_named_set_is_checked_and_the_worst_status_counts(folder):
    folder.write({"a": 5000, "b": 5000, "c": 5000})
    for name in "abc":
        folder.run(0, "c", "-s1000", "-c2", name)
    names = sorted(path.name for path in folder.path.glob("*.par2"))
    folder.run(0, "v", *names)
    folder.spoil("b", 0, 1)
    report = json.loads(folder.run(1, "v", "--json", *names).stdout)
    assert [(each["set"], each["exit_status"]) for each in report["sets"]] == [
        ("a.par2", 0),
        ("b.par2", 1),
        ("c.par2", 0),
    ]
    folder.run(1, "v", "*.par2")
    (folder / "a").unlink()
    folder.run(2, "r", *names)
    assert (folder / "b").read_bytes() == folder.files["b"]
    for path in folder.path.glob("c.*par2"):
        path.write_bytes(b"")
    folder.run(4, "v", *names)


@pytest.mark.parametrize("edited_at", [0, 40_000])
def test_two_sets_do_not_take_turns_to_repair_one_file(folder, edited_at):
    folder.write({"db": 50_000})
    folder.run(0, "c", "monday.par2", "db")
    folder.spoil("db", edited_at, 1)
    folder.run(0, "c", "tuesday.par2", "db")
    before = folder.snapshot()
    assert "another version" in folder.run(2, "r", "monday.par2", "tuesday.par2").stdout
    assert folder.snapshot() == before


def test_any_old_volume_stops_a_new_set(folder):
    folder.protect({"a": 50_000}, "-s1000", "-c20")
    for name in folder.volumes():
        if name != "set.vol15+5.par2":
            (folder / name).unlink()
    assert "set.vol15+5.par2 already exists" in folder.run(6, "c", "-c1", "set.par2", "a").stderr
    assert folder.volumes() == ["set.vol15+5.par2"]


@pytest.mark.parametrize("loss", ["damaged", "emptied", "deleted"])
def test_lost_protection_is_always_told(folder, links, loss):
    folder.protect({"a": 5000}, "-s1000", "-c2")
    assert not folder.report(0, "v")["protection_lost"]
    volumes = folder.volumes()[1:]
    for name in volumes:
        if loss == "damaged":
            folder.spoil(name, 100, 1)
        elif loss == "emptied":
            (folder / name).write_bytes(b"")
        else:
            (folder / name).unlink()
    named = [] if loss == "deleted" else volumes
    report = folder.report(0, "v")
    assert report["protection_lost"] and report["damaged_volumes"] == named
    for program in (folder.command, links / "par2"):
        for option in ("-v", "-q", "-qq"):
            done = folder.run(0, "v", option, "set.par2", program=program)
            assert all(words in done.stdout + done.stderr for words in ["protection is lost", *named])


def test_a_volume_cut_between_packets_is_named(folder):
    folder.protect({"a": 50_000}, "-s1000", "-c7")
    volume = folder / "set.vol3+4.par2"
    volume.write_bytes(volume.read_bytes()[: next(find(volume.read_bytes(), b"RecvSlic"))[1]])
    report = folder.report(0, "v")
    assert not report["protection_lost"] and report["damaged_volumes"] == [volume.name]


@pytest.mark.parametrize("form", ["set.vol{:02}.par2", "set.vol-{:02}.par2"])
def test_volumes_that_are_only_numbered_find_their_siblings(folder, form):
    folder.protect({"a": 50_000}, "-s1000", "-c7")
    for number, name in enumerate(folder.volumes()):
        (folder / name).rename(folder / form.format(number))
    folder.spoil("a", 0, 7000)
    folder.run(0, "r", form.format(1))
    assert folder.is_whole()


def with_a_checked_file(described):
    """`a` is protected, and `big`, which has more slices than PAR2 allows, is only checked."""
    big = bytes(64 * 40_000)
    packets = packet(b"Main", struct.pack("<QI", 64, 1) + md5(b"a").digest() + md5(b"big").digest())
    fields = (
        md5(b"big").digest() + md5(big).digest() + md5(big[:16384]).digest() + struct.pack("<Q", len(big))
    )
    packets += packet(b"FileDesc", fields + b"big") if described else b""
    return {"set.par2": packets + one_slice_set(b"a", b"contents"), "a": b"contents", "big": big}


@pytest.mark.parametrize("described", [False, True])
def test_a_file_that_is_only_checked_blocks_no_repair(folder, described):
    folder.write(with_a_checked_file(described))
    (folder / "a").unlink()
    assert folder.repairs()["undescribed_files"] == (not described)
    folder.spoil("big", 2_000_000, 1)
    folder.report(2 if described else 0, "v")


def test_the_creator_is_shown_when_a_set_cannot_be_used(folder):
    creator = packet(b"Creator", b"OddPar 0.1\x1b")
    folder.write({"set.par2": creator})
    assert "OddPar 0.1\\u{1b}" in folder.run(4, "v", "set.par2").stderr
    folder.write({"set.par2": one_slice_set(b"a", b"contents")[:-132] + creator})
    assert "OddPar" in folder.run(2, "v", "set.par2").stdout


@pytest.mark.parametrize(
    ("name", "named"), [("x.par", "x.par"), ("x.par", "x"), ("x.P01", "x.P01"), ("x.par2", "x.par2")]
)
def test_par1_is_named(folder, name, named):
    folder.write({name: b"PAR\0\0\0\0\0" + bytes(100)})
    assert "PAR1" in folder.run(3, "r", named).stderr
