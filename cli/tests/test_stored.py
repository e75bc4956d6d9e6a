"""A set that a release created is still verified and repaired."""

from conftest import ROOT

STORED = ROOT / "tests/release/stored/3/par2-set"


def test_a_stored_set_repairs_its_files(folder):
    paths = (path for path in STORED.rglob("*") if path.is_file())
    folder.write({str(path.relative_to(STORED)): path.read_bytes() for path in paths})
    assert folder.report(0, "v")["damaged_packets"] == 0
    folder.spoil("numbers", 200, 100)
    (folder / "notes/first").unlink()
    folder.repairs()
