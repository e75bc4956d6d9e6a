"""The benchmark's disasters at a twentieth of the size, their neighbours, and what lies past them."""

import os
import shutil

import numpy as np
import pytest
from damage import CONTENTS, DISASTERS, SET, Archive
from packets import find

SIZE = 10_000_000
SCALE = SIZE / 200e6


def protected(folder, *options, files=1, content="random", size=SIZE):
    archive = Archive.write(folder.path, size, files, content)
    folder.run(0, "c", "-r10", *options, SET, *archive.hashes)
    return archive


def rescues(folder, archive):
    folder.report(1, "v")
    report = folder.report(0, "r")
    assert archive.is_whole()
    return report


@pytest.mark.parametrize("disaster", DISASTERS, ids=lambda disaster: disaster.name)
def test_the_table(folder, disaster):
    # With fewer slices, each still spans many sectors, as at full size.
    archive = protected(folder, "-b1000", files=disaster.files, size=4 * SIZE)
    disaster.strike(archive, 2 * SCALE)
    if par2 := shutil.which("par2"):
        folder.run(2, "v", "-qq", SET, program=par2)
    else:
        assert "CI" not in os.environ
    assert rescues(folder, archive)["margin"] < 0


@pytest.mark.parametrize("content", CONTENTS)
@pytest.mark.parametrize("noise", [False, True])
def test_other_contents(folder, content, noise):
    archive = protected(folder, "-b700", content=content)
    archive.wipe(archive.everything, 0.04, noise, sector=512)
    rescues(folder, archive)


@pytest.mark.parametrize(("slices", "bits"), [(200, 3000), (2000, 5000), (8000, 3000)])
def test_other_counts_of_slices(folder, slices, bits):
    archive = protected(folder, f"-b{slices}")
    archive.flip(archive.everything, bits)
    assert rescues(folder, archive)["rescue"]


@pytest.mark.parametrize(("slices", "size"), [(8000, SIZE), (32768, 4 * SIZE)])
def test_small_zeroed_sectors_in_many_slices(folder, slices, size):
    archive = protected(folder, f"-b{slices}", size=size)
    archive.wipe(archive.everything, 0.06, sector=512)
    folder.report(0, "r")
    assert archive.is_whole()


def test_a_missing_file_and_flips_in_many_slices(folder):
    archive = protected(folder, "-b8000", files=20, size=4 * SIZE)
    archive.data[7].unlink()
    archive.flip(archive.everything, 8000)
    folder.report(0, "r")
    assert archive.is_whole()


def test_sectors_and_flips_together(folder):
    archive = protected(folder)
    archive.wipe(archive.everything, 0.02, noise=True)
    archive.flip(archive.everything, 1000)
    rescues(folder, archive)


def test_slices_that_have_moved_and_rotted(folder):
    archive = protected(folder, "-b500")
    archive.flip(archive.data, 500)
    data = archive.data[0].read_bytes()
    archive.data[0].write_bytes(data[:100_000] + b"inserted" + data[100_000:])
    assert rescues(folder, archive)["rescue"]


def test_a_renamed_file_with_no_right_slice(folder):
    archive = protected(folder, "-b200")
    archive.flip(archive.data, 5000)
    archive.data[0].rename(folder / "renamed")
    folder.report(0, "r", "renamed")
    assert archive.is_whole()


def test_a_column_with_too_many_errors_is_finished_by_the_crcs(folder):
    folder.protect({"data": 100_000}, "-s1000", "-c4")
    for start in range(0, 30_000, 1000):
        folder.spoil("data", start + 500, 2)
    folder.repairs()


def spoil_packets(folder, kind, spoil):
    for path in folder.path.glob("*.par2"):
        data = bytearray(path.read_bytes())
        for start, end in list(find(data, kind)):
            spoil(memoryview(data)[start:end])
        path.write_bytes(data)


def wipe(part):
    part[:] = bytes(len(part))


