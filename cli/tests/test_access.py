"""Nobody gains access to data through a set, or through a repair."""

import errno
import os

import pytest
from conftest import needs

is_root = pytest.mark.skipif(os.getuid() != 0, reason="only root can give a file to any group")


def acl(folder, name):
    return folder.run(0, "-cn", name, program="getfacl").stdout


@pytest.mark.parametrize(
    ("modes", "expected"),
    [((0o644, 0o755), 0o644), ((0o644, 0o600), 0o600), ((0o640, 0o664), 0o640), ((0o400, 0o444), 0o600)],
)
def test_a_set_is_as_private_as_its_inputs_and_so_is_what_it_restores(folder, modes, expected):
    folder.write({"a": 2000, "key": 2000})
    for name, mode in zip(folder.files, modes, strict=True):
        (folder / name).chmod(mode)
    folder.run(0, "c", "-r100", "set.par2", "a", "key")
    assert {folder.mode(name) for name in folder.volumes()} == {expected}
    (folder / "key").unlink()
    folder.repairs()
    assert folder.mode("key") == expected


def test_an_input_in_a_private_folder_is_private(folder):
    folder.write({"secrets/key": 2000})
    (folder / "secrets").chmod(0o700)
    folder.run(0, "c", "set.par2", "secrets/key")
    assert {folder.mode(name) for name in folder.volumes()} == {0o600}


@is_root
def test_inputs_of_two_groups_give_a_set_that_neither_can_read(folder):
    folder.write({"a": 2000, "b": 2000})
    for group, name in enumerate(folder.files, start=5):
        os.chown(folder / name, -1, group)
        (folder / name).chmod(0o640)
    folder.run(0, "c", "set.par2", "a", "b")
    folder.run(0, "c", "one.par2", "b")
    assert folder.mode("set.par2") == 0o600
    assert (folder.mode("one.par2"), (folder / "one.par2").stat().st_gid) == (0o640, 6)


@needs("setfacl")
class TestAcls:
    @pytest.fixture(autouse=True)
    def shared_with_one_user(self, folder):
        folder.write({"a": 5000})
        (folder / "a").chmod(0o600)
        folder.run(0, "-m", "u:4321:r", "a", program="setfacl")
        os.setxattr(folder / "a", "user.origin", b"scanner")
        folder.run(0, "c", "set.par2", "a")
        folder.spoil("a", 0, 1)

    def test_the_mask_is_not_taken_for_the_groups_rights(self, folder):
        assert (folder.mode("a"), folder.mode("set.par2")) == (0o640, 0o600)

    def test_repair_keeps_the_acl_and_the_attributes(self, folder):
        before = acl(folder, "a")
        assert folder.repairs()["files"]["a"]["lost_attributes"] == []
        assert acl(folder, "a") == before and os.getxattr(folder / "a", "user.origin") == b"scanner"

    def test_without_the_acl_access_does_not_widen(self, folder, faults):
        report = folder.report(0, "r", env=faults | {"NO_XATTRS": errno.EOPNOTSUPP})
        assert {"ACL", "user.origin"} <= set(report["files"]["a"]["lost_attributes"])
        assert folder.is_whole() and folder.mode("a") == 0o600

    def test_the_folders_default_acl_adds_nobody(self, folder):
        folder.run(0, "-b", "a", program="setfacl")
        (folder / "a").chmod(0o640)
        before = acl(folder, "a")
        folder.run(0, "-d", "-m", "u:1234:rw", ".", program="setfacl")
        folder.repairs()
        assert acl(folder, "a") == before


@is_root
def test_without_its_group_a_file_is_not_open_to_another(folder, faults):
    folder.protect({"a": 5000})
    folder.spoil("a", 0, 1)
    os.chown(folder / "a", -1, 5)
    (folder / "a").chmod(0o660)
    assert "group" in folder.run(0, "r", "-q", "set.par2", env=faults | {"NO_CHOWN": errno.EPERM}).stdout
    assert folder.mode("a") == 0o600
