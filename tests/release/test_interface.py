"""What has been released: every public name, signature, attribute and return type."""

import inspect
import pickle
import re
from pathlib import Path

import flint
import pytest

import jordan_fast as jf

A = [[0, 2], [1, 0]]
OPTIONS = "*, modulus=None, field=None, method='auto', threads=None, progress=None"
NO_METHOD = "*, modulus=None, field=None, threads=None, progress=None"
SIGNATURES = {
    **dict.fromkeys(["jordan_structure", "charpoly", "minpoly"], f"A, {OPTIONS}, client=None"),
    **dict.fromkeys(["frobenius_form", "jordan_form"], f"A, {OPTIONS}"),
    **dict.fromkeys(["real_jordan_form", "faddeev"], f"A, {OPTIONS}"),
    **dict.fromkeys(["jordan_chevalley", "expm", "power"], f"A, {OPTIONS}"),
    **dict.fromkeys(["eigenvalues", "eigenvectors", "sqrtm", "logm"], f"A, {OPTIONS}"),
    "matrix_function": f"A, f, {OPTIONS}",
    "load": "path",
    "is_similar": f"A, B, {OPTIONS}, client=None",
    "jordan_chains": f"A, at, {OPTIONS}, client=None",
    "jordan_cases": "A, " + OPTIONS.replace("method=", "budget=None, method="),
    "similarity_transform": f"A, B, {OPTIONS}",
    "rational_jordan_form": f"A, pseudo=False, {OPTIONS}",
    "semisimple_polynomial": f"p, {NO_METHOD}",
    "operator_semisimple_part": f"omegas, k, {OPTIONS}",
    "solve_ode": "A, x0=None, " + OPTIONS.replace("*,", "*, forcing=None,"),
    "explain": "A, method='kernels', " + NO_METHOD.replace("*,", "*, kind='rational',"),
    "verify": "A, P, J, *, kind=None, modulus=None, field=None, threads=None",
    "rationalize": "A, max_denominator=1000000, exact=False",
    "matrix": "A, *, field=None, modulus=None",
    "read": "path, format=None, *, field=None, modulus=None, undirected=False",
    "read_matrix": "path, format=None",
    "batch": "matrices, *, kind='structure', jobs=None, timeout=None, log=None, client=None, "
    "modulus=None, field=None, method='auto', progress=None",
}
CLASSES = {"AlgebraicMatrix", "AlgebraicNumber", "JordanStructure", "Field", "Matrix"}
ERRORS = {
    "JordanError",
    "InputError",
    "NotSimilarError",
    "PrecisionWarning",
    "MissingDependencyError",
}

FORM = "P J P_inverse labels structure kind n conditions to_sympy() to_numpy()"
FLOW = (
    "n labels conditions to_sympy(t=None,real=False) at(t,prec=53) to_numpy(t) limit(average=False)"
)
RESULTS = {
    "rational": (lambda: jf.rational_jordan_form(A), FORM),
    "frobenius": (lambda: jf.frobenius_form(A), FORM),
    "classical": (lambda: jf.jordan_form(A), FORM),
    "real": (lambda: jf.real_jordan_form(A), FORM),
    "matrix": (
        lambda: jf.jordan_form(A).P,
        "nrows() ncols() tolist() to_sympy() to_numpy() to_acb(prec=53) to_flint()",
    ),
    "exact matrix": (
        lambda: jf.matrix(A),
        (
            "labels nrows() ncols() tolist() transpose() inv() "
            "to_sympy() to_numpy() to_acb(prec=53) to_flint()"
        ),
    ),
    "number": (
        lambda: jf.jordan_form(A).J[0, 0],
        "polynomial factor root_index part to_sympy() to_acb(prec=53)",
    ),
    "structure": (
        lambda: jf.jordan_structure(A),
        (
            "blocks charpoly minpoly invariant_factors is_diagonalizable n segre conditions "
            "eigenvalues labels plot(title=None)"
        ),
    ),
    "chains": (
        lambda: jf.jordan_chains(A, "x^2 - 2"),
        "P J labels factor sizes structure n conditions",
    ),
    "blocks": (lambda: jf.jordan_structure(A).blocks[0], "factor sizes"),
    "decomposition": (
        lambda: jf.jordan_chevalley(A),
        "S N labels polynomial n conditions to_sympy() to_numpy()",
    ),
    "exponential": (lambda: jf.expm(A), FLOW),
    "solution": (lambda: jf.solve_ode(A), FLOW.replace("real=False", "real=False,constants='C'")),
    "power": (
        lambda: jf.power(A),
        "n labels conditions to_sympy(k=None,real=False) at(k) to_numpy(k) limit(average=False)",
    ),
    "function": (lambda: jf.sqrtm(A), "n labels conditions to_sympy() to_numpy() to_acb(prec=53)"),
    "eigenvector": (
        lambda: jf.eigenvectors(A)[0][1][0],
        "labels to_sympy() to_numpy() count(value) index(value,start=0,stop=None)",
    ),
    "cases": (
        lambda: jf.jordan_cases(A),
        "n labels plot(title=None) count(value) index(value,start=0,stop=None)",
    ),
    "case": (
        lambda: jf.jordan_cases(A)[0],
        "equations inequations segre is_diagonalizable matrix() form(*,method='auto')",
    ),
    "explanation": (
        lambda: jf.explain(A, "smith"),
        "method n steps to_markdown() to_latex(standalone=True)",
    ),
    "item": (lambda: next(iter(jf.batch([A], jobs=1))), "name status result message"),
}
MANUAL = "".join(page.read_text() for page in (Path(__file__).parents[2] / "docs").glob("*.md"))


