import json
import os
import random
import subprocess
import sys
import time
from pathlib import Path

import pytest

import jordan_fast


@pytest.fixture(autouse=True)
def _children_import_this_package(monkeypatch):
    root = str(Path(jordan_fast.__file__).parents[1])
    monkeypatch.setenv("PYTHONPATH", root, prepend=os.pathsep)


@pytest.fixture(scope="session")
def slow():
    """A matrix that is quick to read, and whose form takes many minutes."""
    rng = random.Random(1)
    return [
        [f"{rng.randint(1, 999)}/{rng.randint(1, 999)}" for _ in range(150)] for _ in range(150)
    ]


@pytest.fixture
def start():
    """Starts Python with these arguments, and ends it after the test."""
    processes = []

    def run(*arguments, **options):
        processes.append(subprocess.Popen([sys.executable, *map(str, arguments)], **options))
        return processes[-1]

    yield run
    for process in reversed(processes):
        process.kill()
        with process:
            pass


@pytest.fixture
def until():
    def wait(condition):
        deadline = time.monotonic() + 60
        while not (value := condition()):
            assert time.monotonic() < deadline, "the condition never came true"
            time.sleep(0.01)
        return value

    return wait


@pytest.fixture
def logged():
    """The whole lines of a log."""

    def read(path):
        data = path.read_bytes() if path.exists() else b""
        return [json.loads(line) for line in data.split(b"\n")[:-1]]

    return read


@pytest.fixture
def children():
    """The ids of a process's running children."""
    if not Path("/proc/self/stat").exists():
        pytest.skip("needs /proc")
    psutil = pytest.importorskip("psutil")
    return lambda pid: [child.pid for child in psutil.Process(pid).children()]


@pytest.fixture
def ended():
    psutil = pytest.importorskip("psutil")

    def check(pid):
        try:
            return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return check
