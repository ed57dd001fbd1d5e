"""Matrices of known structure over any field, made with the public interface alone."""

import itertools
import json
import shutil
import subprocess

import jordan_fast as jf

NUMBER_FIELDS = {
    "Q(i)": ["i"],
    "Q(sqrt(2), sqrt(3))": ["sqrt(2)", "sqrt(3)"],
    "Q[a]/(a^3 - a - 1)": ["a", "a^2"],
    "Q[a]/(a^2 - 1/2*a + 2/3)": ["a"],
    "Q(exp(2*pi*i/5))": ["exp(2*pi*i/5)"],
}
FINITE_FIELDS = {
    "GF(4)": ["a"],
    "GF(3^3)": ["a", "a^2"],
    "GF(2)[z]/(z^8 + z^4 + z^3 + z + 1)": ["z", "z^5"],
    f"GF({2**89 - 1})[a]/(a^2 + 1)": ["a"],
}
PARAMETRIC_FIELDS = {"Q(s)": ["s"], "Q(i, s)": ["i*s"], "GF(5)(s)": ["s"], "GF(25)(s)": ["a*s"]}
ATOMS = {"Q": ["1/2"], "GF(5)": ["2"], **NUMBER_FIELDS, **FINITE_FIELDS, **PARAMETRIC_FIELDS}
"""Each field, with some of its elements."""


def element(field, rng):
    return " + ".join(f"({rng.randint(-2, 2)})*{atom}" for atom in ["1", *ATOMS[field]])


def companion(tail):
    d = len(tail)
    return [[*(str(int(i == j + 1)) for j in range(d - 1)), f"-({tail[i]})"] for i in range(d)]


def hidden_matrix(field, n, rng):
    """A matrix, and its Segre characteristic."""
    rows, blocks, at = [["0"] * n for _ in range(n)], {}, 0
    while at < n:
        fitting = [known for known in blocks.values() if len(known[0]) <= n - at]
        if fitting and rng.random() < 0.5:
            tail, sizes = rng.choice(fitting)
        else:
            tail = [element(field, rng) for _ in range(min(n - at, rng.choice((1, 1, 2, 3))))]
            structure = jf.jordan_structure(companion(tail), field=field, method="smith")
            if [block.sizes for block in structure.blocks] != [(1,)]:
                continue
            tail, sizes = blocks.setdefault(structure, (tail, []))
        d = len(tail)
        sizes.append(rng.randint(1, min(3, (n - at) // d)))
        for step in range(sizes[-1]):
            for i, row in enumerate(companion(tail)):
                rows[at + i][at : at + d] = row
            if step:
                rows[at - d][at + d - 1] = "1"
            at += d
    segre = [tuple(sorted(sizes, reverse=True)) for tail, sizes in blocks.values() for _ in tail]
    return scrambled(jf.matrix(rows, field=field), field, rng), tuple(sorted(segre, reverse=True))


def scrambled(matrix, field, rng):
    n, rows = matrix.nrows(), matrix.tolist()
    multiples = jf.matrix([["1", "-1", "1", "-1", ATOMS[field][0]]], field=field).tolist()[0]
    for _ in range(2 * n if n > 1 else 0):
        (i, j), c = rng.sample(range(n), 2), rng.choice(multiples)
        rows[i] = [a + c * b for a, b in zip(rows[i], rows[j], strict=True)]
        for row in rows:
            row[j] -= c * row[i]
    return jf.matrix(rows, field=field)


def typed(matrix):
    return [list(map(str, row)) for row in matrix.tolist()]


def literal(matrix):
    return json.dumps(typed(matrix))


def against_pari(matrices):
    """Over number fields and GF(p^k), PARI/GP must find the same invariant factors."""
    if not shutil.which("gp"):
        return 0

    def element(x):
        return f"subst(Polrev({list(x.to_list())}, 'y), 'y, g)"

    script = ""
    for matrix in matrices:
        modulus = f"Polrev([{', '.join(map(str, matrix.field.defining_polynomial.coeffs()))}], 'y)"
        p = matrix.field.modulus
        script += f"g = ffgen({modulus}*Mod(1, {p}));" if p else f"g = Mod('y, {modulus});"
        rows = ";".join(",".join(map(element, row)) for row in matrix.tolist())
        factors = reversed(jf.jordan_structure(matrix).invariant_factors)
        ours = ",".join(f"Polrev([{','.join(map(element, f.coeffs()))}])" for f in factors)
        script += f"print(matfrobenius(Mat([{rows}])*g^0, 1) == [{ours}])\n"
    command = ["gp", "-q", "-f", "-s", "400M"]
    output = subprocess.run(command, input=script, capture_output=True, text=True, check=True)
    for matrix, line in itertools.zip_longest(matrices, output.stdout.splitlines()):
        assert line == "1", f"PARI/GP disagrees on {typed(matrix)} over {matrix.field}"
    return len(matrices)
