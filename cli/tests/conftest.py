"""Runs the command that `make` has built, in a folder of each test's own."""

import json
import os
import random
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
COMMAND = os.environ.get("CORRIGO_COMMAND", str(ROOT / "target/c/bin/corrigo"))

# par2's threads spin while they wait, which takes minutes on a busy machine.
os.environ["OMP_NUM_THREADS"] = "1"

# Root obeys a file's mode only without these capabilities.
WITHOUT_PRIVILEGE = ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] if os.getuid() == 0 else []


def needs(*programs):
    """Skips a test whose peers are missing, except in CI."""
    is_missing = not all(map(shutil.which, programs)) and "CI" not in os.environ
    return pytest.mark.skipif(is_missing, reason=f"a peer is missing: apt install {' '.join(programs)}")


class Folder:
    command = COMMAND

    def __init__(self, path):
        self.path = path
        self.files = {}
        self.rng = random.Random(1)

    def __truediv__(self, name):
        return self.path / name

    def write(self, files):
        """Each value is a file's bytes, or the length of random ones."""
        for name, content in files.items():
            self.files[name] = self.rng.randbytes(content) if isinstance(content, int) else content
            (self / name).parent.mkdir(parents=True, exist_ok=True)
            (self / name).write_bytes(self.files[name])

    def protect(self, files, *options):
        self.write(files)
        self.run(0, "c", *options, "set.par2", *files)

    def run(self, status, *words, env=None, program=COMMAND):
        env = os.environ | {name: str(value) for name, value in (env or {}).items()}
        done = subprocess.run(
            [*WITHOUT_PRIVILEGE, program, *words],
            cwd=self.path,
            env=env,
            capture_output=True,
            errors="replace",
            timeout=120,
            umask=0o022,
        )
        assert status is None or done.returncode == status, done.stdout + done.stderr
        return done

    def report(self, status, action, *words, env=None):
        """Of `set.par2`. The words are options and extra files, in any order."""
        options = [word for word in words if word.startswith("-")]
        extras = [word for word in words if word not in options]
        done = self.run(status, action, "--json", *options, "set.par2", *extras, env=env)
        report = json.loads(done.stdout)
        assert report["exit_status"] == done.returncode
        return report | {"files": {file["name"]: file for file in report.get("files", [])}}

    def spoil(self, name, start, length):
        data = bytearray((self / name).read_bytes())
        data[start : start + length] = bytes(
            byte ^ self.rng.randrange(1, 256) for byte in data[start:][:length]
        )
        (self / name).write_bytes(data)

    def snapshot(self):
        paths = (path for path in self.path.rglob("*") if path.is_file())
        return {str(path.relative_to(self.path)): path.read_bytes() for path in paths}

    def restore(self, snapshot):
        for name in self.snapshot():
            (self / name).unlink()
        for name, data in snapshot.items():
            (self / name).write_bytes(data)

    def mode(self, name):
        return (self / name).stat().st_mode & 0o7777

    def volumes(self):
        return sorted(path.name for path in self.path.glob("set*.par2"))

    def is_whole(self):
        return self.files.items() <= self.snapshot().items()

    def repairs(self, *words):
        """Verifying foretells the repair and changes nothing. Gives the repair's report."""
        before = self.snapshot()
        self.report(1, "v", *words)
        assert self.snapshot() == before
        report = self.report(0, "r", *words)
        assert self.is_whole()
        self.report(0, "v")
        return report


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "base").mkdir()
    return Folder(tmp_path / "base")


@pytest.fixture(scope="session")
def links(tmp_path_factory):
    """A folder in which the command has par2's names."""
    path = tmp_path_factory.mktemp("links")
    for name in ("par2", "par2create", "par2verify", "par2repair"):
        (path / name).symlink_to(COMMAND)
    return path


@pytest.fixture(scope="session")
def faults(tmp_path_factory):
    """The environment that preloads faults.c."""
    library = tmp_path_factory.mktemp("faults") / "faults.so"
    source = Path(__file__).with_name("faults.c")
    subprocess.run(["cc", "-Wall", "-Werror", "-shared", "-fPIC", source, "-o", library, "-ldl"], check=True)
    return {"LD_PRELOAD": library}
