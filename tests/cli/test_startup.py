import subprocess
import sys

import pytest

OPTIONAL = {"dask", "distributed", "matplotlib", "sage", "scipy", "sympy"}


@pytest.mark.parametrize(
    "code",
    [
        "import jordan_fast",
        "from jordan_fast.cli._main import main; assert main(['form', '[[1,2],[3,4]]']) == 0",
    ],
)
def test_no_optional_dependency_is_loaded(code):
    command = [sys.executable, "-c", f"{code}; import sys; print(*sys.modules)"]
    loaded = set(subprocess.check_output(command, text=True).splitlines()[-1].split())
    assert "jordan_fast" in loaded
    assert not loaded & OPTIONAL
