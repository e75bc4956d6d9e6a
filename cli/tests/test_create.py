"""One reading of the data gives every hash and sum, and the description stays a small part of the set."""

import re
from hashlib import md5

import numpy as np
import pytest
from damage import CONTENTS
from packets import find

MB = 1_000_000


def reading(folder, faults, *words):
    """The seeks, and the bytes that are read."""
    done = folder.run(0, words[0], "-t1", *words[1:], env=faults | {"REPORT_READS": 1})
    return tuple(map(int, re.search(r"seeks: (\d+), bytes read: (\d+)", done.stderr).groups()))


@pytest.mark.parametrize("slices", [40, 256, 8000])
@pytest.mark.parametrize("lengths", [[60 * MB], [n * MB // 4 + n for n in range(1, 21)]], ids=["one", "many"])
def test_the_data_is_read_once_and_in_long_runs(folder, faults, lengths, slices):
    folder.write({f"file{number}": length for number, length in enumerate(lengths)})
    for words in (["c", "-r10", f"-b{slices}", "set.par2", *folder.files], ["v", "set.par2"]):
        seeks, read = reading(folder, faults, *words)
        volumes = sum((folder / name).stat().st_size for name in folder.volumes())
        assert read < 1.02 * (sum(lengths) + (volumes if words[0] == "v" else 0))
        assert words[0] == "v" or seeks < 3 * len(lengths) + sum(lengths) / MB


@pytest.mark.parametrize("slices", [7, 300, 5000])
def test_the_set_does_not_depend_on_the_memory_or_the_threads(folder, slices):
    folder.write({"a": 20 * MB + 1, "b": 3 * MB, "c": 63, "d": 5 * MB - 7})
    sets = []
    for options in (["-t1"], ["-t5"], ["-m1"], ["-m32", "-t3"], ["-m48"]):
        folder.run(0, "c", "-r50", f"-b{slices}", *options, "set.par2", *folder.files)
        sets.append({name: (folder / name).read_bytes() for name in folder.volumes()})
        for name in sets[-1]:
            (folder / name).unlink()
    assert all(volumes == sets[0] for volumes in sets)


@pytest.mark.parametrize("backend", ["portable", "ssse3", "avx2", "gfni", "avx512"])
@pytest.mark.parametrize("content", CONTENTS)
def test_hashes_in_lanes_are_those_of_one_file_at_a_time(folder, backend, content):
    rng = np.random.default_rng(1)
    lengths = [1, 55, 56, 63, 64, 65, 119, 120, 128, 16_384, 2**21, 2**21 + 1, *rng.integers(1, 300_000, 40)]
    folder.write({f"file{i}": CONTENTS[content](rng, int(length)) for i, length in enumerate(lengths)})
    env = {"CORRIGO_BACKEND": backend}
    done = folder.run(None, "c", "-s4100", "-c40", "set.par2", *folder.files, env=env)
    if "CORRIGO_BACKEND" in done.stderr:
        pytest.skip("this CPU lacks it")
    index = (folder / "set.par2").read_bytes()
    for data in folder.files.values():
        assert md5(data).digest() in index
        for start in range(0, len(data), 4100):
            assert md5(data[start : start + 4100].ljust(4100, b"\0")).digest() in index
    folder.spoil("file11", 2**21, 1)
    files = folder.report(1, "v", env=env)["files"]
    assert [name for name, file in files.items() if file["status"] != "intact"] == ["file11"]


@pytest.mark.parametrize("files", [3, 100, 1000])
@pytest.mark.parametrize("options", [["-r10"], ["-r10", "-n1"], ["-r100"], ["-c1"]], ids=" ".join)
def test_the_description_is_kept_three_times_or_under_a_quarter_of_the_recovery_data(folder, files, options):
    folder.protect({f"photo{number}": 8 * MB // files for number in range(files)}, *options)
    data = b"".join((folder / name).read_bytes() for name in folder.volumes())

    def size(*kinds):
        return sum(end - start for kind in kinds for start, end in find(data, kind))

    copies = len(list(find(data, b"Main")))
    assert copies == 3 or (copies > 3 and size(b"Main", b"FileDesc", b"IFSC") < size(b"RecvSlic") / 4)

    (folder / "set.par2").unlink()
    assert len(folder.report(0, "v")["files"]) == files
