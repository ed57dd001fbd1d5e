"""`make bench-check` on operation counts, which are the same on every machine."""

import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]

pytestmark = pytest.mark.skipif(
    not (ROOT / "asv_bench").is_dir(), reason="the source distribution has no benchmarks"
)


@pytest.mark.parametrize(
    ("options", "status", "verdict"), [([], 0, "holds"), (["--worse"], 1, "BROKEN")]
)
def test_the_bound_on_operations_holds_until_the_cost_is_made_worse(options, status, verdict):
    command = [sys.executable, "-m", "asv_bench.benchmarks.check"]
    command += ["--costs", "operations", "--smallest", "16", *options]
    check = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert (check.returncode, check.stderr) == (status, "")
    fits = [line.split() for line in check.stdout.splitlines() if line.startswith("operations")]
    assert {fit[-1] for fit in fits} == {verdict}