def parameters(function):
    signature = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for p in signature.parameters.values()]
    return str(inspect.Signature(bare))[1:-1]


def public(thing):
    return {name for name in dir(thing) if not name.startswith("_")}


def test_the_names():
    assert set(jf.__all__) == public(jf) == {*SIGNATURES, *CLASSES, *ERRORS}
    assert [name for name in jf.__all__ if f"`{name}" not in MANUAL] == []


@pytest.mark.parametrize("name", SIGNATURES)
def test_a_signature(name):
    assert parameters(getattr(jf, name)) == SIGNATURES[name]


@pytest.mark.parametrize("name", RESULTS)
def test_a_result(name):
    make, members = RESULTS[name]
    result = make()

    def described(member):
        value = getattr(result, member)
        return f"{member}({parameters(value)})" if inspect.ismethod(value) else member

    assert {described(m).replace(" ", "") for m in public(result)} == {"field", *members.split()}
    assert [m for m in public(result) if not re.search(rf"\.{m}\b", MANUAL)] == []
    assert str(result.field) == "Q"
    assert len(repr(result)) < 120
    assert repr(pickle.loads(pickle.dumps(result))) == repr(result)


def test_the_parts_of_results():
    assert public(jf.jordan_structure(A).field) == {
        "modulus",
        "characteristic",
        "degree",
        "parameters",
        "defining_polynomial",
    }
    assert public(jf.explain(A, "smith")[0]) == {"title", "items", "data"}


def test_the_errors():
    assert jf.InputError.__bases__ == (jf.JordanError, ValueError)
    assert jf.NotSimilarError.__bases__ == (jf.JordanError,)
    assert issubclass(jf.PrecisionWarning, UserWarning)


@pytest.mark.parametrize("rows", [[], [[1, 1], [0, 1]]])
@pytest.mark.parametrize(
    ("modulus", "prefix"),
    [(None, "fmpq"), (2, "nmod"), (2**64 - 59, "nmod"), (2**64 + 13, "fmpz_mod")],
)
def test_only_the_field_changes_a_type(rows, modulus, prefix):
    def call(function, *arguments):
        return function(rows, *arguments, modulus=modulus)

    structure, (charpoly, adjugate) = call(jf.jordan_structure), call(jf.faddeev)
    matrices = [
        *call(jf.rational_jordan_form),
        *call(jf.frobenius_form),
        *call(jf.jordan_chevalley),
        *(matrix.to_flint() for matrix in call(jf.jordan_form)),
        *adjugate,
        *jf.operator_semisimple_part([rows], 1, modulus=modulus),
        call(jf.similarity_transform, rows),
        call(jf.power).at(3),
    ]
    polynomials = [
        charpoly,
        call(jf.charpoly),
        call(jf.minpoly),
        call(jf.jordan_chevalley).polynomial,
        jf.semisimple_polynomial(charpoly),
        structure.charpoly,
        structure.minpoly,
        *structure.invariant_factors,
        *(block.factor for block in structure.blocks),
    ]
    assert set(map(type, matrices)) == {getattr(flint, f"{prefix}_mat")}
    assert set(map(type, polynomials)) == {getattr(flint, f"{prefix}_poly")}
    assert set(map(type, call(jf.jordan_form))) == {jf.AlgebraicMatrix}
    assert type(structure) is jf.JordanStructure
    assert call(jf.is_similar, rows) is call(jf.verify, *call(jf.jordan_form)) is True
    assert str(structure.field) == (f"GF({modulus})" if modulus else "Q")


def test_the_types_that_exist_only_over_the_rationals():
    balls = jf.expm(A).at(1), jf.solve_ode(A, [1, 0]).at(1), jf.real_jordan_form(A).P.to_acb()
    assert set(map(type, balls)) == {flint.acb_mat}
    assert type(jf.rationalize(A)) is flint.fmpq_mat


@pytest.mark.parametrize("option", [{"method": "none"}, {"threads": 0}, {"progress": 3}])
def test_options_are_checked_when_the_answer_is_plain(option):
    with pytest.raises(jf.InputError, match=next(iter(option))):
        jf.is_similar([[1]], A, **option)
