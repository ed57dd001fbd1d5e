"""Every example of the manual runs. Those in Python are doctests, and Sage's are in in_sage/.

A `sh` block must succeed. In a transcript each command must too, and print what the page shows.
"""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from manual import ROOT, blocks

import jordan_fast

# `.ci/run` and `make install-check` run these.
SETUP = re.compile(r"^(?:make|pip install|git clone) .*\n", re.MULTILINE)


@pytest.fixture
def shell(tmp_path, request):
    """Runs a script beside a copy of examples/, and gives all that it printed."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (programs := tmp_path / "bin").mkdir()
    for name, arguments in {"jordan-fast": "-m jordan_fast", "python": ""}.items():
        script = f'#!/bin/sh\nexec {shlex.quote(sys.executable)} {arguments} "$@"\n'
        (programs / name).write_text(script)
        (programs / name).chmod(0o755)
    environment = os.environ | {
        "PATH": f"{programs}{os.pathsep}{os.environ['PATH']}",
        "PYTHONPATH": str(Path(jordan_fast.__file__).parents[1]),
        "PYTHONUTF8": "1",
    }

    def run(script, typed=""):
        for program in ("gp", "pdflatex"):
            if program in script.split() and not shutil.which(program):
                pytest.skip(f"needs {program}")
        if "--plot" in script:
            pytest.importorskip("matplotlib")
        if "--scheduler" in script:
            assert '--scheduler "$SCHEDULER"' in script
            environment["SCHEDULER"] = request.getfixturevalue("scheduler")
        done = subprocess.run(
            # `-e` alone would pass over a failure on the left of `&&`.
            ["bash", "-e", "-o", "pipefail", "-c", script.replace(" && ", "\n")],
            cwd=tmp_path,
            env=environment,
            input=typed,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=300,
            check=False,
        )
        assert done.returncode == 0, f"{script}\n{done.stdout}"
        return done.stdout

    return run


@pytest.fixture
def scheduler(tmp_path):
    with pytest.importorskip("distributed").LocalCluster(
        n_workers=1,
        threads_per_worker=1,
        processes=False,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path),
    ) as cluster:
        yield cluster.scheduler_address


@pytest.mark.parametrize("block", blocks("sh"), ids=str)
def test_a_script(block, shell):
    assert "Traceback" not in shell(SETUP.sub("", block.text))


@pytest.mark.parametrize("block", blocks("console"), ids=str)
def test_a_transcript(block, shell):
    for command, shown in block.exchanges("$ "):
        assert shell(command) == shown


@pytest.mark.parametrize("block", blocks("gp"), ids=str)
def test_a_session_of_gp(block, shell):
    typed, shown = zip(*block.exchanges("? "), strict=True)
    assert shell("gp -qf", "\n".join(typed) + "\n").split() == "".join(shown).split()


def test_no_example_escapes():
    for block in blocks():
        assert block.language in {"sh", "console", "gp", "sage", "python", "json", "text"}, block
        if block.language == "python":
            assert block.exchanges(">>> "), block
            assert "+SKIP" not in block.text, block
        elif block.language == "json":
            json.loads(block.text)
        elif block.language == "text":
            assert not re.search(r"^(?:import|from|jf\.)", block.text, re.MULTILINE), block
    assert all(map(blocks, ("sh", "console", "gp", "sage", "python")))
