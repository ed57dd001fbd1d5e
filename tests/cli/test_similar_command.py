import json

import flint

A, B = [[2, 0], [1, 2]], [[1, 1], [-1, 3]]


def test_similar_matrices_get_a_transform(run):
    status, out, _ = run("similar", A, B, "--format", "json")
    result = json.loads(out)
    x = flint.fmpq_mat([list(map(flint.fmpq, row)) for row in result.pop("X")])
    assert result == {"schema": 1, "kind": "similar", "n": 2, "field": "Q", "similar": True}
    assert (status, x.rank(), flint.fmpq_mat(A) * x) == (0, 2, x * flint.fmpq_mat(B))
    out = run("similar", A, B)[1]
    assert out.startswith("the matrices are similar: ")
    assert "\nX =\n" in out


def test_other_matrices_get_status_1_and_the_reason(run):
    status, out, err = run("similar", A, [[2, 0], [0, 2]])
    assert (status, err, out.count("not similar"), "x - 2" in out) == (1, "", 1, True)
    for other, factor in (([[2, 0], [0, 2]], ["-2", "1"]), ([[2]], None)):
        status, out, _ = run("similar", A, other, "--format", "json")
        result = json.loads(out)
        assert (status, result["similar"], result["factor"]) == (1, False, factor)


def test_the_modulus_applies_to_both(run):
    assert run("similar", [[1]], [[8]])[0] == 1
    assert run("similar", [[1]], [[8]], "--modulus", 7)[0] == 0


def test_the_output_spares_the_second_input(run, tmp_path):
    path = tmp_path / "b.txt"
    path.write_text(str(B))
    assert (run("similar", A, path, "-o", path)[0], path.read_text()) == (2, str(B))
