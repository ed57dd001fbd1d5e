"""Another library may change the rounding of doubles, and a compiler may rearrange their sums."""

import ctypes
import ctypes.util
import json
import platform
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import flint
import pytest
from support import flint_matrix, random_rows

import jordan_fast as jf
from jordan_fast.kernels.arithmetic import Modulus, Residues
from jordan_fast.kernels.integers import Vector
from jordan_fast.kernels.products import Multiplier

LIBM = ctypes.CDLL(ctypes.util.find_library("m"))
UNIT = 0x400 if platform.machine() == "x86_64" else 0x400000
modes = pytest.mark.parametrize("mode", [UNIT, 2 * UNIT, 3 * UNIT])


@contextmanager
def rounding(mode):
    assert LIBM.fesetround(mode) == 0
    try:
        yield
        assert LIBM.fegetround() == mode
    finally:
        LIBM.fesetround(0)


@modes
def test_the_kernels_set_their_own(instruction_set, mode):
    small, long = random_rows(30, size=10**6), random_rows(30, size=2**200)
    with rounding(mode):
        a = Residues.from_ints(Modulus(7), 30, 30, [x for row in small for x in row])
        square = (a @ a).ints()
        images = Multiplier(list(map(Vector.from_ints, small))).apply(
            list(map(Vector.from_ints, long))
        )
        products = [vector.ints() for vector in images]
    assert square == list(map(int, (flint_matrix(small, 7) ** 2).entries()))
    assert flint.fmpz_mat(products) == flint.fmpz_mat(long) * flint.fmpz_mat(small)


@modes
@pytest.mark.parametrize(("n", "modulus"), [(6, 7), (40, 1048583), (6, None), (150, None)])
def test_answers_are_the_same(mode, n, modulus):
    rows = random_rows(n)
    with rounding(mode):
        charpoly = jf.charpoly(rows, modulus=modulus)
        form = jf.rational_jordan_form(rows, modulus=modulus, threads=2)
    assert charpoly == flint_matrix(rows, modulus).charpoly()
    assert form == jf.rational_jordan_form(rows, modulus=modulus)


def test_a_change_in_the_middle_of_a_call():
    rows = random_rows(70)
    try:
        form = jf.rational_jordan_form(rows, progress=lambda *_: LIBM.fesetround(2 * UNIT))
    finally:
        LIBM.fesetround(0)
    assert form == jf.rational_jordan_form(rows)


@modes
def test_the_command_writes_the_same_digits(run, mode):
    command = "form", json.dumps(random_rows(5, size=10**40)), "--format", "json"
    with rounding(mode):
        written = run(*command)
    assert written == run(*command)


@pytest.mark.parametrize("compiler", ["gcc", "clang"])
@pytest.mark.parametrize("flag", ["-O2", "-ffast-math", "-funsafe-math-optimizations"])
def test_an_unsafe_build_is_refused(compiler, flag):
    if not shutil.which(compiler) or platform.machine() != "x86_64":
        pytest.skip(f"needs {compiler} on x86-64")
    source = Path(__file__).parents[2] / "csrc" / "simd.c"
    done = subprocess.run(
        [compiler, flag, "-fsyntax-only", source], capture_output=True, check=False
    )
    assert (b"-funsafe-math" in done.stderr) == (done.returncode != 0) == (flag != "-O2")
