"""Coverage-guided fuzzing of every parser: `make fuzz ARGS="mtx latex --seconds 60"`.

A target takes any bytes, and may raise only `InputError`, with a message of one line. A hang or a
large allocation is a failure too. The input that fails is left in build/fuzz, beside the corpus.
"""

import argparse
import functools
import gzip
import io
import os
import re
import resource
import subprocess
import sys
import tempfile
import warnings
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import flint
import numpy as np

if __name__ == "__main__" and "--child" in sys.argv:
    import atheris

    # It stays on, since the package imports many of its modules only when they are needed.
    ENGINE = [f"jordan_fast.{name}" for name in ("forms", "kernels", "lifting", "methods")]
    atheris.instrument_imports(include=["jordan_fast"], exclude=ENGINE).__enter__()

import jordan_fast as jf
from jordan_fast.batches.compute import _problem
from jordan_fast.batches.inputs import read_tasks
from jordan_fast.batches.log import Log
from jordan_fast.batches.task import Options, failure
from jordan_fast.fields.numbers.decimals import parse_number
from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.formats.read.json.results import read_form
from jordan_fast.formats.read.registry import read_exact, read_source
from jordan_fast.formats.read.source import Source
from jordan_fast.formats.write import json

ROOT = Path(__file__).parents[1]
ADDRESS_SPACE = 1 << 30
"""So little that a file of a few bytes which claims a large matrix must be refused."""


def number(data):
    """Where Python reads the text too, the values must agree."""
    text = data.decode(errors="replace")
    value, _ = parse_number(text)
    try:
        expected = Fraction(text) if "/" in text else Fraction(Decimal(text))
    except (ValueError, ArithmeticError):
        return value
    meant = flint.fmpq(*expected.as_integer_ratio())
    if value != meant:
        # The one exception is a short decimal that was saved with all the digits of its double.
        assert value == flint.fmpq(*Fraction(repr(float(text.strip()))).as_integer_ratio())
    assert exact_matrix([[text]]).in_field()[0, 0] == value
    return value


def formula(data):
    """What is printed must read back as the same number, in the same field."""
    value = jf.matrix([[data.decode(errors="replace")]])
    if len(text := str(value[0, 0])) < 10_000:
        assert jf.matrix([[text]], field=str(value.field)) == value
    return value


def field(data):
    value = jf.Field(data.decode(errors="replace"))
    assert jf.Field(str(value)) == value
    return value


def matrix(kind, data):
    result = read_exact(Source.from_bytes(data, "m"), kind, None)
    assert result.n == result.columns
    return result


def table(data):
    """The first byte chooses the format."""
    return matrix(("text", "csv", "tsv")[data[0] % 3 if data else 0], data[1:])


def array(data):
    read_source(Source.from_bytes(data, "m"), "npy", warn=False)
    return matrix("npy", data)


def result(data):
    return read_form(Source.from_bytes(data, "m"))


def batch_input(data):
    """The first byte chooses the file's name."""
    name = ("m.jsonl", "m.jsonl.gz", "m", "m.json", "m.npy")[data[0] % 5 if data else 0]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(data[1:])
        tasks = list(read_tasks([str(path)], None))
    for task in tasks:
        failure(task.name, "error", "")
    return [_problem(task, Options()) for task in tasks]


def batch_log(data):
    """Whatever was in a log that opens, it opens again, with the line that was added."""
    added = b'{"name": "added", "digest": "d", "status": "ok"}\n'
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "log")
        path.write_bytes(data)
        log = Log(str(path))
        log.append(added)
        log.close()
        log = Log(str(path))
    try:
        assert (log.digest("added"), log.line("added")) == ("d", added)
        return [log.line(name) for name in "ab" if log.digest(name) is not None]
    finally:
        log.close()


def encoded(*texts):
    return [text.encode() for text in texts]


def saved(save, *arrays, **named):
    stream = io.BytesIO()
    save(stream, *arrays, **named)
    return stream.getvalue()


