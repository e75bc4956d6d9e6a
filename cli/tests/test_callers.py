"""Programs that call par2 work with the command under par2's names."""

import os
import re
import shutil
import subprocess

import pytest
from conftest import needs

PAR2 = shutil.which("par2")

PARSED = re.compile(
    r"Verifying (source|repaired) files:|Scanning extra files:|Target: |File: .* - (is a match|found)"
    r"|All files are correct|Repair (is|complete)|\d+ file\(s\) |You (need|have \d)"
    r"|Main packet not found|Invalid option specified"
)


def parsed(done):
    """The lines of each part of the report. par2's threads list the files in any order."""
    parts = [[]]
    for line in filter(PARSED.match, (done.stdout + done.stderr).splitlines()):
        if line.startswith(("Target", "File")):
            parts[-1] = sorted([*parts[-1], line])
        else:
            parts += [line, []]
    return done.returncode, parts


def rename(folder, old, new):
    (folder / old).rename(folder / new)


STATES = {
    "intact": lambda folder: None,
    "damaged": lambda folder: folder.spoil("one", 0, 1),
    "truncated": lambda folder: os.truncate(folder / "one", 8500),
    "grown": lambda folder: (folder / "one").write_bytes(folder.files["one"] + b"more"),
    "emptied": lambda folder: os.truncate(folder / "sub/two", 0),
    "all wrong": lambda folder: folder.spoil("sub/two", 0, 3000),
    "missing": lambda folder: (folder / "sub/two").unlink(),
    "renamed": lambda folder: rename(folder, "one", "other"),
    "renamed and damaged": lambda folder: (folder.spoil("one", 0, 1), rename(folder, "one", "other")),
    "missing and damaged": lambda folder: (folder.spoil("one", 0, 1), (folder / "sub/two").unlink()),
    "too much missing": lambda folder: (folder / "one").unlink(),
    "too much damaged": lambda folder: folder.spoil("one", 0, 7000),
    "no volumes": lambda folder: (
        folder.spoil("one", 0, 1),
        [(folder / name).unlink() for name in folder.volumes()[1:]],
    ),
    "no description": lambda folder: [
        (folder / name).write_bytes(b"noise" * 20) for name in folder.volumes()
    ],
}


@needs("par2")
@pytest.mark.parametrize("options", [[], ["-q"]], ids=["", "-q"])
@pytest.mark.parametrize("verb", ["v", "r"])
@pytest.mark.parametrize("state", STATES)
def test_the_parsed_lines_are_those_of_par2(folder, links, state, verb, options):
    folder.protect({"one": 10_000, "sub/two": 3000, "three": 500}, "-s1000", "-c4")
    STATES[state](folder)
    shutil.copytree(folder.path, folder / "../theirs")

    def run(program, path):
        return parsed(folder.run(None, verb, *options, f"{path}/set.par2", f"{path}/*", program=program))

    assert run(links / "par2", folder.path) == run(PAR2, folder.path.with_name("theirs"))


@needs("par2")
def test_a_bad_option_is_told_as_par2_tells_it(folder, links):
    folder.protect({"one": 1000})
    ours, theirs = (
        folder.run(3, "r", "-Z", "set.par2", program=program) for program in (links / "par2", PAR2)
    )
    assert parsed(ours) == parsed(theirs) == (3, [[], "Invalid option specified: -Z", []])


def test_a_full_disk_is_told_as_sabnzbd_expects(folder, links, faults):
    folder.protect({"one": 10_000})
    folder.spoil("one", 0, 1)
    done = folder.run(6, "r", "set.par2", program=links / "par2", env=faults | {"FULL_AT": 0})
    assert "There is not enough space on the disk" in done.stderr and "Repair complete" not in done.stdout


def test_each_name_has_its_verb_and_a_rescue_shows_progress_on_a_pipe(folder, links):
    folder.write({"one": 2_000_000})
    folder.run(0, "-b100", "-c10", "set.par2", "one", program=links / "par2create")
    for start in range(0, 2_000_000, 20_002):
        folder.spoil("one", start, 1)
    assert "Repair is possible." in folder.run(1, "set.par2", program=links / "par2verify").stdout
    printed = subprocess.check_output([links / "par2repair", "set.par2"], cwd=folder.path).decode()
    assert folder.is_whole() and "Repair is not possible" not in printed
    assert re.search(r"(?s)\nRepair is possible\.\n.*Repairing: 100\.0%\r.*\nRepair complete\.\n", printed)
    percentages = [float(number) for number in re.findall(r"Repairing: (\d+\.\d)%\r", printed)]
    assert len(percentages) > 10 and percentages == sorted(percentages)


def test_fetching_as_many_blocks_as_it_asks_for_is_enough(folder, links):
    folder.protect({"one": 10_000, "two": 3000}, "-s1000", "-c3")
    rename(folder, "set.vol1+2.par2", "../later")
    (folder / "two").unlink()
    assert (
        "You need 2 more recovery blocks"
        in folder.run(2, "r", "set.par2", "*", program=links / "par2").stdout
    )
    rename(folder, "../later", "set.vol1+2.par2")
    folder.run(0, "r", "-N", "-B", folder.path, "set.par2", "*", program=links / "par2")
    assert folder.is_whole()


@pytest.fixture
def caller(folder, links):
    """Runs a program that finds only the command when it looks for par2."""
    env = {"PATH": f"{links}:/usr/bin:/bin", "HOME": folder.path, "BUP_DIR": folder / "store"}
    folder.write({"data/a": 300_000, "data/b": b"text " * 20_000})
    return lambda program, *words, status=0: folder.run(status, *words, program=program, env=env)


def spoil_every_slice(folder, path):
    """Past what par2 can repair, so that only the command can have done it."""
    assert b"Created by Corrigo" in next(path.parent.glob("*.par2")).read_bytes()
    path.chmod(0o644)
    for start in range(1000, path.stat().st_size - 1000, 997):
        folder.spoil(path, start, 1)


@needs("bup")
def test_bup_protects_and_repairs_a_store(folder, caller):
    caller("bup", "init")
    caller("bup", "index", "data")
    caller("bup", "save", "--strip", "-n", "data", "data")
    caller("bup", "fsck", "--generate")
    (pack,) = folder.path.glob("store/objects/pack/*.pack")
    right = pack.read_bytes()
    caller("bup", "fsck")
    spoil_every_slice(folder, pack)
    assert caller("bup", "fsck", status=None).returncode != 0
    caller("bup", "fsck", "--repair", status=None)
    assert pack.read_bytes() == right
    caller("bup", "fsck")
    caller("bup", "restore", "-C", "restored", "data/latest/.")
    assert (folder / "restored/a").read_bytes() == folder.files["data/a"]


@needs("duplicity")
def test_duplicity_protects_and_repairs_a_store(folder, caller):
    store = f"par2+file://{folder / 'store'}"
    caller("duplicity", "--no-encryption", "data", store)
    (volume,) = folder.path.glob("store/*.difftar.gz")
    assert volume.with_suffix(".gz.par2").exists()
    spoil_every_slice(folder, volume)
    caller("duplicity", "restore", "--no-encryption", store, "restored")
    assert (folder / "restored/a").read_bytes() == folder.files["data/a"]
