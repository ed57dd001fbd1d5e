"""`Field`, and the `field` option of every function and command."""

import json
import pickle

import flint
import pytest

import jordan_fast as jf

A = [[1, 8], [0, 1]]
NAMES = ["Q", "GF(2)", "GF(13)", f"GF({2**64 + 13})"]


@pytest.mark.parametrize("name", NAMES)
def test_a_field_is_its_text(name):
    field, p = jf.Field(name), 0 if name == "Q" else int(name[3:-1])
    assert (str(field), field.characteristic, field.modulus) == (name, p, p or None)
    assert (field.degree, field.parameters, field.defining_polynomial.degree()) == (1, (), 1)
    assert {field, jf.Field(field), jf.Field(f" {name} "), pickle.loads(pickle.dumps(field))} == {
        field
    }
    assert [other for other in NAMES if jf.Field(other) == field] == [name]
    assert jf.jordan_structure(A, field=field).field == field


@pytest.mark.parametrize(
    ("text", "cause"),
    [("GF(6)", "6 is not"), ("GF(1)", "1 is not"), ("R", "'R'"), ("", "''"), (13, "text")],
)
def test_what_is_no_field(text, cause):
    with pytest.raises(jf.InputError, match=cause):
        jf.Field(text)


CALLS = {
    **{
        name: [A]
        for name in (
            *("jordan_structure", "rational_jordan_form", "frobenius_form", "jordan_form"),
            *("charpoly", "minpoly", "faddeev", "jordan_chevalley", "power", "matrix"),
        )
    },
    "is_similar": [A, [[1, 0], [0, 1]]],
    "similarity_transform": [A, [[1, 2], [0, 1]]],
    "semisimple_polynomial": [[9, -6, 1]],
    "operator_semisimple_part": [[A], 1],
    "explain": [A, "smith"],
    "verify": [A, [[1, 0], [0, 1]], [[1, 0], [0, 1]]],
}


@pytest.mark.parametrize("name", CALLS)
def test_the_field_stands_for_the_modulus(name):
    def call(**options):
        return getattr(jf, name)(*CALLS[name], **options)

    assert call(field="GF(2)") == call(modulus=2) == call(field=jf.Field("GF(2)"), modulus=2)
    assert call(field="Q") == call()
    assert call(field="GF(2)") != call()
    for field in ("Q", "GF(3)"):
        with pytest.raises(jf.InputError, match="conflicts"):
            call(field=field, modulus=2)


@pytest.mark.parametrize("function", [jf.expm, jf.solve_ode, jf.real_jordan_form])
def test_what_needs_complex_numbers(function):
    assert function(A, field="Q") == function(A)
    with pytest.raises(jf.InputError, match=r"no meaning over GF\(2\)"):
        function(A, field="GF(2)")


@pytest.mark.parametrize(
    "rows", [flint.nmod_mat(A, 7), [[flint.nmod(1, 7)]], jf.matrix(A, modulus=7)]
)
def test_residues_are_not_rational(rows):
    assert jf.jordan_structure(rows).field == jf.Field("GF(7)")
    with pytest.raises(jf.InputError, match=r"GF\(7\), which conflicts with Q"):
        jf.jordan_structure(rows, field="Q")


def test_a_batch_takes_a_field():
    [item] = jf.batch([A], field="GF(2)", jobs=1)
    assert item.result == jf.jordan_structure(A, modulus=2)


@pytest.mark.parametrize("command", ["structure", "form", "power", "chevalley", "batch"])
def test_the_flag(run, command):
    matrix = json.dumps(A)
    assert run(command, matrix, "--field", "GF(2)") == run(command, matrix, "--modulus", 2)
    status, _, error = run(command, matrix, "--field", "Q", "--modulus", 2)
    assert (status, "conflicts" in error) == (2, True)


def test_the_segre_characteristic():
    rows = [[0, -1, 0, 0, 0], [1, 0, 0, 0, 0], [0, 0, 5, 1, 0], [0, 0, 0, 5, 0], [0, 0, 0, 0, 5]]
    assert jf.jordan_structure(rows).segre == ((2, 1), (1,), (1,))
    assert jf.jordan_structure([]).segre == ()