def results():
    rows = [[0, -1, 0], [1, 0, 0], [0, 1, "1/2"]]
    pieces = (
        json.form_json(jf.rational_jordan_form(rows)),
        json.form_json(jf.frobenius_form(rows, modulus=7)),
        json.form_json(jf.frobenius_form(rows, modulus=2**89 - 1)),
        json.algebraic_form_json(jf.jordan_form(rows)),
        json.algebraic_form_json(jf.jordan_form(rows, field="Q(sqrt(2))")),
        json.form_json(jf.frobenius_form(rows, field="GF(9)")),
        json.algebraic_form_json(jf.jordan_form(rows, modulus=3)),
    )
    return encoded(*map("".join, pieces))


def files():
    examples = [path.read_bytes() for path in sorted(ROOT.glob("examples/*.txt"))]
    wide = [TABLES[1].decode().encode(name) for name in ("utf-16", "utf-16-be", "utf-32")]
    others = [gzip.compress(TABLES[0], mtime=0), b"# caf\xe9\r\n5\r\n\x1a", b"```\n1\n```"]
    lines = ("{} {}\n", "n{} n{}\n")
    unmarked = encoded(*("".join(line.format(i, i + 1) for i in range(10)) for line in lines))
    return examples + wide + others + unmarked + TABLES + MARKET + EDGES + LITERALS + LATEX


