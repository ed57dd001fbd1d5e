"""Output for other systems. PARI/GP and LaTeX read theirs; Sage's test is with its adapter."""

import json
import re
import shutil
import subprocess
import sys

import flint
import pytest

import jordan_fast as jf
from jordan_fast.cli import commands
from jordan_fast.formats.write.gp import GpInC
from jordan_fast.formats.write.root_choice import isolating_decimals

# The factors are x - 1/2, (x^2 + x + 1)^2 and x^3 - 2.
MIXED = [
    ["1/2", 1, 0, 0, 0, 2, 0, 0],
    [0, 0, -1, 1, 0, 0, 0, 0],
    [0, 1, -1, 0, 1, 0, 3, 0],
    [0, 0, 0, 0, -1, 0, 0, 0],
    [0, 0, 0, 1, -1, 0, 0, 1],
    [0, 0, 0, 0, 0, 0, 0, 2],
    [0, 0, 0, 0, 0, 1, 0, 0],
    [0, 0, 0, 0, 0, 0, 1, 0],
]
SMALL = [[[1, 2], [1, -1]], [[0, -1], [1, 0]], [[5]], []]
CUBIC = "[[0,0,2],[1,0,0],[0,1,0]]"
KINDS = ["rational", "pseudo", "frobenius", "classical", "real"]
MODULI = [None, 7, 2**127 - 1]
FORMS = [(kind, p) for kind in KINDS for p in MODULI if kind != "real" or p is None]

needs_gp = pytest.mark.skipif(not shutil.which("gp"), reason="PARI/GP is not installed")


@pytest.fixture
def export(run):
    def call(style, command, *matrices, modulus=None, kind=None, status=0):
        options = ["--modulus", modulus] * bool(modulus) + ["--kind", kind] * bool(kind)
        texts = (m if isinstance(m, str) else json.dumps(m) for m in matrices)
        result = run(command, *texts, *options, "--format", style)
        assert result[::2] == (status, "")
        return result[1]

    return call


@pytest.fixture
def gp(tmp_path):
    def holds(script, matrix, modulus, *claims):
        (tmp_path / "result.gp").write_text(script)
        n, entries = len(matrix), ",".join(str(x) for row in matrix for x in row)
        one = f"Mod(1, {modulus})" if modulus else "1"
        lines = [f"v = [{entries}]; A = matrix({n}, {n}, i, j, v[{n}*(i-1)+j]) * {one};"]
        lines += ['read("result.gp");', *(f"print({claim})" for claim in claims)]
        done = subprocess.run(
            ["gp", "-q", "-f", "-s", "100M"],
            input="\n".join(lines) + "\n",
            cwd=tmp_path,
            capture_output=True,
            text=True,
            check=True,
        )
        assert (done.stdout.split(), done.stderr) == (["1"] * len(claims), "")

    return holds


@needs_gp
@pytest.mark.parametrize(("kind", "modulus"), FORMS)
@pytest.mark.parametrize("matrix", [MIXED, *SMALL], ids=len)
def test_gp_reads_a_form(export, gp, matrix, kind, modulus):
    script = export("gp", "form", matrix, kind=kind, modulus=modulus)
    claims = ["A*P == P*J", 'type(P) == "t_MAT"', "matsize(P) == matsize(A)"]
    claims.append("prod(i = 1, #blocks, blocks[i][1]^vecsum(blocks[i][2])) == charpoly(A)")
    claims.append("abs(matdet(numeric(P))) > 1e-9" if "numeric" in script else "matdet(P) != 0")
    gp(script, matrix, modulus, *claims)


@needs_gp
@pytest.mark.parametrize("kind", ["classical", "real"])
def test_gp_takes_the_same_roots(export, gp, kind):
    form = (jf.jordan_form if kind == "classical" else jf.real_jordan_form)(MIXED)
    claims = []
    for name, matrix in zip("PJ", form, strict=True):
        rows = (
            ",".join(f"{z.real}+({z.imag})*I" for z in map(complex, r)) for r in matrix.tolist()
        )
        claims.append(f"norml2(numeric({name}) - [{';'.join(rows)}]) < 1e-18")
    gp(export("gp", "form", MIXED, kind=kind), MIXED, None, *claims)


@needs_gp
@pytest.mark.parametrize("modulus", MODULI)
def test_gp_reads_the_other_results(export, gp, modulus):
    script = export("gp", "structure", MIXED, modulus=modulus)
    gp(script, MIXED, modulus, "prod(i = 1, #blocks, blocks[i][1]^blocks[i][2][1]) == minpoly(A)")
    script = export("gp", "chevalley", MIXED, modulus=modulus)
    gp(script, MIXED, modulus, "S + N == A", "S*N == N*S", "N != 0", "N^#N == 0")
    script = export("gp", "similar", MIXED, list(zip(*MIXED, strict=True)), modulus=modulus)
    gp(script, MIXED, modulus, "similar", "A*X == X*A~", "matdet(X) != 0")
    gp(export("gp", "similar", MIXED, [[1]], modulus=modulus, status=1), [], None, "similar == 0")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
