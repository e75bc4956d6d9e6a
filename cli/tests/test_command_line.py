"""The command line, what is printed, and the manual."""

import json
import os
import pty
import re
import subprocess
from pathlib import Path

import pytest
from pages import blocks

ROOT = Path(__file__).parents[2]


def created(folder, *words):
    return json.loads(folder.run(0, "create", "--json", *words).stdout)


@pytest.mark.parametrize(
    ("options", "slice_size", "recovery", "volumes"),
    [
        ([], 500, 100, 7),
        (["-r", "10", "-b100"], 10_000, 10, 4),
        (["-r0.01"], 500, 1, 1),
        (["-r0"], 500, 0, 0),
        (["-rk100", "-s4028"], 4028, 25, 5),
        (["-c9", "-n3"], 500, 9, 3),
        (["-b4", "-c12", "-l"], 250_000, 12, 5),
    ],
)
def test_the_shape_of_a_set(folder, options, slice_size, recovery, volumes):
    folder.write({"a": 1_000_000})
    report = created(folder, *options, "set.par2", "a")
    assert (report["slice_size"], report["recovery_slices"]) == (slice_size, recovery)
    assert sorted(report["written"]) == sorted(set(folder.snapshot()) - {"a"})
    assert len(report["written"]) == 1 + volumes
    assert folder.report(0, "verify")["recovery_slices"] == recovery


def test_memory_and_threads_do_not_change_the_bytes(folder):
    def contents(*options):
        paths = [folder / name for name in created(folder, "-r30", *options, "set", "a", "b")["written"]]
        data = [path.read_bytes() for path in paths]
        for path in paths:
            path.unlink()
        return data

    folder.write({"a": 3_000_001, "b": 77})
    assert contents("-t1") == contents("-m1") == contents("-t5")


def test_ways_to_name_the_set_and_its_files(folder):
    folder.write({"a.bin": 100, "-b.bin": 100, "top/sub/c": 100})
    assert created(folder, "a.bin")["written"][0] == "a.bin.par2"
    folder.run(0, "v", "a.bin")
    assert created(folder, "-a", "x", "--", "a.bin", "-b.bin", "./a.bin")["file_count"] == 2
    assert created(folder, "y.par2", "*.bin")["file_count"] == 2
    assert len(created(folder, "z.par2", "a.bin", "top")["skipped"]) == 1

    folder.run(0, "c", "-R", "-Btop", "../set.par2", "top")
    folder.run(0, "v", "-B", "top", "../set.par2")
    assert "sub/c: missing" in folder.run(2, "v", "../set.par2").stdout


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "Usage"),
        ("x set.par2", "unrecognized subcommand"),
        ("v set.par2", "no PAR2 set"),
        ("v -r5 set.par2", "unexpected argument"),
        ("v -Bnowhere set.par2", "no folder nowhere"),
        ("c set.par2", "no file to protect"),
        ("c set.par2 nothing", "nothing: there is no such file"),
        ("c -Bsub set.par2 a", "outside the base folder"),
        ("c -s6 set.par2 a", "multiple of 4"),
        ("c -s4 set.par2 a", "PAR2 allows 32768"),
        ("c -s8 -b8 set.par2 a", "cannot be used with"),
        ("c -r5 -c5 set.par2 a", "cannot be used with"),
        ("c -rx set.par2 a", "percentage"),
        ("c -r-1 set.par2 a", "percentage"),
        ("c -b32769 set.par2 a", "32768"),
        ("c -b1 set.par2 a sub/b", "a slice each"),
        ("c -c2 -f65534 set.par2 a", "PAR2 allows 1"),
        ("c -c2 -n3 set.par2 a", "cannot fill"),
        ("c set.par2 @nothing", "cannot read the list nothing"),
        ("c -m0 set.par2 a", "invalid value"),
    ],
)
def test_bad_arguments_name_their_cause(folder, line, cause):
    folder.write({"a": 200_000, "sub/b": 1})
    assert cause in folder.run(3, *line.split()).stderr
    assert folder.snapshot() == folder.files


