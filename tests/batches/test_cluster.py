import json
import os
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

import jordan_fast as jf
from jordan_fast.cli._main import main

distributed = pytest.importorskip("distributed")

# By default Dask listens on every interface, and probes an outside address to learn its own.
LOOPBACK = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"


def test_a_cluster_that_loses_a_worker(tmp_path, slow, start, until, logged, children, ended):
    def dask(*arguments):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        return start("-m", "dask", *arguments, *LOOPBACK, cwd=tmp_path, **quiet)

    card, log = tmp_path / "scheduler.json", tmp_path / "log.jsonl"
    dask("scheduler", "--port", 0, "--scheduler-file", card)
    until(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
    address = json.loads(card.read_text())["address"]
    workers = [dask("worker", address, "--nthreads", 1, "--no-nanny") for _ in range(2)]
    matrices = {"slow": slow, "bad": [[1, 2]]} | {f"m{k}": [[k, 1], [0, k]] for k in range(300)}

    with distributed.Client(address, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=60)
        with ThreadPoolExecutor(1) as pool:
            run = jf.batch(matrices, kind="rational", client=client, log=log, timeout=2)
            future = pool.submit(list, run)
            until(lambda: len(logged(log)) > 10 and all(children(w.pid) for w in workers))
            calls = client.call_stack
            busy = until(lambda: [a for a, stacks in calls().items() if stacks])[0]
            pid = client.run(os.getpid, workers=[busy])[busy]
            (victim,) = (worker for worker in workers if worker.pid == pid)
            orphans = children(victim.pid)
            assert not future.done()
            victim.kill()
            items = future.result()
        until(lambda: all(map(ended, orphans)))

        (survivor,) = (worker for worker in workers if worker is not victim)
        abandoned = jf.batch([[[1]], slow], kind="rational", client=client, jobs=1)
        assert next(abandoned).status == "ok"
        until(lambda: any(calls().values()))
        abandoned.close()
        until(lambda: not children(survivor.pid))

    for jobs in (None, 1):
        with pytest.raises(jf.JordanError, match="the client is open"):
            list(jf.batch([[[1]]], client=client, jobs=jobs))

    assert [item.name for item in items] == list(matrices)
    assert [item.status for item in items] == ["timeout", "error", *["ok"] * 300]
    assert items[-1].result == jf.rational_jordan_form(matrices["m299"])
    assert sorted(line["name"] for line in logged(log)) == sorted(matrices)

    lines = tmp_path / "in.jsonl"
    lines.write_text('{"name": "m1", "matrix": [[1, 1], [0, 1]]}\n{"name": "new", "matrix": [[5]]}')
    options = ["--kind", "rational", "--scheduler", address, "-o", str(log)]
    assert main(["batch", str(lines), *options]) == 0
    assert [line["name"] for line in logged(log)[len(matrices) :]] == ["new"]
