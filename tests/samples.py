"""What a release offers and stores, told through its public interface alone.

`python tests/samples.py FOLDER`, run by an interpreter that has the release, writes the samples
that `tests/release` holds every later version to. Those of commit 5b157cb are in data/format-1.
"""

import argparse
import contextlib
import inspect
import io
import json
import pickle
import sys
from pathlib import Path

import jordan_fast as jf
from jordan_fast.adapters import sage, sympy
from jordan_fast.cli._main import main

MODULI = {"rationals": None, "word-prime": 11, "long-prime": 2**89 - 1}
ROWS = [
    ["1/2", 1, 0, 0, 0, 2, 0],
    [0, "1/2", 1, 0, 0, 0, 0],
    [0, 0, 0, -1, 1, 0, 0],
    [0, 0, 1, 0, 0, 1, 0],
    [0, 0, 0, 0, 0, -1, 0],
    [0, 0, 0, 0, 1, 0, 0],
    [0, 0, 0, 0, 0, 0, "1/2"],
]
"""Over each field, it has two blocks at 1/2, and a double one of the irreducible x^2 + 1."""
OTHER = [[2**70, 1], [-3, "5/7"]]
MATRICES = {"rows": ROWS, "other": OTHER, "empty": [], "wide": [[1, 2]]}
METHODS = ("faddeev", "kernels", "elementary", "smith")


def kinds(modulus):
    return ["rational", "pseudo", "frobenius", "classical"] + ["real"] * (modulus is None)


def results(modulus):
    """One of every class."""
    over = {"modulus": modulus}
    classical, structure = jf.jordan_form(ROWS, **over), jf.jordan_structure(ROWS, **over)
    found = {
        "field": structure.field,
        "blocks": structure.blocks[1],
        "structure": structure,
        "rational": jf.rational_jordan_form(ROWS, **over),
        "pseudo": jf.rational_jordan_form(ROWS, True, **over),
        "frobenius": jf.frobenius_form(ROWS, **over),
        "classical": classical,
        "basis": classical.P,
        "jordan matrix": classical.J,
        "number": classical.P[0, 6],
        "decomposition": jf.jordan_chevalley(ROWS, **over),
        "power": jf.power(ROWS, **over),
        "input error": jf.InputError("a message"),
        "not similar": jf.NotSimilarError("a message"),
    }
    found |= {name: jf.explain([[2, 1], [0, 2]], name, **over) for name in METHODS}
    for kind in ["structure", *kinds(modulus)]:
        items = jf.batch(MATRICES, kind=kind, jobs=1, **over)
        found |= {f"{kind} item {item.name}": item for item in items}
    if modulus is None:
        found["real"] = jf.real_jordan_form(ROWS)
        found["exponential"] = jf.expm(ROWS)
        found["solution"] = jf.solve_ode(ROWS, range(7))
        found["general solution"] = jf.solve_ode(ROWS)
    return found


def public(thing):
    return sorted(name for name in dir(thing) if not name.startswith("_"))


def content(value):
    """All that can be read from a value, as JSON."""
    name = type(value).__name__
    if value is None or isinstance(value, bool | int | str):
        return value
    if isinstance(value, dict):
        return {str(key): content(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(content, value))
    if isinstance(value, Exception):
        return [name, str(value)]
    if type(value).__module__.startswith("flint"):
        parts = getattr(value, "tolist", None) or getattr(value, "coeffs", None)
        return [name, content(parts())] if parts else str(value)
    members = {member: getattr(value, member) for member in public(value)}
    found = {member: content(x) for member, x in members.items() if not callable(x)}
    if name == "AlgebraicMatrix":
        found["tolist"] = [list(map(str, row)) for row in value.tolist()]
    elif name == "MatrixPower":
        found["at"] = content([value.at(k) for k in (0, 1, 9)])
    elif name in ("MatrixExponential", "OdeSolution"):
        found["at"] = [f"{complex(z).real:.10g}" for z in value.at("1/3").entries()]
    return found | {"class": name}


def parameters(function):
    signature = inspect.signature(function)
    return [[p.name, p.kind.name, repr(p.default)] for p in signature.parameters.values()]


def members(thing):
    """Each public member, with its parameters if it has any."""
    found = {name: getattr(thing, name) for name in getattr(thing, "__all__", public(thing))}
    callable_kinds = inspect.isfunction, inspect.ismethod
    return {
        name: parameters(member) if any(test(member) for test in callable_kinds) else None
        for name, member in found.items()
    }


def flags():
    """Each command's arguments, with their choices and defaults."""
    seen = []

    def parse_args(parser, *_):
        seen.append(parser)
        raise SystemExit

    original, argparse.ArgumentParser.parse_args = argparse.ArgumentParser.parse_args, parse_args
    try:
        main([])
    finally:
        argparse.ArgumentParser.parse_args = original
    (commands,) = (action.choices for action in seen[0]._actions if action.choices)
    return {
        name: {
            flag: {"choices": dict.fromkeys(action.choices or ()), "default": action.default}
            for action in parser._actions
            for flag in action.option_strings or [action.dest]
        }
        for name, parser in (commands | {"": seen[0]}).items()
    }


def interface():
    found = results(None)
    found["step"] = found["smith"][0]
    things = {type(x).__name__: x for x in found.values() if not isinstance(x, Exception)}
    things |= {"jordan_fast": jf, "sage": sage, "sympy": sympy}
    return {"members": {name: members(x) for name, x in things.items()}, "flags": flags()}


def run(*arguments, modulus=None):
    """What the command writes."""
    with contextlib.redirect_stdout(io.StringIO()) as output:
        main([*map(str, arguments), *(["--modulus", str(modulus)] if modulus else [])])
    return output.getvalue()


def json_results(modulus):
    rows, other = json.dumps(ROWS), json.dumps(OTHER)
    commands = {kind: ["form", rows, "--kind", kind] for kind in kinds(modulus)}
    names = ["structure", "chevalley", "power"] + ["exp"] * (modulus is None)
    commands |= {name: [name, rows] for name in names}
    commands["similar"] = ["similar", rows, rows]
    commands["not-similar"] = ["similar", other, "[[1, 0], [0, 1]]"]
    commands["explain"] = ["explain", "[[2, 1], [0, 2]]", "--method", "kernels"]
    return {
        name: run(*command, "--format", "json", modulus=modulus)
        for name, command in commands.items()
    }


def batch_lines(modulus):
    """Input for the command, with every kind under a name of its own."""
    return "".join(
        json.dumps({"name": f"{kind} {name}", "kind": kind, "matrix": rows}) + "\n"
        for kind in ["structure", *kinds(modulus)]
        for name, rows in MATRICES.items()
    )


def write(folder):
    (folder / "interface.json").write_text(json.dumps(interface(), sort_keys=True) + "\n")
    for name, modulus in MODULI.items():
        own, found = folder / name, results(modulus)
        own.mkdir()
        (own / "results.pickle").write_bytes(pickle.dumps(found))
        (own / "results.json").write_text(json.dumps(content(found)) + "\n")
        for kind, text in json_results(modulus).items():
            (own / f"{kind}.json").write_text(text)
        verdict = run("verify", json.dumps(ROWS), own / "rational.json", "--format", "json")
        (own / "verify.json").write_text(verdict)
        (own / "input.jsonl").write_text(batch_lines(modulus))
        run("batch", own / "input.jsonl", "-o", own / "log.jsonl", "--jobs", 1, modulus=modulus)


if __name__ == "__main__":
    write(Path(sys.argv[1]))
