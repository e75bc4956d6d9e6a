"""`update` heals the volumes and takes in edits, but never rot."""

import fcntl
import itertools
import os
import shutil
import signal

import pytest
from conftest import ROOT, needs

PAR2 = shutil.which("par2")
FILES = {"pics/a": 200_000, "pics/b": 150_001, "pics/old/c": 50_000, "pics/empty": 0}
SHAPE = ["-s4000", "-r20"]
DAY = 86_400


def date(folder, days_ago, *names):
    moment = folder.path.parent.stat().st_mtime - days_ago * DAY
    for name in names:
        os.utime(folder / name, (moment, moment))


def backdate(folder):
    """The set is a day old, and its files are older."""
    date(folder, 2, *(name for name in folder.files if (folder / name).exists()))
    date(folder, 1, *folder.volumes())


@pytest.fixture
def archive(folder):
    folder.protect(FILES, *SHAPE)
    backdate(folder)
    return folder


def edit(folder, name, start, length):
    folder.spoil(name, start, length)
    folder.files[name] = (folder / name).read_bytes()


def changes(report):
    return {name: file["change"] for name, file in report["files"].items()}


def updates(folder, *words):
    """A dry run foretells the update and changes nothing. Gives the update's report."""
    before = folder.snapshot()
    foretold = folder.report(0, "u", "--dry-run", *words)
    assert folder.snapshot() == before
    report = folder.report(0, "u", *words)
    assert foretold == report | {"dry_run": True} and folder.is_whole()
    assert folder.report(0, "v", "--strict")["recovery_slices"] == report["recovery_slices"]
    return report


def stops(folder, *words, env=None):
    before = folder.snapshot()
    report = folder.report(1, "u", *words, env=env)
    assert report["status"] == "stopped" and folder.snapshot() == before
    return changes(report)


def test_a_whole_set_is_left_alone(archive):
    def inodes():
        return [(archive / name).stat().st_ino for name in archive.volumes()]

    before = inodes()
    for words in ([], ["-R", "pics"], ["-R", "."], SHAPE):
        assert updates(archive, *words)["status"] == "intact"
    assert inodes() == before


HARMS = {
    "a bit": lambda folder, name: folder.spoil(name, 200, 1),
    "the last byte": lambda folder, name: folder.spoil(name, (folder / name).stat().st_size - 1, 1),
    "truncated": lambda folder, name: os.truncate(folder / name, 100),
    "emptied": lambda folder, name: os.truncate(folder / name, 0),
    "missing": lambda folder, name: (folder / name).unlink(),
}


@pytest.mark.parametrize("harm", HARMS)
@pytest.mark.parametrize("shape", [[], ["-n3"], ["-u", "-f7"], ["-l"], ["-n1"]], ids=" ".join)
def test_any_volume_is_healed_to_the_byte(folder, shape, harm):
    folder.protect(FILES, *SHAPE, *shape)
    whole = folder.snapshot()
    for name in folder.volumes():
        HARMS[harm](folder, name)
        assert folder.report(0, "v")["needs_healing"]
        assert name in folder.run(1, "v", "--strict", "set.par2").stdout
        assert updates(folder)["written"] == [name]
        assert folder.snapshot() == whole


def test_every_volume_is_healed_from_the_index(archive):
    whole = archive.snapshot()
    for name in archive.volumes()[1:]:
        (archive / name).unlink()
    updates(archive)
    assert archive.snapshot() == whole


@needs("par2")
@pytest.mark.parametrize("shape", [[], ["-n3", "-u"]], ids=" ".join)
def test_a_set_of_par2s_is_healed(folder, shape):
    folder.write(FILES)
    folder.run(0, "c", "-q", *SHAPE, *shape, "set.par2", *FILES, program=PAR2)
    volumes = folder.volumes()
    whole = folder.report(0, "v", "--strict")
    (folder / volumes[2]).unlink()
    folder.spoil(volumes[-1], 1000, 10)
    assert updates(folder)["recovery_slices"] == whole["recovery_slices"]
    assert folder.volumes() == volumes
    (folder / "pics/old/c").unlink()
    folder.run(0, "r", "-q", "set.par2", program=PAR2)
    assert folder.is_whole()


