import errno
import fcntl
import json
import os
import resource
import signal
import subprocess

import pytest

import jordan_fast as jf
from jordan_fast.batches.log import Log

A, B = [[1, 1], [0, 1]], [[0, 2], [1, 0]]


def test_only_current_results_are_resumed(tmp_path, logged):
    log = tmp_path / "log.jsonl"
    list(jf.batch({"a": A, "b": B, "c": [[1, 2]]}, kind="rational", log=log, jobs=1))
    respelt = [["1.0", "2/2"], [0, 1]]
    items = list(jf.batch({"a": respelt, "b": A, "c": B}, kind="rational", log=log, jobs=1))
    assert [item.result for item in items] == [jf.rational_jordan_form(M) for M in (A, A, B)]
    assert [line["name"] for line in logged(log)] == list("abcbc")
    for options in ({"kind": "pseudo"}, {"modulus": 5}, {"method": "smith"}, {}):
        list(jf.batch({"a": A}, log=log, **{"kind": "rational"} | options))
    digests = [line["digest"] for line in logged(log) if line["name"] == "a"]
    assert len(digests) == 5
    assert len(set(digests)) == 4


def test_a_log_cut_anywhere_is_repaired(tmp_path):
    log = tmp_path / "log.jsonl"
    list(jf.batch([A, B], log=log, jobs=1))
    whole = log.read_bytes()
    for cut in range(len(whole)):
        log.write_bytes(whole[:cut])
        Log(str(log)).close()
        assert log.read_bytes() == whole[: whole.rfind(b"\n", 0, cut + 1) + 1]


@pytest.mark.parametrize("text", ["notes\n", "notes", '{"name": "a", "matrix": [[1]]}'])
def test_another_file_is_left_alone(tmp_path, text):
    (log := tmp_path / "log").write_text(text)
    with pytest.raises(jf.InputError, match="not a batch's log"):
        next(jf.batch([A], log=log))
    assert log.read_text() == text


def test_one_writer_at_a_time_and_no_name_twice(tmp_path, logged):
    first = jf.batch({1: A, "1": B}, log=tmp_path / "log", jobs=1)
    next(first)
    with pytest.raises(jf.InputError, match="another run"):
        next(jf.batch([A], log=tmp_path / "log"))
    assert "used twice" in next(first).message
    first.close()
    assert [item.status for item in jf.batch({1: A}, log=tmp_path / "log")] == ["ok"]
    assert [line["name"] for line in logged(tmp_path / "log")] == ["1", "1#2"]


def test_a_forked_child_does_not_keep_the_lock(tmp_path):
    log = Log(str(tmp_path / "log"))
    inherited = os.dup(log._file)
    log.close()
    Log(str(tmp_path / "log")).close()
    os.close(inherited)


def test_a_file_system_without_locks(tmp_path, monkeypatch, logged):
    def flock(*arguments):
        raise OSError(errno.ENOSYS, "not implemented")

    monkeypatch.setattr(fcntl, "flock", flock)
    list(jf.batch([A], log=tmp_path / "log", jobs=1))
    assert [line["status"] for line in logged(tmp_path / "log")] == ["ok"]


def test_ctrl_c_lets_the_line_being_written_end(tmp_path, start, logged):
    script = """
import os, signal, sys, time
from jordan_fast.batches import log as log_module
from jordan_fast.cli._main import main

def interrupted(file, data, write=os.write):
    half = write(file, data[: len(data) // 2])
    os.kill(os.getpid(), signal.SIGINT)
    time.sleep(0.2)
    return half + write(file, data[half:])

signal.signal(signal.SIGINT, signal.default_int_handler)
log_module._SEAL_SECONDS = 60
log_module.Log._write = lambda log, lines: interrupted(log._file, lines)
main(["batch", "[[1]]", "--jobs", "1", "-o", sys.argv[1]])
"""
    assert start("-c", script, tmp_path / "log").wait(60) == 130
    assert [line["status"] for line in logged(tmp_path / "log")] == ["ok"]


def _command(tmp_path, matrices):
    lines = (json.dumps({"name": str(k), "matrix": M}) + "\n" for k, M in enumerate(matrices))
    (tmp_path / "in.jsonl").write_text("".join(lines))
    options = "--kind", "rational", "--jobs", 1, "-o", tmp_path / "log"
    return "-m", "jordan_fast", "batch", tmp_path / "in.jsonl", *options


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_a_stopped_run_leaves_no_worker_and_resumes(
    tmp_path, slow, start, until, logged, children, ended, number, status
):
    process = start(
        *_command(tmp_path, [A, B, A, slow, B]),
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    until(lambda: len(logged(tmp_path / "log")) == 3)
    (worker,) = children(process.pid)
    process.send_signal(number)
    assert (process.communicate(timeout=60)[1], process.returncode) == (b"", status)
    until(lambda: ended(worker))
    assert start(*_command(tmp_path, [A, B, A, A, B])).wait(60) == 0
    assert [line["name"] for line in logged(tmp_path / "log")] == list("01234")


def test_a_full_disk_leaves_whole_lines(tmp_path, start, logged):
    command = _command(tmp_path, [A] * 40)
    process = start(
        "-B",
        *command,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)),
    )
    (message,) = process.communicate(timeout=60)[1].splitlines()
    assert (process.returncode, b"cannot write the log" in message) == (3, True)
    assert (tmp_path / "log").read_bytes().endswith(b"}\n")
    assert start(*command).wait(60) == 0
    assert [line["name"] for line in logged(tmp_path / "log")] == list(map(str, range(40)))
