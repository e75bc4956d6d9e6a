"""Runs the command that `make` has built, in a folder of each test's own."""

import json
import os
import random
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
COMMAND = os.environ.get("CORRIGO_COMMAND", str(ROOT / "target/c/bin/corrigo"))

# par2's threads spin while they wait, which takes minutes on a busy machine.
os.environ["OMP_NUM_THREADS"] = "1"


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
            [program, *words], cwd=self.path, env=env, capture_output=True, errors="replace", timeout=120
        )
        assert status is None or done.returncode == status, done.stdout + done.stderr
        return done

    def report(self, status, action, *words, env=None):
        report = json.loads(self.run(status, action, "--json", "set.par2", *words, env=env).stdout)
        assert report["exit_status"] == status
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
def faults(tmp_path_factory):
    """The environment that preloads faults.c."""
    library = tmp_path_factory.mktemp("faults") / "faults.so"
    source = Path(__file__).with_name("faults.c")
    subprocess.run(["cc", "-Wall", "-Werror", "-shared", "-fPIC", source, "-o", library, "-ldl"], check=True)
    return {"LD_PRELOAD": library}
