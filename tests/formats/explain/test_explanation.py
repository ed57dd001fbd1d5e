import json
import pickle
import shutil
import subprocess

import pytest
from hypothesis import given, settings
from support import CASES, case, check_form, hidden_structures, random_rows

import jordan_fast as jf
from jordan_fast.api.explanations import EXPLAINED_METHODS, MAX_EXPLAINED_SIZE
from jordan_fast.api.structure import METHODS
from jordan_fast.cli._main import main

every_method = pytest.mark.parametrize("method", EXPLAINED_METHODS)
FIELDS = (None, None, 2, 3, 2**61 - 1, 2**89 - 1)


def strings(matrix):
    return tuple(tuple(map(str, row)) for row in matrix.tolist())


@settings(max_examples=120)
@given(hidden_structures(FIELDS, largest=9))
def test_all_five_methods_agree(example):
    rows, modulus, blocks = example
    assert len(METHODS) == 5
    for method in METHODS:
        options = {"modulus": modulus, "method": method}
        form = jf.rational_jordan_form(rows, **options)
        check_form(rows, form, blocks, modulus)
        assert jf.jordan_structure(rows, **options) == form.structure
        assert jf.verify(rows, *jf.frobenius_form(rows, **options), modulus=modulus)
        assert jf.verify(rows, *jf.jordan_form(rows, **options), modulus=modulus)


@settings(max_examples=100)
@given(hidden_structures(FIELDS, largest=8))
def test_faddeevs_exact_steps_reach_the_kernels_form(example):
    rows, modulus, _ = example
    expected = jf.rational_jordan_form(rows, modulus=modulus, method="faddeev").J
    assert jf.explain(rows, "faddeev", modulus=modulus)[-1].data["J"] == strings(expected)


def test_faddeevs_steps_hold_the_recurrence_and_the_expansion():
    rows = case("faddeev-2.6.3-A")["matrix"]
    steps = jf.explain(rows, "faddeev")
    assert steps[1].data["p"] == ["1", "-5", "8", "-4"]
    assert steps[1].data["B"] == [strings(b) for b in reversed(jf.faddeev(rows)[1])]
    b0, b1, b2 = jf.faddeev(rows)[1]
    assert steps[4].data["C"] == [strings(b0 + 2 * b1 + 4 * b2), strings(b1 + 4 * b2)]
    assert steps[5].data["lengths"] == [2]
    assert "Shift" in str(jf.explain(case("faddeev-2.6.3-B")["matrix"], "faddeev"))


@every_method
@pytest.mark.parametrize("record", CASES, ids=lambda record: record["name"])
def test_every_case_is_told(record, method):
    steps = jf.explain(record["matrix"], method, modulus=record.get("modulus"))
    form = jf.rational_jordan_form(record["matrix"], modulus=record.get("modulus"), method=method)
    told = steps[-1].data
    assert told["J"] == strings(form.J)
    assert jf.verify(record["matrix"], told["P"], told["J"], modulus=record.get("modulus"))
    # The kernels' Faddeev lifts echelon generators, and the exact one keeps the reduction's own.
    assert method == "faddeev" or told["P"] == strings(form.P)
    assert all(step.title and step.items for step in steps)
    assert "$" not in str(steps)
    assert steps.to_latex().isascii()
    assert steps._repr_markdown_().count("\n## ") == len(steps)
    assert pickle.loads(pickle.dumps(steps)) == steps
    assert len(repr(steps)) < 100


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@every_method
def test_the_latex_compiles(method, tmp_path):
    first, *others = [
        jf.explain(case(name)["matrix"], method, modulus=case(name).get("modulus"))
        for name in ("faddeev-3.1.3", "elementary-3", "report-25")
    ]
    bodies = "".join(
        steps.to_latex(standalone=False) for steps in [*others, jf.explain([], method)]
    )
    document = first.to_latex().replace(r"\end{document}", bodies + r"\end{document}")
    (tmp_path / "steps.tex").write_text(document)
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "steps.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stdout[-1500:]
    assert "Overfull \\vbox" not in run.stdout


def test_refusals():
    with pytest.raises(jf.InputError, match=f"at most {MAX_EXPLAINED_SIZE}"):
        jf.explain(random_rows(MAX_EXPLAINED_SIZE + 1), "kernels")
    with pytest.raises(jf.InputError, match="at most 256"):
        jf.explain([[10**100]], "smith")
    with pytest.raises(jf.InputError, match="'auto' has no steps"):
        jf.explain([[1]], "auto")


@every_method
def test_the_command(method, capsys):
    steps, command = jf.explain([[0, 2], [1, 0]], method), ["explain", "[[0,2],[1,0]]"]
    texts = {"text": f"{steps}\n", "markdown": steps.to_markdown(), "latex": steps.to_latex()}
    for style, text in texts.items():
        assert main([*command, "--method", method, "--format", style]) == 0
        assert capsys.readouterr().out == text
    assert main([*command, "--method", method, "--format", "json"]) == 0
    assert [s["title"] for s in json.loads(capsys.readouterr().out)["steps"]] == [
        step.title for step in steps
    ]
    assert main(command) == 0
    assert (capsys.readouterr().out == texts["text"]) == (method == "kernels")