def test_a_stored_set_is_updated(folder):
    shutil.copytree(ROOT / "tests/release/stored/3/par2-set", folder.path, dirs_exist_ok=True)
    names = set(folder.report(0, "v", "--strict")["files"])
    folder.write({"new": 100})
    updates(folder, "new")
    assert set(folder.report(0, "v")["files"]) == names | {"new"}


def test_files_and_folders_are_taken_in_and_the_share_is_kept(archive):
    archive.write({"pics/new/d": 300_000, "e": 100_000, "left out": 5})
    assert changes(updates(archive, "e")) == {"e": "added"}
    report = updates(archive, "-R", "pics")
    assert changes(report) == {"pics/new/d": "added"}
    assert report["recovery_slices"] == round(0.2 * report["slices"])
    assert archive.report(0, "v")["unprotected"] == ["left out"]

    report = updates(archive, "-r50", "-n2")
    assert report["recovery_slices"] == pytest.approx(report["slices"] / 2, abs=1)
    assert len(archive.volumes()) == 3
    (archive / "pics/new/d").unlink()
    archive.repairs()


def test_the_share_does_not_drift_or_follow_lost_volumes(archive):
    for number in range(12):
        (archive / archive.volumes()[-1]).unlink()
        archive.write({f"new{number}": 5000})
        report = updates(archive, f"new{number}")
        assert report["recovery_slices"] == round(0.2 * report["slices"])


@pytest.mark.parametrize("words", [[], ["pics/old/c"], ["-R", "pics"], ["--drop-missing"]], ids=" ".join)
@pytest.mark.parametrize("harm", ["a bit", "truncated", "emptied"])
def test_rot_stops_it_even_if_the_file_is_named(archive, harm, words):
    HARMS[harm](archive, "pics/old/c")
    backdate(archive)
    assert stops(archive, *words) == {"pics/old/c": "rotted"}
    assert "Run repair" in archive.run(1, "u", "set.par2").stdout
    assert not archive.repairs()["files"]["pics/old/c"]["newer"]
    # The repair's backup holds the rot.
    assert updates(archive, "-R", "pics")["status"] == "intact"


def test_a_healed_volume_does_not_make_an_edit_look_like_rot(archive):
    (archive / archive.volumes()[1]).unlink()
    updates(archive)
    archive.write({"pics/a": 100})
    date(archive, 0.5, "pics/a")
    assert changes(updates(archive)) == {"pics/a": "edited"}


def test_a_file_that_cannot_be_read_is_not_an_edit(archive, faults):
    os.utime(archive / "pics/a")
    bad = {"BAD_INODE": (archive / "pics/a").stat().st_ino, "BAD_START": 0, "BAD_END": 4096}
    assert stops(archive, "pics/a", env=faults | bad) == {"pics/a": "rotted"}


@pytest.mark.parametrize("length", [0, 199_999, 200_000, 200_001])
def test_a_newer_file_is_an_edit(archive, length):
    archive.write({"pics/a": length})
    assert archive.report(2, "v")["files"]["pics/a"]["newer"]
    assert "newer than the set" in archive.run(2, "v", "set.par2").stdout
    assert changes(updates(archive)) == {"pics/a": "edited"}


@pytest.mark.parametrize("starts", [[100_000], range(0, 200_000, 4001)], ids=["one slice", "every slice"])
def test_a_newer_file_that_could_be_repaired_must_be_named_itself(archive, starts):
    for start in starts:
        edit(archive, "pics/a", start, 1)
    assert archive.report(1, "v")["files"]["pics/a"]["newer"]
    for words in ([], ["-R", "pics"], ["pics/*"], ["pics/b"]):
        assert stops(archive, *words) == {"pics/a": "doubtful"}
    assert changes(updates(archive, "./pics/a")) == {"pics/a": "edited"}


def test_a_missing_file_is_dropped_only_on_request(archive):
    (archive / "pics/old/c").unlink()
    del archive.files["pics/old/c"]
    assert stops(archive) == {"pics/old/c": "missing"}
    assert changes(updates(archive, "--drop-missing")) == {"pics/old/c": "dropped"}
    shutil.rmtree(archive / "pics")
    before = archive.snapshot()
    assert "nothing left" in archive.report(3, "u", "--drop-missing")["error"]
    assert archive.snapshot() == before