def test_latex_compiles(export, tmp_path):
    parts = [export("latex", "form", MIXED, kind=kind, modulus=p) for kind, p in FORMS]
    for matrix in (MIXED, [[0, 1], [0, 0]], []):
        parts += [export("latex", c, matrix) for c in ("structure", "chevalley", "exp", "power")]
        parts += [export("latex", "power", matrix, modulus=7), export("latex", "form", matrix)]
        parts += [export("latex", "similar", matrix, matrix)]
    parts += [export("latex", "similar", CUBIC, b, status=1) for b in ([[1]], [[0] * 3] * 3)]
    head = "\\documentclass{article}\\usepackage{amsmath}\\begin{document}\n"
    (tmp_path / "all.tex").write_text(head + "\n".join(parts) + "\\end{document}\n")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-2000:]


def test_latex_names_the_roots(export):
    text = export("latex", "form", CUBIC, kind="real")
    assert r"$r_{2} \approx -0.6299605249 - 1.091123636\,i$" in text
    assert r"r_{1}^{2} & \operatorname{Re}\left(r_{3}^{2}\right)" in text


def test_maple(export):
    text = export("maple", "form", CUBIC, kind="real")
    assert "r1 := RootOf(_Z^3 - 2, Float(12599210499, -10)):\n" in text
    assert "J := Matrix(3, 3, [\n  [r1, 0, 0],\n  [0, Re(r3), Im(r3)],\n" in text
    assert "r1 := -sqrt(3):\nr2 := sqrt(3):\n" in export(
        "maple", "form", SMALL[0], kind="classical"
    )
    text = export("maple", "form", CUBIC, kind="classical", modulus=7)
    assert "r1 := RootOf(_Z^3 + 5):\nr2 := 4*r1:\nr3 := 2*r1:\n" in text


def test_mathematica(export):
    text = export("mathematica", "form", CUBIC, kind="real")
    assert "Root[(#^3 - 2) &, index]" in text
    assert "J = {\n  {r1, 0, 0},\n  {0, Re[r3], Im[r3]},\n" in text
    text = export("mathematica", "chevalley", [[1, "1/2"], [0, 1]])
    assert text.endswith("Nil = {\n  {0, 1/2},\n  {0, 0}};\n")


@pytest.mark.parametrize("style", ["maple", "mathematica"])
@pytest.mark.parametrize(("kind", "modulus"), FORMS)
def test_brackets_close_and_every_root_is_defined(export, style, kind, modulus):
    head, matrices = export(style, "form", MIXED, kind=kind, modulus=modulus).split("\nJ ")
    assert set(re.findall(r"\br\d+", matrices)) <= set(re.findall(r"\br\d+", head))
    brackets, count = re.sub(r"[^][(){}]", "", head + matrices), 1
    while count:
        brackets, count = re.subn(r"\(\)|\[]|{}", "", brackets)
    assert brackets == ""


def test_close_roots_get_places_apart():
    x = flint.fmpq_poly([0, 1])
    points, places, _ = isolating_decimals(x**5 - 2 * (10**10 * x - 1) ** 2)
    assert (len(set(points)), places) == (5, 40)


@pytest.mark.parametrize(
    ("ending", "style"),
    [("tex", "latex"), ("GP", "gp"), ("mpl", "maple"), ("wl", "mathematica"), ("sage", "sage")],
)
def test_the_ending_chooses_unless_a_format_is_given(run, export, tmp_path, ending, style):
    path = tmp_path / f"result.{ending}"
    run("form", CUBIC, "-o", path)
    assert path.read_text() == export(style, "form", CUBIC)
    run("form", CUBIC, "-o", path, "--format", "text")
    assert path.read_text() == export("text", "form", CUBIC)


def test_a_format_without_meaning_is_refused_before_any_work(run, tmp_path, monkeypatch):
    monkeypatch.delattr(commands, "input_matrix")
    for option in (("--format", "gp"), ("-o", tmp_path / "result.gp")):
        status, _, err = run("exp", CUBIC, *option)
        assert (status, "gp" in err, "latex" in err) == (2, True, True)
    assert not list(tmp_path.iterdir())


def test_a_failure_in_a_script_keeps_the_old_file(run, tmp_path, monkeypatch):
    def full(*_):
        raise OSError(28, "full")

    monkeypatch.setattr(GpInC, "_matrix", full)
    path = tmp_path / "result.gp"
    path.write_text("old")
    assert run("form", CUBIC, "-o", path)[0] == 3
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


def test_a_write_that_the_system_cuts_short_keeps_the_old_file(tmp_path):
    path = tmp_path / "result.sage"
    path.write_text("old")
    code = (
        "import resource, sys; from jordan_fast.cli._main import main; "
        "resource.setrlimit(resource.RLIMIT_FSIZE, (50, 50)); sys.exit(main())"
    )
    command = [sys.executable, "-B", "-c", code, "form", CUBIC, "-o", path]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr.count("\n")) == (3, 1)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])
