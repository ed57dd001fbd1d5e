import json

import flint
import pytest

from jordan_fast.fields.roots import Roots

CUBIC = [[0, 0, 2], [1, 0, 0], [0, 1, 0]]
COUPLED = [[1, 1, 1, 0], [-2, -1, 0, -1], [0, 0, -1, -1], [0, 0, 2, 1]]
MIXED = [[5, 1, 0, 0, 0], [0, 0, 2, 0, 1], [0, 1, 0, 0, 0], [0, 0, 0, 0, -3], [0, 0, 0, 1, 0]]


def companion(n, constant=2):
    return [
        [constant if (i, k) == (0, n - 1) else int(i == k + 1) for k in range(n)] for i in range(n)
    ]


def table(out, name):
    lines = out.split(f"\n{name} =\n")[1].split("\n\n")[0].splitlines()
    return [line.split() for line in lines]


def test_roots_are_named_with_their_factor_and_values(run):
    status, out, _ = run("form", CUBIC, "--kind", "classical")
    assert status == 0
    assert (
        "The roots of x^3 - 2:\n"
        "  r1 ~ 1.25992105\n"
        "  r2 ~ -0.6299605249 - 1.091123636*i\n"
        "  r3 ~ -0.6299605249 + 1.091123636*i\n"
    ) in out
    assert table(out, "J") == [["r1", "0", "0"], ["0", "r2", "0"], ["0", "0", "r3"]]
    assert "--format json" not in out


def test_a_real_form_shows_parts_and_the_rational_ones_as_numbers(run):
    out = run("form", CUBIC, "--kind", "real")[1]
    assert table(out, "J")[1:] == [["0", "Re(r3)", "Im(r3)"], ["0", "-Im(r3)", "Re(r3)"]]
    out = run("form", MIXED, "--kind", "real")[1]
    assert [row[3:] for row in table(out, "J")[1:3]] == [["0", "0"]] * 2
    assert table(out, "J")[1][1:3] == ["0", "sqrt(3)"]
    out = run("form", COUPLED, "--kind", "real")[1]
    p, j = (flint.fmpq_mat([list(map(flint.fmpq, row)) for row in table(out, m)]) for m in "PJ")
    assert j.tolist() == [[0, 1, 1, 0], [-1, 0, 0, 1], [0, 0, 0, 1], [0, 0, -1, 0]]
    assert (flint.fmpq_mat(COUPLED) * p, p.rank()) == (p * j, 4)


def test_roots_over_a_prime_field_are_powers_of_the_first(run):
    out = run("form", CUBIC, "--kind", "classical", "--modulus", 7)[1]
    assert "r1 is any one of them, in GF(7^3)\n  r2 = r1^7\n  r3 = r2^7\n" in out


def test_a_wide_basis_is_shown_for_one_root(run):
    matrix = [[(7 * i + k * k * (i + 3)) ** 3 % 101 for k in range(6)] for i in range(6)]
    out = run("form", matrix, "--kind", "classical")[1]
    assert len(out.split("For a root r of x^6")[1].splitlines()) == 7
    assert "--format json" not in out


@pytest.mark.parametrize("kind", ["classical", "real"])
def test_a_summary_and_json_isolate_no_root(run, monkeypatch, kind):
    monkeypatch.delattr(Roots, "_isolate")
    status, out, _ = run("form", companion(30), "--kind", kind)
    assert (status, "P is 30 x 30" in out, "--format json" in out) == (0, True, True)
    assert run("form", companion(30), "--kind", kind, "--format", "json")[0] == 0


def test_saved_chains_satisfy_their_definition(run):
    result = json.loads(run("form", COUPLED, "--kind", "classical", "--format", "json")[1])
    assert list(result) == ["schema", "kind", "n", "field", "blocks", "chains"]
    assert result["blocks"] == [{"factor": ["1", "0", "1"], "sizes": [2]}]
    x, before = flint.fmpq_poly([0, 1]), [0] * 4
    [[chain]] = result["chains"]
    for stored in chain:
        vector = [flint.fmpq_poly(list(map(flint.fmpq, entry))) for entry in stored]
        image = [sum(a * u for a, u in zip(row, vector, strict=True)) for row in COUPLED]
        assert [(w - x * u) % (x**2 + 1) for w, u in zip(image, vector, strict=True)] == before
        before = vector
    assert len(chain) == 2
    assert any(before)


@pytest.mark.parametrize("kind", ["classical", "real"])
@pytest.mark.parametrize("matrix", [CUBIC, COUPLED, MIXED])
def test_saved_chains_verify_until_they_are_changed(run, tmp_path, matrix, kind):
    path = tmp_path / "result.json"
    run("form", matrix, "--kind", kind, "-o", path)
    assert run("verify", matrix, path)[0] == 0
    assert run("verify", [[1]], path)[0] == 1
    result = json.loads(path.read_text())
    result["chains"][-1][0][0][1][0] = "1/977"
    path.write_text(json.dumps(result))
    assert run("verify", matrix, path)[0] == 1


def test_a_real_form_may_be_saved_as_plain_matrices(run, tmp_path):
    j, path = [[2, 3], [-3, 2]], tmp_path / "result.json"
    head = {"schema": 1, "kind": "real", "n": 2, "field": "Q"}
    blocks = [{"factor": [13, -4, 1], "sizes": [1]}]
    path.write_text(json.dumps(head | {"blocks": blocks, "P": [[1, 0], [0, 1]], "J": j}))
    assert run("verify", j, path)[0] == 0
