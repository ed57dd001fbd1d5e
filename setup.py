"""Builds the compiled kernels. Everything else about the package is in pyproject.toml.

JORDAN_FAST_CHECKED=1 builds them with bounds checks, to find a faulty index.
JORDAN_FAST_DEFER_KERNELS=1 leaves them to a later `build_ext --inplace`, as the Makefile does.
"""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

PACKAGE = Path("jordan_fast")
CSRC = Path("csrc")
GENERATED = Path("build/cython")

# No -march=native: a wheel must run on any processor, so csrc chooses its instructions at run time.
# No -ffast-math: exact arithmetic in doubles depends on the order of the operations.
COMPILE_FLAGS = ["-O3", "-g0", "-ffp-contract=fast", "-pthread"]

DIRECTIVES = {
    "language_level": 3,
    "boundscheck": os.environ.get("JORDAN_FAST_CHECKED") == "1",
    "wraparound": False,
    "cdivision": True,
}


def csrc_files(pattern: str) -> list[str]:
    return sorted(path.as_posix() for path in CSRC.glob(pattern))


def extension(kernel: Path) -> Extension:
    # One module owns the C code, so that its choice of instruction set exists once in a process.
    c_sources = csrc_files("*.c") if kernel.stem == "arithmetic" else []
    return Extension(
        ".".join(kernel.with_suffix("").parts),
        sources=[kernel.as_posix(), *c_sources],
        include_dirs=[CSRC.as_posix()],
        depends=csrc_files("*.h"),
        libraries=["m"],
        extra_compile_args=COMPILE_FLAGS,
        extra_link_args=["-pthread"],
    )


def cythonized_kernels() -> list[Extension]:
    # Cython compares only file times, and would keep C that was generated with other settings.
    record = GENERATED / "settings.txt"
    settings = repr((DIRECTIVES, COMPILE_FLAGS))
    extensions: list[Extension] = cythonize(  # type: ignore[no-untyped-call]
        [extension(kernel) for kernel in sorted(PACKAGE.rglob("*.pyx"))],
        build_dir=GENERATED.as_posix(),
        compiler_directives=DIRECTIVES,
        force=not record.exists() or record.read_text() != settings,
    )
    GENERATED.mkdir(parents=True, exist_ok=True)
    record.write_text(settings)
    return extensions


setup(
    ext_modules=[] if os.environ.get("JORDAN_FAST_DEFER_KERNELS") == "1" else cythonized_kernels(),
    options={"build_ext": {"parallel": str(os.cpu_count() or 1)}},
)
