import json

import flint
import pytest

from jordan_fast.formats.read.json.results import read_form
from jordan_fast.formats.read.source import Source
from jordan_fast.runtime.errors import InputError

RESULT = {
    "schema": 1,
    "kind": "rational",
    "n": 2,
    "field": "Q",
    "blocks": [{"factor": ["-1/2", "1"], "sizes": [2]}],
    "P": [["1", "0"], ["0", "1"]],
    "J": [["1/2", "1"], ["0", "1/2"]],
}


def changed(**changes):
    return json.dumps(RESULT | changes)


def chained(chains, **changes):
    head = {key: RESULT[key] for key in ("schema", "n", "field")}
    blocks = [{"factor": ["1", "0", "1"], "sizes": [1]}]
    return json.dumps(head | {"kind": "real", "blocks": blocks, "chains": chains} | changes)


def read(text):
    return read_form(Source("r.json", text))


def test_values_are_read_in_the_field_of_the_result():
    half = flint.fmpq(1, 2)
    form = read(changed())
    assert (form.kind, form.J.entries()) == ("rational", [half, 1, 0, half])
    assert form.blocks == [(flint.fmpq_poly([-half, 1]), [2])]
    form = read(changed(field="GF(7)"))
    assert flint.nmod_mat([[4, 1], [0, 4]], 7) == form.J
    assert form.blocks == [(flint.nmod_poly([3, 1], 7), [2])]


def test_chains_have_a_column_for_each_coefficient():
    form = read(chained([[[[["1", "2"], ["3", "4"]]]]]))
    assert (form.P.tolist(), form.J) == ([[1, 2], [3, 4]], None)


def test_bare_json_numbers_are_exact():
    text = changed(P=[[0.1, 0], [0, "X"]]).replace('"X"', "1" + "0" * 5000)
    assert read(text).P.entries() == [flint.fmpq(1, 10), 0, 0, 10**5000]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("\nJ =", "line 2: this is not JSON"),
        ("[]", '"schema" is missing'),
        ("[" * 100_000, "nested"),
        ('["' + "]" * 100_000 + '",' + "[" * 100_000, "nested"),
        ('{"n": 1, "n": 2}', "twice"),
        (changed(schema=2), "schema 1"),
        (changed(kind="structure"), "no P and J"),
        (changed(kind="exp"), "only a result of form"),
        (changed(kind="real", chains=[]), "in place of"),
        (chained([], kind="rational"), "in place of"),
        (chained([], n=3), "must add up"),
        (chained(None), '"chains" must be a list of length 1'),
        (chained([[[]]]), "factor 1, block 1 must be a list of length 1"),
        (chained([[[[[1, 0], [1]]]]]), "vector 1, row 2 must be a list of length 2"),
        (chained([[[[[1, 0], [1, "x"]]]]]), "row 2, coefficient 2"),
        (changed(n=3), '"P" must be 3 lists'),
        (changed(n=-1), '"n" must be a whole number'),
        (changed(n=10**9), "limit"),
        (changed(field="R"), "write it like Q"),
        (changed(field="GF(6)"), "not prime"),
        (changed(field="GF(2)"), "divisible by the modulus"),
        (changed(blocks=[7]), '"factor" is missing'),
        (changed(P=None), '"P" must be a list'),
        (changed(P=[[1, 0], [None, 1]]), '"P", row 2, column 1'),
        (changed(J=[[1, "x"], [0, 1]]), '"J", row 1, column 2'),
    ],
    ids=lambda value: value[:24],
)
def test_a_malformed_result_is_refused(text, cause):
    with pytest.raises(InputError, match=f"^r.json.*{cause}"):
        read(text)