@pytest.mark.parametrize("verb", ["repair", "verify"])
def test_a_file_named_like_an_option_is_a_file(folder, verb):
    folder.protect({"a": 1000})
    folder.write({"-p": b"x"})
    before = folder.snapshot()
    for names in ("set.par2 *", "-a set.par2 *", "set.par2 -p a"):
        folder.run(0, "-c", f"LC_ALL=C; '{folder.command}' {verb} {names}", program="sh")
    assert folder.snapshot() == before


@pytest.mark.parametrize("line", ["r set.par2 -p", "v set.par2 a --json", "c new.par2 a -r10"])
def test_an_option_after_a_name_is_an_error(folder, line):
    folder.protect({"a": 1000})
    before = folder.snapshot()
    assert "before the first name" in folder.run(3, *line.split()).stderr
    assert folder.snapshot() == before


@pytest.mark.parametrize(
    ("pattern", "names"),
    [
        ("[g] *", ["[g] e1.mkv"]),
        ("? e?.mkv", ["g e2.mkv"]),
        ("{a,b}*", ["{a,b}"]),
        ("*/x", ["d[1]/x"]),
        ("q?", ["q?"]),
    ],
)
def test_only_star_and_question_mark_are_wildcards(folder, pattern, names):
    folder.write(dict.fromkeys(["[g] e1.mkv", "g e2.mkv", "{a,b}", "a", "d[1]/x", "q?", "qq"], 100))
    folder.run(0, "c", "set.par2", pattern)
    assert list(folder.report(0, "v")["files"]) == names


@pytest.mark.parametrize("names", [["a", "b", "c"], ["*"]])
def test_a_first_name_that_is_a_file_is_protected_too(folder, names):
    folder.write({"a": 100, "b": 100, "c": 100})
    report = created(folder, *names)
    assert (report["file_count"], report["written"][0]) == (3, "a.par2")


LISTS = {
    "plain": "a b\nsub/é\n".encode(),
    "no last newline": "a b\nsub/é".encode(),
    "Windows": "\ufeffa b\r\n\r\n \r\nsub/é\r\n".encode(),
    "stray spaces": "a b \n\tsub/é\n".encode(),
    "UTF-16": "a b\r\nsub/é\r\n".encode("utf-16"),
}


@pytest.mark.parametrize("kind", LISTS)
def test_a_list_of_names(folder, kind):
    folder.write({"a b": 100, "sub/é": 100, "@own": 100, "list": LISTS[kind]})
    folder.run(0, "c", "set.par2", "@list", "@own")
    assert list(folder.report(0, "v")["files"]) == ["@own", "a b", "sub/é"]
    folder.run(0, "-c", f"'{folder.command}' c other.par2 @ < list", program="sh")
    assert len(json.loads(folder.run(0, "v", "--json", "other.par2").stdout)["files"]) == 2


def test_a_listed_name_keeps_the_spaces_that_its_file_has(folder):
    folder.write({"a": 100, "a ": 100, "list": b"a \n"})
    folder.run(0, "c", "set.par2", "@list")
    assert list(folder.report(0, "v")["files"]) == ["a "]


def test_verbs_in_any_case_and_repeated_flags(folder):
    folder.write({"sub/a": 1000})
    folder.run(0, "CREATE", "-R", "-R", "-u", "-u", "-q", "-q", "-q", "set.par2", "sub")
    folder.run(0, "V", "-v", "-v", "-N", "-N", "set.par2")
    folder.run(0, "Repair", "-p", "-p", "set.par2")
    assert folder.snapshot() == folder.files


