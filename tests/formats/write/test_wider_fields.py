"""Output over the fields beyond Q and GF(p). PARI/GP and LaTeX read theirs."""

import shutil
import subprocess

import pytest

import jordan_fast as jf

# Each has a repeated eigenvalue in the field, and factors of degree 2 and 3 or their divisors.
TEMPLATE = """[
    [A, 1, 0, 0, 0, 0, 1], [0, A, 0, 0, 0, 0, 0], [0, 0, 0, A + 3, 0, 0, 0], [0, 0, 1, 1, 0, 0, 0],
    [0, 0, 0, 0, 0, 0, A + 2], [0, 0, 0, 0, 1, 0, 1], [0, 0, 0, 0, 0, 1, 0]]"""
FIELDS = [
    ("Q(i)", "i", "I"),
    ("Q(sqrt(2), i)", "(sqrt(2) + i)", "(gen1 + gen2)"),
    ("Q[a]/(a^3 - 2), a ~ -1 + i", "a", "Mod('a, 'a^3 - 2)"),
    ("Q[x]/(x^2 - 5)", "x", "x"),
    ("Q[theta]/(theta^2 - 5)", "theta", "usertheta"),
    ("GF(9)", "a", "a"),
    ("Q(x, P)", "(x + P)", "(x + userP)"),
    ("Q(sqrt(2), sin(t), u, sqrt(u))", "(sqrt(2)*sin(t) + sqrt(u))", "(gen1*gen4 + gen5)"),
    ("GF(25)(s)", "a*s", "a*s"),
]


def gp(script, matrix, claims, folder):
    (folder / "result.gp").write_text(script)
    rows = " ".join(matrix.split())[1:-1].replace("], [", "; ")
    lines = ['read("result.gp");', f"A = {rows};", *(f"print({claim})" for claim in claims)]
    command, typed = ["gp", "-q", "-f", "-s", "200M"], "\n".join(lines) + "\n"
    done = subprocess.run(
        command, input=typed, cwd=folder, capture_output=True, text=True, check=True
    )
    assert (done.stdout.split(), done.stderr) == (["1"] * len(claims), "")


@pytest.mark.skipif(not shutil.which("gp"), reason="PARI/GP is not installed")
@pytest.mark.parametrize("kind", ["rational", "classical"])
@pytest.mark.parametrize(("field", "ours", "theirs"), FIELDS)
def test_gp_reads_a_form(run, tmp_path, field, ours, theirs, kind):
    text = TEMPLATE.replace("A", ours)
    status, script, _ = run("form", text, "--field", field, "--kind", kind, "--format", "gp")
    assert status == 0
    claims = ["A*P == P*J", "vecsum([poldegree(b[1])*vecsum(b[2]) | b <- blocks]) == 7"]
    if kind == "rational":
        claims.append("matdet(P) != 0")
    elif "numeric" in script and not jf.Field(field).parameters:
        (tmp_path / "m").write_text(text)
        J = jf.jordan_form(jf.read(tmp_path / "m", field=field)).J
        for k in range(1, 8):
            z = complex(J[k - 1, k - 1])
            claims.append(f"abs(numeric(J)[{k}, {k}] - ({z.real} + ({z.imag})*I)) < 1e-9")
    gp(script, TEMPLATE.replace("A", theirs), claims, tmp_path)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
def test_latex_compiles(run, tmp_path):
    parts = []
    for field, ours, _ in FIELDS:
        small, options = f"[[{ours}, 1], [1, 0]]", ("--field", field, "--format", "latex")
        results = [
            run("form", small, "--kind", "classical", *options),
            run("power", small, *options),
        ]
        assert {result[::2] for result in results} == {(0, "")}
        parts += [result[1] for result in results]
        A = [[ours, 1], [1, 0]]
        parts += [jf.explain(A, m, field=field).to_latex(False) for m in ("smith", "elementary")]
    head = "\\documentclass{article}\\usepackage{amsmath,graphicx}\\begin{document}\n"
    (tmp_path / "all.tex").write_text(head + "\n".join(parts) + "\\end{document}\n")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-2000:]


@pytest.mark.parametrize(
    ("style", "entry", "field", "line"),
    [
        ("maple", "sqrt(2) + i", None, "[sqrt(2) + I]"),
        ("mathematica", "sqrt(2) + i", None, "{Sqrt[2] + I}"),
        ("mathematica", "exp(4*pi*i/5)", "Q(exp(2*pi*i/5))", "{Exp[2*Pi*I/5]^2}"),
        ("maple", "a", "GF(4)", "a := RootOf(_Z^2 + _Z + 1):"),
        ("maple", "P", "Q[P]/(P^2 - 2)", "userP := RootOf(_Z^2 - 2, Float(14142135624, -10)):"),
        ("mathematica", "a", "GF(4)", "field = FiniteField[modulus, (#^2 + # + 1) &];"),
    ],
)
def test_each_system_has_its_own_spelling(run, style, entry, field, line):
    options = ["--field", field] * bool(field)
    assert line in run("form", f"[[{entry}]]", *options, "--format", style)[1]