NUMBERS = encoded("-3", "−2/7", "+.5D-3", "1.000000000000000056e-01", "0.3333333333333", "9" * 700)
FORMULAS = encoded(
    "(1 + 2i)^-2", "sqrt(3 + 2*sqrt(2))", "2^(1/3) - cbrt(4)", "E^(2*I*Pi/5)", "Cos[Pi/7]", "3+4j"
)
FIELDS = encoded(
    "Q(i, sqrt(2))", "Q[a]/(a^3 - 2), a ~ -0.6 + 1.1i", "GF(3^2)", "GF(2)[b]/(b^2 + b + 1)"
)
TABLES = encoded(
    "| | a | b |\n|-|-|-|\n| a | 50% | 0.333333 |\n| b | 1 | 0 |",
    ",,1-2,3+,All\n,1-2,1,2,3\n,3+,3,4,7\n,All,4,6,10\nSource: none",
    "2\nTrue False\nFalse True",
    "     [,1] [,2]\n[1,] 1 2\n[2,] 3 4",
    "i 1+i\nsqrt(2) -i\n",
    "1 -2\n1/2 4 # note\n",
    "Title;;\n1;−2;\n0,5;4;\n",
    ",0,1\n0,1,-2\n1,0.5,4",
    '"V1" "V2"\n"1" 1 -2\n"2" 0.5 4',
    'to,"a, b",é\n"a, b",1,-2\né,"0,5",4',
    "\ta b\tc\na b\t1\t-2\nc\t0,5\t4",
)
MARKET = [
    b"%%MatrixMarket matrix " + body
    for body in (
        b"coordinate integer general\n% note\n2 2 2\n1 2 -3\n2 1 4\n",
        b"coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n",
        b"coordinate real skew-symmetric\n2 2 1\n2 1 1e-1\n",
        b"array integer general\n2 2\n1\n2\n3\n4\n",
        b"coordinate complex hermitian\n2 2 2\n1 1 2 0\n2 1 .5 -1\n",
        b"array real hermitian\n2 2\n1\n.5\n3\n",
    )
]
EDGES = encoded(
    "% sym positive\n1 2 1 99\n2 1 2 98",
    "# Undirected\nrow,col,value\n0,1,2",
    "0 1 {'a': (1, 'x'), 'weight': np.float64(2.0)}\n0 1 {}",
    "# FromNodeId\tToNodeId\n1\t2\n2.0e+00\t5\n",
    'Roads\nsource;target;weight\n"a b";é;0,5\né;é;4',
    "# source target\nb b {'weight': 1}\nb a {'weight': -2}",
)
GML = b'graph [ node [ id 0 label "a" ] node [ id 1 ] edge [ source 0 target 1 weight 0.5 ] ]'
GRAPHML = (
    b'<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    b'<key id="w" for="edge" attr.name="weight" attr.type="double"/><graph edgedefault="directed">'
    b'<node id="a"/><edge source="a" target="a"><data key="w">0.5</data></edge></graph></graphml>'
)
LITERALS = encoded(
    "A <- matrix(c(1, 2L, 3:4), nrow = 2, byrow = TRUE, dimnames = list(c('a', 'b'), NULL))",
    "structure(c(1, 2, 3, 4), dim = c(2L, 2L))",
    "cbind(a = c(1, 2), b = c(3, 4))",
    "(%o1) matrix([1, 2], [S(1)/2, 4])$",
    "Rational{Int64}[1//2 2; 3 4]",
    "Matrix(Rationals(), 2, [1, 2, 3, 4]);;",
    "[1|2]\n[-+-]\n[3|4]",
    "((1, '-2'), (Fraction(1, 2), np.int64(4)))",
    "A = array([[1., 2.],\n [.33333333, 4.]], dtype=float32)",
    "[[1 2]\n [3 4]]",
    "⎡1  2⎤\n⎢    ⎥\n⎣3  4⎦",
    "matrix(QQ, 2, 2, [1, -2, 1/2, 4])",
    "Mat([1, 2; % row\n 3, 4]);",
    "Mat(5)",
    "array([[1. +2.j, 0.5-1.j], [(1+2j), - sqrt(2) / 2]], dtype=complex)",
    "[;]",
    "A := Matrix(2, 2, {(1, 1) = 1, (2, 1) = 1/2}, shape = []):",
    "<<1, 3> | <2, 4>>",
    "{{1, -2}, {5.`*^-1, 4}} // MatrixForm",
)
LATEX = encoded(
    r"\begin{pmatrix}\frac{1 + \sqrt{5}}{2} & 2i \\ e^{i \pi/3} & \sqrt[3]{2}\end{pmatrix}",
    r"\left[\begin{matrix}1 & -2\\[2pt] \hline -\frac{1}{2} & {4}\end{matrix}\right]",
    "$A = \\begin{array}{rr} % note\n1 & \\dfrac42 \\\\\n5 \\cdot 10^{-1} & 4\\end{array}$",
    r"\pmatrix{ 1&\phantom{-}2\cr 3&4\cr }",
)
OBJECTS = encoded('{"name": "a", "field": "Q", "matrix": [[1, "-2/3"], [0.5, 4e1]]}', "[[1]]")
FRAMES = encoded(
    '{"a": {"a": 1, "b": 2}, "b": {"a": 2, "b": true}}',
    '{"columns": ["a", "b"], "index": ["b", "a"], "data": [[1, 2], [3, 4]]}',
    '{"schema": {"primaryKey": ["index"]}, "data": [{"index": "a", "a": 1}]}',
    '[{"a": 1}]',
)
LINES = b"\n".join([*OBJECTS, b'{"matrix": [[1]], "name": 5, "kind": "real", "modulus": "7"}'])
BATCHES = [b"\0" + LINES, b"\1" + gzip.compress(LINES, mtime=0), b"\2" + LINES]
BATCHES += [b'\3{"a": [[1]], "b": {"matrix": [[2]]}}', b"\4" + saved(np.save, np.ones((2, 1, 1)))]
ARRAYS = [
    *(saved(np.save, np.eye(2, dtype=kind, order="F")) for kind in ("?", "u8", ">i2", "f2", "f8")),
    saved(np.savez, np.eye(2)),
    saved(np.savez_compressed, matrix=[[0.1]], other=[1]),
]
LOG = b'{"name": "a", "digest": "1", "status": "ok"}\n' + failure("b", "error", "no").line
AWKWARD = (
    *("10000", "4000", "1e99999", "1e-99999", "/0", "9" * 40, "1_0", "nan", "²", "٣", "−", "İ"),
    *("null", "true", "[]", "{}", '""', "''", "\\ud800", "\\n", "\xa0", "\x1c", "```"),
)