def test_a_missing_input_is_reported_and_the_rest_is_protected(folder):
    folder.write({"a": 1000})
    (folder / "dangling").symlink_to("nowhere")
    errors = folder.run(0, "c", "-qq", "set.par2", "gone", "a", "dangling").stderr
    assert "gone: there is no such file" in errors and "dangling: it is a link" in errors
    assert list(folder.report(0, "v")["files"]) == ["a"]


def test_a_default_size_that_is_mostly_padding_is_refused(folder):
    folder.write({f"tiny/{number}": 1 for number in range(32_767)} | {"large": bytes(20_000_000)})
    error = folder.run(3, "c", "-R", "set.par2", "tiny", "large").stderr
    assert "padded" in error and "-s" in error and folder.volumes() == []


def test_much_recovery_data_that_was_asked_for_is_written(folder):
    folder.write({"a": bytes(24_000_000)})
    assert created(folder, "-r300", "set.par2", "a")["recovery_slices"] == 6000


def test_each_q_says_less(folder):
    folder.protect({"a": 1000, "b": 1000}, "-c1")
    folder.spoil("a", 0, 1)
    runs = [folder.run(1, "v", *options, "set.par2") for options in (["-v"], [], ["-q"], ["-q", "-q"])]
    assert [len(done.stdout.splitlines()) for done in runs] == [8, 7, 2, 0]
    assert all(done.stderr == "" for done in runs)


def test_a_terminal_shows_progress(folder):
    folder.protect({"a": 100_000})
    screen, terminal = pty.openpty()
    env = os.environ | {"TERM": "xterm"}
    subprocess.run([folder.command, "v", "set.par2"], cwd=folder.path, env=env, stderr=terminal, check=True)
    os.close(terminal)
    # The bar's frame rate is limited, so in a short run only the first step is sure to be drawn.
    assert re.search(r"Loading .*%", os.read(screen, 1 << 16).decode())


@pytest.mark.parametrize("action", ["create", "verify", "repair", "update"])
def test_the_manual_page_has_every_option(folder, action):
    page = (ROOT / "cli/corrigo.1").read_text().replace("\\-", "-")
    options = re.findall(r"(?m)^ +(--?\w+)", folder.run(0, action, "--help").stdout)
    assert len(options) > 10
    for option in options:
        assert re.search(rf"(?m)^\.BI?R? .*{option}\b", page), option


def test_the_manual_has_every_field_of_the_json(folder):
    folder.write({"a": 100_000})
    fields = set(created(folder, "-s1000", "-c4", "set.par2", "a"))
    for start in range(0, 10_000, 1001):
        folder.spoil("a", start, 1)
    report = folder.report(0, "r")
    fields |= {*report, *report["rescue"], *report["files"]["a"]}
    folder.run(0, "c", "other.par2", "a")
    several = json.loads(folder.run(0, "v", "--json", "set.par2", "other.par2").stdout)
    fields |= {*several, *several["sets"][0]}
    folder.write({"b": 1})
    report = folder.report(0, "u", "b")
    fields |= {*report, *report["files"]["b"]}
    page = (ROOT / "docs/files.md").read_text()
    assert [field for field in fields if f"`{field}`" not in page] == []


def run_example(folder, script):
    path = f"{Path(folder.command).parent}:{os.environ['PATH']}"
    return folder.run(0, "-ec", script, program="sh", env={"PATH": path}).stdout


def test_the_example_in_the_manual(folder):
    script, output = list(blocks(ROOT / "docs/files.md"))[:2]
    assert run_example(folder, script.text) == output.text


def test_the_life_of_an_archive_in_the_manual(folder):
    steps = [block.text for block in blocks(ROOT / "docs/files.md") if block.section == "An archive's life"]
    assert len(steps) == 4
    for script, output in (steps[:2], steps[2:]):
        assert run_example(folder, script) == output


def test_the_example_in_the_readme(folder):
    script = next(block for block in blocks(ROOT / "README.md") if block.section == "The command")
    assert "1 file repaired" in run_example(folder, script.text + "seq 100000 | cmp - numbers")
