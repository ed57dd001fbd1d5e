"""The manual's Sage sessions print what the pages show."""

import importlib

import pytest
from manual import blocks

sage = pytest.importorskip("sage.all__sagemath_modules")


@pytest.mark.parametrize("block", blocks("sage"), ids=str)
def test_a_session(block, capsys):
    preparse, names = importlib.import_module("sage.repl.preparse").preparse, dict(vars(sage))
    for typed, shown in block.exchanges("sage: "):
        exec(compile(preparse(typed), block.place, "single"), names)
        assert capsys.readouterr().out == shown
