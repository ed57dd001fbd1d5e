import gzip
import json
import shlex
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from jordan_fast.batches import inputs
from jordan_fast.cli._main import main
from jordan_fast.runtime import limits

DIALOGUE = [
    (b'{"name": "\\"a\\"", "matrix": [[0.1]]}', {"name": '"a"', "status": "ok"}),
    (b"\xff not JSON", {"name": "line 2", "status": "error"}),
    (b'{"matrix": [[1, 0], [0, 1]], "name": "[a]: b"}', {"name": "[a]: b", "n": 2}),
    (b'{"matrix": [[1], [2, "1:2"]], "name": "c"}', {"name": "c", "status": "error"}),
    (b'{"kind": "real", "name": "d", "matrix": []}', {"name": "d", "n": 0}),
    (b"[" * 100_000, {"status": "error"}),
    (b'{"matrix": [[7]], "modulus": "5", "kind": "rational"}', {"J": [["2"]], "field": "GF(5)"}),
    (b'{"matrix": [[7]], "field": "GF(3)", "name": 7}', {"name": "7", "field": "GF(3)"}),
    (b'{"matrix": [[7]], "field": "Q(i)"}', {"field": "Q(i)", "schema": 2}),
    (b'{"matrix": [["a"]], "field": "GF(9)", "modulus": 3}', {"status": "ok"}),
    (b'{"matrix": [["a"]]}', {"status": "error"}),
    (b'{"matrix": [[7]], "field": "Q", "modulus": 5}', {"status": "error"}),
    (b'{"matrix": [[7]], "modulus": 6}', {"status": "error"}),
    (b'{"matrix": [[NaN]]}', {"status": "error"}),
    (b'{"matrix": [[1]], "matrix": [[2]]}', {"status": "error"}),
    (b'{"matrix": [[%s]], "kind": "rational"}' % (b"9" * 50_000), {"J": [["9" * 50_000]]}),
    (b'{"matrix": [[1]], "moduls": 5}', {"field": "Q"}),
    (b'{"matrix": [[2]], "moduls": 5}', {"field": "Q"}),
]


def test_each_line_is_answered_before_the_next_is_sent(start):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    process = start("-m", "jordan_fast", "batch", "-", "--jobs", 1, **pipes)
    for request, expected in DIALOGUE:
        process.stdin.write(request + b"\n")
        process.stdin.flush()
        answer = json.loads(process.stdout.readline())
        assert {key: answer[key] for key in expected} == expected
        assert "internal" not in answer.get("message", "")
    rest, warnings = process.communicate(timeout=60)
    assert (rest, process.returncode) == (b"", 1)
    assert [b"moduls" in line for line in warnings.splitlines()] == [True]


def test_files_folders_and_json_lines(tmp_path, monkeypatch, capsys, logged):
    monkeypatch.chdir(tmp_path)
    Path("in/deep").mkdir(parents=True)
    Path("in/.hidden").write_text("x")
    Path("in/a.txt").write_text("1 1\n0 1\n")
    Path("in/bad.txt").write_text("1 1\n0\n")
    Path("in/deep/b.jsonl").write_text('{"matrix": [[1]]}\r\n\r\n[[2]]\r\n', "utf-16")
    Path("c.jsonl.gz").write_bytes(gzip.compress(b'{"name": "c", "matrix": [[3]]}'))
    command = ["batch", "in", "c.jsonl.gz", "-o", "in/log.jsonl", "--jobs", "1"]
    assert main(command) == 1
    assert [(line["name"], line["status"]) for line in logged(Path("in/log.jsonl"))] == [
        ("in/a.txt", "ok"),
        ("in/bad.txt", "error"),
        ("in/deep/b.jsonl:1", "ok"),
        ("in/deep/b.jsonl:3", "ok"),
        ("c", "ok"),
    ]
    Path("in/bad.txt").write_text("1 1\n0 2\n")
    assert main(command) == 0
    assert "1 computed, 4 already in the log" in capsys.readouterr().err


@pytest.mark.parametrize(
    "arguments",
    [["absent"], ["a", "-o", "a"], ["a", "--jobs", "0"], ["a", "-o", "no/log"], ["-", "-"]],
)
def test_bad_usage(tmp_path, monkeypatch, capsys, arguments):
    monkeypatch.chdir(tmp_path)
    Path("a").write_text("1\n")
    assert main(["batch", *arguments]) == 2
    assert capsys.readouterr().err.count("\n") == 1


def test_every_literal_of_the_other_commands(capsys):
    assert main(["batch", "{{1,1},{0,1}}", "[1,1;0,1]", "--jobs", "1"]) == 0
    lines = map(json.loads, capsys.readouterr().out.splitlines())
    assert [line["blocks"] for line in lines] == [[{"factor": ["-1", "1"], "sizes": [2]}]] * 2


def test_a_packed_line_has_a_limit_and_its_file_has_none(tmp_path, monkeypatch):
    for module in (limits, inputs):
        monkeypatch.setattr(module, "MAX_UNPACKED", 100)
    (path := tmp_path / "in.jsonl.gz").write_bytes(gzip.compress(b"[[1]]\n" * 50 + b" " * 101))
    *tasks, last = inputs.read_tasks([str(path)], None)
    assert [task.data for task in tasks] == ["[[1]]\n"] * 50
    assert (last.form, "past the limit" in last.data) == ("error", True)


def test_a_timeout_where_the_parent_ignores_its_children(tmp_path, start, slow):
    (path := tmp_path / "in.jsonl").write_text(f"{json.dumps(slow)}\n[[1]]\n")
    process = start(
        *("-m", "jordan_fast", "batch", path, "--kind", "rational", "--jobs", 1, "--timeout", 1),
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN),
    )
    lines = map(json.loads, process.communicate(timeout=60)[0].splitlines())
    assert [line["status"] for line in lines] == ["timeout", "ok"]


@pytest.mark.skipif(shutil.which("gp") is None, reason="needs PARI/GP")
def test_the_wrapper_for_gp():
    wrapper = Path(__file__).parents[2] / "examples" / "jordan_fast.gp"
    script = f"""
        read("{wrapper}");
        JF_COMMAND = "{shlex.quote(sys.executable)} -m jordan_fast";
        A = [3,-1,1; 2,0,1; 1,-1,2] / 2; [P, J] = jf_form(A);
        print([A*P == P*J, matdet(P) != 0, J]);
        A = Mod([0,1; 1,0], 2); [P, J] = jf_form(A); print([A*P == P*J, lift(J)]);
        print(jf_structures([[0,-1; 1,0], Mat(3), matid(2)]));
        iferr(jf_structure([1,2,3; 4,5,6]), E, print(component(E, 1)));
    """
    done = subprocess.run(
        ["gp", "-qf"], input=script, capture_output=True, text=True, timeout=60, check=True
    )
    *answers, error = done.stdout.splitlines()
    assert (answers, done.stderr) == (
        [
            "[1, 1, [1/2, 0, 0; 0, 1, 1; 0, 0, 1]]",
            "[1, [1, 1; 0, 1]]",
            "[[[x^2 + 1, [1]]], [[x - 3, [1]]], [[x - 1, [1, 1]]]]",
        ],
        "",
    )
    assert "must be square" in error
