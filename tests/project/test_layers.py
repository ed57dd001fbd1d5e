"""The rules of the layout that import-linter cannot check, since it reads no Cython."""

import ast
import re
import tomllib
from graphlib import TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).parents[2]
PACKAGE = ROOT / "jordan_fast"
IMPORT = re.compile(
    r"^ *(?:from (\S+) c?import (\([^)]*\)|.*)|c?import ([\w.]+)(?: as \w+)?$)", re.MULTILINE
)
SOURCES = [path for path in PACKAGE.rglob("*.p*") if path.suffix in (".py", ".pyx", ".pxd")]


def module_of(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


def imports():
    """Of every module, late ones and Cython's too."""
    graph = {module_of(path): set() for path in SOURCES}
    for path in SOURCES:
        package = ".".join(path.relative_to(ROOT).parent.parts)
        for origin, names, plain in IMPORT.findall(path.read_text("utf-8")):
            source = (package + origin).rstrip(".") if origin.startswith(".") else origin or plain
            members = [f"{source}.{name}" for name in re.findall(r"\w+", names)]
            graph[module_of(path)] |= {m if m in graph else source for m in members} or {source}
    return graph


def test_no_module_is_in_a_cycle():
    graph = imports()
    assert "jordan_fast.forms.plot" in graph["jordan_fast.forms.structure"]
    assert "jordan_fast.kernels.arithmetic" in graph["jordan_fast.kernels.hessenberg"]
    assert set(TopologicalSorter(graph).static_order()) >= set(graph)


def test_cython_keeps_to_the_layers():
    contracts = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]
    layers = contracts["contracts"][0]["layers"]
    depth = {name: i for i, layer in enumerate(layers) for name in layer.split(" | ")}
    graph = imports()
    for module in {module_of(path) for path in SOURCES if path.suffix != ".py"}:
        own = module.split(".")[1]
        for other in (name.split(".")[1] for name in graph[module] if name in graph):
            assert other == own or depth[other] > depth[own], module
        if own == "kernels":
            assert not graph[module] & {"flint", "fractions", "gmpy2"}, module


def test_no_c_file_is_in_a_cycle():
    files = list((ROOT / "csrc").iterdir())
    graph = {path.stem: set() for path in files}
    for path in files:
        graph[path.stem] |= set(re.findall(r'#include "(\w+)\.h"', path.read_text())) - {path.stem}
    assert "words" in graph["modular"]
    assert set(TopologicalSorter(graph).static_order()) == set(graph)


def test_only_the_entry_points_are_at_the_top():
    assert {path.name for path in SOURCES if path.parent == PACKAGE} == {
        "__init__.py",
        "__main__.py",
    }


def test_each_package_says_what_to_read_first():
    for path in PACKAGE.glob("*/**/__init__.py"):
        text = ast.get_docstring(ast.parse(path.read_text("utf-8")))
        named = re.findall(r"`(\w[\w.]*)`", text)
        assert "first" in text
        assert any(list(path.parent.glob(name.replace(".", "/") + ".py*")) for name in named), path