TARGETS = {
    "number": (number, lambda: NUMBERS),
    "formula": (formula, lambda: FORMULAS),
    "field": (field, lambda: FIELDS),
    "table": (table, lambda: [*(b"\0" + seed for seed in TABLES), b"\x011,2\n3,4", b"\x025"]),
    "mtx": (functools.partial(matrix, "mtx"), lambda: MARKET),
    "edgelist": (functools.partial(matrix, "edgelist"), lambda: EDGES),
    "sms": (functools.partial(matrix, "sms"), lambda: [b"2 2 M\n1 2 -3\n2 1 1/2\n0 0 0\n"]),
    "adjlist": (functools.partial(matrix, "adjlist"), lambda: [b"0 1 2\n1\n2 0", b"a b\nb a a"]),
    "gml": (functools.partial(matrix, "gml"), lambda: [GML]),
    "graphml": (functools.partial(matrix, "graphml"), lambda: [GRAPHML]),
    "literal": (functools.partial(matrix, "literal"), lambda: LITERALS),
    "latex": (functools.partial(matrix, "latex"), lambda: LATEX),
    "json": (functools.partial(matrix, "json"), lambda: OBJECTS + FRAMES),
    "result": (result, results),
    "numpy": (array, lambda: ARRAYS),
    "detect": (functools.partial(matrix, None), files),
    "batch-input": (batch_input, lambda: BATCHES),
    "batch-log": (batch_log, lambda: [LOG, LOG + b'{"name": "c', LOG[:-1]]),
}
"""Each target, and what makes its seeds. Every seed is valid input."""


def attempt(target, data):
    with warnings.catch_warnings(action="ignore"):
        try:
            target(data)
        except jf.InputError as error:
            message = str(error)
        else:
            return
    assert "\n" not in message


def dictionary(seeds):
    """Words to splice in, since the fuzzer cannot see what a regular expression looks for."""
    words = {word for seed in seeds for word in re.findall(rb"\\?[A-Za-z_-]{2,30}", seed)}
    return sorted(words | set(encoded(*AWKWARD)))


def fuzz(name, seconds):
    target, seeds = TARGETS[name]
    corpus = ROOT / "build" / "fuzz" / name
    corpus.mkdir(parents=True, exist_ok=True)
    for index, seed in enumerate(seeds()):
        (corpus / f"seed-{index}").write_bytes(seed)
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE, ADDRESS_SPACE))
    words = corpus.with_suffix(".dict")
    escaped = ("".join(f"\\x{byte:02x}" for byte in word) for word in dictionary(seeds()))
    words.write_text("".join(f'"{word}"\n' for word in escaped))
    options = "-timeout=10 -max_len=2048 -verbosity=0 -print_final_stats=1"
    arguments = [__file__, str(corpus), f"-dict={words}", f"-artifact_prefix={corpus}-"]
    arguments += [f"-max_total_time={seconds}", *options.split()]
    atheris.Setup(arguments, lambda data: attempt(target, data))
    atheris.Fuzz()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", help=f"any of {', '.join(TARGETS)}; by default, all")
    parser.add_argument("--seconds", type=int, default=60, help="for each target")
    parser.add_argument("--child", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if unknown := set(arguments.targets) - set(TARGETS):
        parser.error(f"unknown target {unknown.pop()}: choose from {', '.join(TARGETS)}")
    if arguments.child:
        fuzz(arguments.targets[0], arguments.seconds)
    # libFuzzer ends its process, and each thread of BLAS would take address space.
    environment, failed = os.environ | {"OPENBLAS_NUM_THREADS": "1"}, []
    for name in arguments.targets or TARGETS:
        print(f"== {name}", flush=True)
        command = [sys.executable, __file__, name, f"--seconds={arguments.seconds}", "--child"]
        if subprocess.run(command, env=environment, check=False).returncode:
            failed.append(name)
    sys.exit(f"failed: {', '.join(failed)}" if failed else 0)


if __name__ == "__main__":
    main()
