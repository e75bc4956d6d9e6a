"""Debian's par2 and Corrigo each verify and repair what the other created."""

import shutil

import pytest
from conftest import needs
from packets import find

PAR2 = shutil.which("par2")
pytestmark = needs("par2")

FILES = {"one": 300_001, "sub/two": 123_456, "sub/deep/три é 三": 70_002, "tiny": 1}
SHAPES = [
    ["-r30"],
    ["-b50", "-r40", "-n3", "-u"],
    ["-s4096", "-c45", "-f1000"],
    ["-s128", "-c600", "-n1"],
    ["-s16", "-c40"],
]


def damage(folder, shape):
    folder.spoil("one", 5000, 100)
    (folder / "tiny").unlink()
    if shape != SHAPES[-1]:
        (folder / "sub/deep/три é 三").unlink()


@pytest.mark.parametrize("shape", SHAPES, ids=" ".join)
def test_corrigo_repairs_what_par2_created(folder, shape):
    folder.write(FILES)
    folder.run(0, "c", "-q", *shape, "set.par2", *FILES, program=PAR2)
    assert folder.report(0, "v")["damaged_packets"] == 0
    damage(folder, shape)
    folder.repairs()


@pytest.mark.parametrize("shape", SHAPES, ids=" ".join)
def test_par2_repairs_what_corrigo_created(folder, shape):
    folder.protect(FILES | {"empty": 0}, *shape)
    folder.run(0, "v", "-q", "set.par2", program=PAR2)
    damage(folder, shape)
    folder.run(1, "v", "-q", "set.par2", program=PAR2)
    folder.run(0, "r", "-q", "set.par2", program=PAR2)
    assert folder.is_whole() and not (folder / "empty.1").exists()


@pytest.mark.parametrize("shape", [[], ["-r10"], *SHAPES], ids=" ".join)
def test_both_write_the_same_packets_under_the_same_names(folder, shape):
    def created(program):
        folder.run(0, "c", "-q", *shape, "set.par2", *FILES, program=program)
        volumes = {}
        for path in folder.path.glob("*.par2"):
            data = path.read_bytes()
            # Not every volume of Corrigo's repeats the description.
            kinds = (b"Main", b"FileDesc", b"IFSC") if path.name == "set.par2" else (b"RecvSlic",)
            volumes[path.name] = {data[start:end] for kind in kinds for start, end in find(data, kind)}
            path.unlink()
        return volumes

    folder.write(FILES)
    assert created(folder.command) == created(PAR2)
