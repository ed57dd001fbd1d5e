"""Output that cannot be written, and files that are replaced whole or not at all."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from jordan_fast.cli import commands, output
from jordan_fast.cli._main import main
from jordan_fast.cli.styles import formats_of

MATRIX = "[[1,1],[0,1]]"
COMMANDS = {
    **{name: [MATRIX] for name in ("structure", "form", "chevalley", "exp", "power")},
    "similar": [MATRIX, MATRIX],
    "explain": [MATRIX, "--method", "smith"],
    "verify": [MATRIX, "result.json"],
}
CALLS = [
    *(
        [name, *rest, "--format", style]
        for name, rest in COMMANDS.items()
        for style in formats_of(name)
    ),
    ["batch", MATRIX, "--jobs", "1"],
    ["--help"],
]
needs_full_device = pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")


@pytest.fixture(params=["linked", "copied"])
def route(request, monkeypatch):
    if request.param == "copied":
        monkeypatch.delattr(os, "O_TMPFILE", raising=False)


def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    return os.fdopen(writer, "w")


def full_disk():
    return Path("/dev/full").open("w")


@pytest.mark.parametrize(
    ("sink", "status", "message"),
    [
        (closed_pipe, 141, ""),
        pytest.param(
            full_disk, 3, "jordan-fast: error: No space left on device\n", marks=needs_full_device
        ),
    ],
)
def test_every_command_and_format_stops_at_a_dead_end(
    run, tmp_path, monkeypatch, sink, status, message
):
    monkeypatch.chdir(tmp_path)
    assert main(["form", MATRIX, "-o", "result.json"]) == 0
    for call in CALLS:
        with sink() as stream, monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", stream)
            assert (call, *run(*call)) == (call, status, "", message)


def test_python_adds_no_complaint_as_it_exits():
    with closed_pipe() as pipe:
        command = [sys.executable, "-m", "jordan_fast", "form", MATRIX]
        done = subprocess.run(command, stdout=pipe, stderr=subprocess.PIPE, check=False)
    assert (done.returncode, done.stderr) == (141, b"")


@needs_full_device
def test_a_full_disk_is_named(run):
    message = "jordan-fast: error: /dev/full: No space left on device\n"
    assert run("form", MATRIX, "-o", "/dev/full") == (3, "", message)


def test_a_bad_path_is_refused_before_the_input_is_read(run, spy):
    reads = spy(commands, "input_matrix")
    assert (run("form", MATRIX, "-o", "absent/out")[0], reads) == (2, [])


@pytest.mark.usefixtures("route")
@pytest.mark.parametrize(
    ("failure", "status"),
    [(KeyboardInterrupt(), 130), (MemoryError(), 3), (OSError(28, "full"), 3), (KeyError(), 3)],
)
def test_a_failure_while_writing_keeps_the_old_file(run, tmp_path, monkeypatch, failure, status):
    def half_written(*_):
        yield "{"
        raise failure

    monkeypatch.setattr(commands, "form_text", half_written)
    (path := tmp_path / "result").write_text("old")
    assert run("form", MATRIX, "-o", path)[0] == status
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


@pytest.mark.usefixtures("route")
def test_output_follows_links_keeps_permissions_and_spares_the_input(run, tmp_path, monkeypatch):
    monkeypatch.setattr(output, "_SYNC_BYTES", 50)
    target, link = tmp_path / "target", tmp_path / "link"
    target.write_text(MATRIX)
    target.chmod(0o600)
    link.symlink_to(target)
    assert run("structure", target, "-o", link)[0] == 2
    assert run("structure", MATRIX, "-o", link, "--format", "json")[0] == 0
    assert json.loads(target.read_text())["blocks"] == [{"factor": ["-1", "1"], "sizes": [2]}]
    assert (link.is_symlink(), target.stat().st_mode & 0o777) == (True, 0o600)
    assert sorted(tmp_path.iterdir()) == [link, target]