def test_old_volumes_that_come_back_do_not_undo_an_edit(archive):
    old = {name: (archive / name).read_bytes() for name in archive.volumes()[1:3]}
    edit(archive, "pics/a", 100_000, 1)
    updates(archive, "pics/a")
    for name, data in old.items():
        (archive / name).write_bytes(data)
    archive.report(0, "v")
    archive.spoil("pics/b", 0, 20_000)
    archive.repairs()


def test_the_new_volumes_are_as_private_as_the_new_files(archive):
    archive.write({"secret": 100})
    (archive / "secret").chmod(0o600)
    updates(archive, "secret")
    assert {archive.mode(name) for name in archive.volumes()} == {0o600}


def test_two_updates_do_not_run_at_once(archive):
    with open(archive / "set.par2") as index:
        fcntl.flock(index, fcntl.LOCK_EX)
        assert "another update" in archive.report(6, "u")["error"]


def test_verify_lists_what_is_unprotected(archive):
    archive.write({"pics/new": 1, "pics/sub/new": 1, "elsewhere": 1})
    report = archive.report(0, "v", "--strict")
    assert report["unprotected"] == ["pics/new", "pics/sub/new"]
    assert "Unprotected: pics/new\n" in archive.run(0, "v", "set.par2").stdout


def add_a_file(folder):
    folder.write({"new": 100_000})
    return ["new"]


def edit_the_middle(folder):
    """This alone would leave the set's ID as it was."""
    edit(folder, "pics/a", 100_000, 1)
    return ["pics/a"]


def harm_the_volumes(folder):
    folder.spoil(folder.volumes()[1], 100, 1)
    folder.spoil("set.par2", 100, 1)
    (folder / folder.volumes()[2]).unlink()
    return []


JOBS = [add_a_file, edit_the_middle, harm_the_volumes, lambda _: ["-r60"], lambda _: ["-n2"]]
JOB_NAMES = ["add", "edit", "heal", "more recovery data", "fewer volumes"]


@needs("par2")
@pytest.mark.parametrize("job", JOBS, ids=JOB_NAMES)
def test_par2_verifies_and_repairs_an_updated_set(archive, job):
    updates(archive, *job(archive))
    archive.run(0, "v", "-q", "set.par2", program=PAR2)
    (archive / "pics/old/c").unlink()
    archive.spoil("pics/a", 99_000, 3000)
    archive.run(1, "v", "-q", "set.par2", program=PAR2)
    archive.run(0, "r", "-q", "set.par2", program=PAR2)
    assert archive.is_whole()


@needs("par2")
@pytest.mark.parametrize("job", JOBS, ids=JOB_NAMES)
@pytest.mark.parametrize(
    ("fault", "more", "status"),
    [("KILL_AT", {}, -signal.SIGKILL), ("FULL_AT", {}, 6), ("FULL_AT", {"FULL_FOLDERS": 1}, 6)],
    ids=["kill", "full disk", "full folder"],
)
def test_a_kill_or_a_full_disk_at_any_moment_leaves_a_whole_set(folder, faults, job, fault, more, status):
    def protection(report):
        return {name: file["status"] for name, file in report["files"].items()}, report["slice_size"]

    def verify():
        return folder.report(None, "v")

    def reset():
        folder.restore(before)
        backdate(folder)
        date(folder, 0, "pics/a")

    folder.protect(FILES, "-s20000", "-c6")
    words = job(folder)
    line = sorted(["set.par2", *words], key=lambda word: not word.startswith("-"))
    before = folder.snapshot()
    reset()
    old = verify()
    updates(folder, *words)
    new, updated = verify(), folder.snapshot()

    for moment in itertools.count():
        reset()
        done = folder.run(None, "u", "-t1", *line, env=faults | more | {fault: moment})
        if done.returncode == 0:
            break
        assert done.returncode == status and folder.is_whole()
        left = verify()
        like = [report for report in (old, new) if protection(report) == protection(left)]
        assert left["recovery_slices"] >= min(report["recovery_slices"] for report in like)
        assert fault == "KILL_AT" or not any(name.endswith(".tmp") for name in folder.snapshot())
        folder.run(left["exit_status"], "v", "-q", "set.par2", program=PAR2)

        folder.report(0, "u", *words)
        assert {name: data for name, data in folder.snapshot().items() if ".tmp" not in name} == updated
    assert moment > 8 and folder.snapshot() == updated