def test_no_copy_of_any_descriptive_packet_is_whole(folder):
    def flip(packet):
        packet[folder.rng.randrange(64 if len(packet) < 100 else 80, len(packet))] ^= 4

    folder.protect({"data": 100_000}, "-s1000", "-c30")
    for kind in (b"Main", b"FileDesc", b"IFSC"):
        spoil_packets(folder, kind, flip)
    folder.spoil("data", 0, 25_000)
    assert folder.repairs()["damaged_slices"] == 25


@pytest.mark.parametrize("part", [slice(None), slice(500, 900)], ids=["all", "some"])
def test_checksums_that_are_lost_in_every_copy(folder, part):
    folder.protect({"data": 100_000}, "-s1000", "-c16")
    spoil_packets(folder, b"IFSC", lambda packet: wipe(packet[part]))
    folder.spoil("data", 24_500, 5000)
    folder.repairs()


def test_a_crc_that_matches_by_chance_is_not_taken_for_a_slice(folder):
    def scramble(packet):
        packet[80:] = folder.rng.randbytes(len(packet) - 80)

    # Among 2,000,000 windows, about 9 have one of the 20,000 CRCs.
    folder.protect({"data": 2_000_000}, "-s100", "-c8", "-n1")
    spoil_packets(folder, b"IFSC", scramble)
    folder.spoil("data", 0, 1)
    folder.repairs()


def test_slices_that_have_moved_are_found_by_their_crcs_alone(folder):
    def wipe_hashes(packet):
        for start in range(80, len(packet), 20):
            wipe(packet[start : start + 16])

    folder.protect({"data": 100_500}, "-s1000", "-c0")
    spoil_packets(folder, b"IFSC", wipe_hashes)
    (folder / "data").write_bytes(b"inserted" + folder.files["data"])
    folder.repairs()


def test_recovery_slices_whose_headers_are_gone(folder):
    folder.protect({"data": 100_000}, "-s1000", "-c20")
    spoil_packets(folder, b"RecvSlic", lambda packet: wipe(packet[:68]))
    folder.spoil("data", 0, 18_000)
    report = folder.repairs()
    assert (report["recovery_slices"], report["damaged_recovery_slices"]) == (0, 20)


def test_past_rescue_the_other_files_are_repaired_and_the_doubt_is_bounded(folder):
    folder.protect({"lost": 200_000, "saved": 200_000}, "-s4000", "-c10")
    for start in range(0, 120_000, 4000):
        folder.spoil("lost", start + 1000, 200)
    for start in range(0, 200_000, 4000):
        folder.spoil("saved", start + 2000 + start // 1000, 1)
    before = (folder / "lost").read_bytes()
    foretold = folder.report(2, "v")["files"]
    files = folder.report(2, "r", "-p")["files"]

    assert [foretold[name]["status"] for name in ("lost", "saved")] == ["unrepairable", "repairable"]
    assert [files[name]["status"] for name in ("lost", "saved")] == ["unrepairable", "repaired"]
    assert (folder / "saved").read_bytes() == folder.files["saved"]
    assert (folder / "lost").read_bytes() == before and (folder / "set.par2").exists()
    assert files["lost"]["ranges"] == [[start + 1000, start + 1200] for start in range(0, 120_000, 4000)]


@pytest.mark.parametrize("seed", range(6))
def test_near_the_limit_verify_foretells_repair_and_the_ranges_hold_all_damage(folder, seed):
    archive = protected(folder, "-b150", files=5, size=1_000_000 + 5 * seed)
    original = folder.snapshot()
    archive.wipe(archive.everything, 0.04 + 0.005 * seed, noise=seed % 2, sector=1024)
    damaged = folder.snapshot()
    status = folder.run(None, "v", SET).returncode
    for name, file in folder.report({1: 0, 2: 2}[status], "r")["files"].items():
        expected = damaged if file["status"] == "unrepairable" else original
        assert (folder / name).read_bytes() == expected[name]
        wrong = np.frombuffer(original[name], np.uint8) != np.frombuffer(damaged[name], np.uint8)
        for start, end in file["ranges"]:
            wrong[start:end] = False
        assert not wrong.any()
