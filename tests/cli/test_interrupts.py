"""Ctrl-C, sent to real processes."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import pytest

import jordan_fast
from jordan_fast.cli import commands
from jordan_fast.cli._main import main
from jordan_fast.runtime.interrupts import _leave

MODULE = "-m", "jordan_fast"
STALL = "print('busy', flush=True); __import__('time').sleep(600)"
# One call that holds the GIL for hours.
BUSY = "commands.form_text = lambda *_: (print('busy', flush=True), sum(range(10**13)))"
NAMED = "vars(os).pop('O_TMPFILE', None)"


@contextmanager
def started(*arguments, folders=(), disposition=signal.SIG_DFL):
    path = os.pathsep.join(map(str, (*folders, Path(jordan_fast.__file__).parents[1])))
    with subprocess.Popen(
        [sys.executable, *map(str, arguments)],
        env=os.environ | {"PYTHONPATH": path},
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, disposition),  # noqa: PLW1509
        **dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE),
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def interrupted(process):
    """Its status and standard error, after a Ctrl-C sent when it says that it is busy."""
    assert process.stdout.readline() == "busy\n"
    process.send_signal(signal.SIGINT)
    errors = process.communicate(timeout=60)[1]
    return process.returncode, errors


@pytest.mark.parametrize(
    "setup",
    [
        BUSY,
        # The same after a temporary name has come and gone.
        f"{NAMED}; {BUSY}",
        # The copy under a temporary name, where a file cannot be named later.
        f"{NAMED}; shutil.copyfileobj = lambda *files: exec({STALL!r})",
    ],
    ids=["computing", "computing later", "copying"],
)
def test_the_old_file_stays_and_nothing_else(tmp_path, setup):
    (path := tmp_path / "result").write_text("old")
    script = (
        f"import os, shutil; from jordan_fast.cli import commands, _main; {setup}; _main.main()"
    )
    with started("-c", script, "form", "[[1]]", "-o", path) as process:
        assert interrupted(process) == (130, "")
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


@pytest.mark.parametrize("program", ["module", "jordan-fast", "another"])
def test_while_the_package_loads(tmp_path, program):
    (tmp_path / "flint.py").write_text(STALL)
    (tmp_path / program).write_text("from jordan_fast.cli._main import main")
    command = MODULE if program == "module" else [tmp_path / program]
    with started(*command, "form", "[[1]]", folders=[tmp_path]) as process:
        status, errors = interrupted(process)
    assert status == (-signal.SIGINT if program == "another" else 130)
    assert errors.endswith("KeyboardInterrupt\n") if program == "another" else errors == ""


@pytest.mark.parametrize(("disposition", "status"), [(signal.SIG_DFL, 130), (signal.SIG_IGN, 0)])
def test_while_waiting_for_input(disposition, status):
    with started(*MODULE, "batch", "-", "--jobs", 1, disposition=disposition) as process:
        print("[[1]]", file=process.stdin, flush=True)
        assert '"status": "ok"' in process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert (*process.communicate(timeout=60), process.returncode) == ("", "", status)


@pytest.mark.parametrize(
    ("handler", "meanwhile"),
    [(signal.default_int_handler, _leave), (signal.SIG_IGN,) * 2, (print, print)],
)
def test_a_caller_gets_its_handler_back(run, monkeypatch, tmp_path, handler, meanwhile):
    seen = []
    monkeypatch.setattr(
        commands, "form_text", lambda *_: seen.append(signal.getsignal(signal.SIGINT)) or []
    )
    before = signal.signal(signal.SIGINT, handler)
    try:
        assert run("form", "[[1]]", "-o", tmp_path / "out")[0] == 0
        with ThreadPoolExecutor(1) as pool:
            assert pool.submit(main, ["form", "[[1]]", "-o", str(tmp_path / "out")]).result() == 0
        assert (seen, signal.getsignal(signal.SIGINT)) == ([meanwhile, handler], handler)
    finally:
        signal.signal(signal.SIGINT, before)
