"""The rule of the layers that import-linter cannot check, since it reads no Cython."""

import re
from pathlib import Path

KERNELS = Path(__file__).parents[2] / "jordan_fast" / "kernels"
IMPORT = re.compile(r"^\s*(?:from (\S+) c?import|c?import (\S+))", re.MULTILINE)
FORBIDDEN = re.compile(r"(?:flint|fractions|gmpy2|jordan_fast(?!\.kernels))\b|\.\.")


def test_kernels_import_no_exact_numbers_and_no_other_layer():
    sources = (path.read_text("utf-8") for path in KERNELS.glob("*.p[xy][dx]"))
    imported = {"".join(names) for source in sources for names in IMPORT.findall(source)}
    assert ".arithmetic" in imported
    assert [name for name in imported if FORBIDDEN.match(name)] == []
