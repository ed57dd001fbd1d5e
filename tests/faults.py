"""Faults to inject into the compiled code: a kernel's result, or a loop's output, made wrong."""

import ctypes
import gc
import importlib
import inspect
import pkgutil
import sys
from array import array
from contextlib import contextmanager

import flint

from jordan_fast import kernels
from jordan_fast.kernels import arithmetic
from jordan_fast.kernels.arithmetic import Residues
from jordan_fast.kernels.integers import Vector
from jordan_fast.kernels.sparse.lanes import LANE_COUNT

MODULES = [
    module.name for module in pkgutil.walk_packages(kernels.__path__, "jordan_fast.kernels.")
]
MODULES += [f"jordan_fast.fields.flint.{name}" for name in ("transfer", "slices")]
_FOR_TESTS = {"instruction_sets", "use_instruction_set"}
_INNER = {"Elimination.pivots"}
"""Spoilt only when Python calls them. Another kernel indexes its memory by their results."""

_INTS, _VECTOR_INTS = Residues.ints, Vector.ints
_RESIDUES, _VECTOR = Residues.from_ints, Vector.from_ints


def spoilt(value, zero):
    """With one entry off by one, or with `zero` a part of it cleared."""
    if isinstance(value, Residues):
        entries = _numbers(_INTS(value), zero)
        return _RESIDUES(value.modulus, value.rows, value.columns, entries)
    if isinstance(value, Vector):
        return _VECTOR(_numbers(_VECTOR_INTS(value), zero))
    if isinstance(value, array):
        return array(value.typecode, _numbers(value, zero))
    if isinstance(value, dict):
        return dict(zip(value, _numbers(list(value.values()), zero), strict=True))
    if isinstance(value, bool):
        return not value
    if isinstance(value, int):
        return 0 if zero else value + 1
    if isinstance(value, list | tuple) and value:
        at = 0 if zero else len(value) - 1
        return type(value)(spoilt(x, zero) if i == at else x for i, x in enumerate(value))
    if isinstance(value, flint.fmpq_mat | flint.fmpz_mat | flint.nmod_mat | flint.fmpz_mod_mat):
        value = value * 1
        for i in range(value.nrows() if zero else min(value.nrows(), 1)):
            for j in range(min(value.ncols(), 1)):
                value[i, j] = 0 if zero else value[i, j] + 1
    return value


def _numbers(entries, zero):
    return (
        [0] * len(entries) if zero else [x + (i == 1 % len(entries)) for i, x in enumerate(entries)]
    )


class Fault:
    """While it is in place it counts its kernel's calls, and spoils those that are `chosen`."""

    def __init__(self):
        self.calls, self.chosen, self.zero = 0, (), False

    def strikes(self):
        self.calls += 1
        return self.calls - 1 in self.chosen


class KernelFault(Fault):
    def __init__(self, owner, name):
        super().__init__()
        self.owner, self.name = owner, name
        self.is_sparse = ".sparse." in getattr(owner, "__module__", owner.__name__)

    def __repr__(self):
        return f"{self.owner.__name__.rpartition('.')[2]}.{self.name}"

    @contextmanager
    def in_place(self):
        original = getattr(self.owner, self.name)

        def faulty(*arguments, **options):
            result = original(*arguments, **options)
            if repr(self) in _INNER and self.name not in sys._getframe(1).f_code.co_names:
                return result
            return spoilt(result, self.zero) if self.strikes() else result

        if inspect.isclass(self.owner):
            # A compiled class has no other way to replace a method.
            [members] = gc.get_referents(self.owner.__dict__)
            is_static = isinstance(members[self.name], staticmethod)
            places = [(members, self.name, staticmethod(faulty) if is_static else faulty)]
        else:
            modules = [vars(m) for name, m in sys.modules.items() if name.startswith("jordan_fast")]
            places = [(m, key, faulty) for m in modules for key in m if m[key] is original]
        before = [(members, key, members[key]) for members, key, _ in places]
        try:
            self._put(places)
            yield
        finally:
            self._put(before)

    def _put(self, places):
        for members, key, value in places:
            members[key] = value
        if inspect.isclass(self.owner):
            ctypes.pythonapi.PyType_Modified(ctypes.py_object(self.owner))


_TYPES = {"n": ctypes.c_ssize_t, "d": ctypes.c_double, "p": ctypes.c_void_p, "i": ctypes.c_int}
LOOPS = {
    # The arguments of each loop of csrc/simd.h in turn, and which of them it writes to.
    "product": ("pp", 0),
    "pack": ("nnpnp", 4),
    "scale": ("ndppp", 3),
    "add": ("ndpp", 3),
    "dot": ("nppp", None),
    "update": ("ndppp", 3),
    "largest": ("np", None),
    "carry": ("nppi", 1),
    "peel": ("ndpppi", 3),
    "slice": ("ndppi", 3),
    "horner": ("ndppp", 3),
    "divide": ("nppip", 1),
    "sparse": ("npppp", 3),
    "lanes": ("pppppp", 2),
    "replay": ("nppppp", 3),
    "cross": ("nppppp", 1),
}


class LoopFault(Fault):
    """The kernels are given a copy of their table of loops, in which one is wrapped."""

    def __init__(self, name):
        super().__init__()
        self.name, self.is_sparse = name, name in ("lanes", "replay")

    def __repr__(self):
        return f"simd.{self.name}"

    @contextmanager
    def in_place(self):
        current = ctypes.c_void_p.in_dll(ctypes.CDLL(arithmetic.__file__), "jf_simd_current")
        before, index = current.value, 2 + list(LOOPS).index(self.name)
        kind = ctypes.c_void_p * (2 + len(LOOPS))
        table = kind(*kind.from_address(before))
        letters, written = LOOPS[self.name]
        signature = ctypes.CFUNCTYPE(
            ctypes.c_double if written is None else None, *map(_TYPES.get, letters)
        )
        original = signature(table[index])

        def faulty(*arguments):
            result = original(*arguments)
            if not arguments[0] or not self.strikes():
                return result
            if written is None:
                return result + 1
            target = arguments[written]
            if self.name in ("product", "sparse"):
                target = ctypes.c_void_p.from_address(target + 56 * (self.name == "product")).value
            if self.name == "replay":
                # The slot that the last instruction has filled.
                slot = ctypes.c_int32.from_address(arguments[1] + 20 * arguments[0] - 12).value
                ctypes.c_float.from_address(target + 4 * LANE_COUNT * max(slot, 0)).value += 1
                return None
            ctypes.c_double.from_address(target).value += 1
            return None

        table[index] = ctypes.cast(wrapped := signature(faulty), ctypes.c_void_p)
        try:
            current.value = ctypes.addressof(table)
            yield
        finally:
            current.value = before
            del wrapped


def all_faults():
    faults = [LoopFault(name) for name in LOOPS]
    for module in map(importlib.import_module, MODULES):
        for name, value in vars(module).items():
            if name[0] == "_" or getattr(value, "__module__", None) != module.__name__:
                continue
            if inspect.isclass(value):
                methods = (m for m in vars(value) if m[0] != "_" and callable(getattr(value, m)))
                faults += [KernelFault(value, method) for method in methods]
            elif name not in _FOR_TESTS:
                faults.append(KernelFault(module, name))
    return faults
