"""With a fault in any one kernel, every public function raises or is still right."""

from contextlib import nullcontext
from functools import cache, partial

import pytest
from faults import all_faults
from networks import sparse_route
from support import block_route, general_route, hidden, random_rows

import jordan_fast as jf

SMALL = hidden({(-1, 1): [2, 1], (1, 0, 1): [2], (3, 1): [1]}, sweeps=4)
FRACTIONS = [[f"{x}/6" for x in row] for row in SMALL]
TRIANGULAR = [[2, 1, 0, 5], [0, 2, 0, 7], [0, 0, 2, 0], [0, 0, 0, 3]]
DEROGATORY = hidden({(0, 1): [5, 4, 3, 2, 2, *[1] * 12], (2, 1): [6, 3], (2, 0, 1): [3, 1]}, 1, 9)
SCRAMBLED = hidden({(0, 1): [9, 7, 2], (-5, 1): [8, 4], (7, 1): [6, 3]}, 1, 40)
CYCLE = [[int(j in ((i + 1) % 70, i * i % 70)) for j in range(70)] for i in range(70)]
LONG_CHAINS = [[0, 3**30, 7, 1], [0, 5**20, 2, 3], [0, 0, 0, 11], [0, 0, 0, 2]]
BIDIAGONAL = [[2**i * (i == j) + (j == i + 1) for j in range(24)] for i in range(24)]
BINARY = hidden({(0, 1): [2] * 15, (1, 1): [70, 1], (1, 1, 1): [10, 4]}, sweeps=4)
QUARTIC = hidden({(1, 1, 0, 0, 1): [1, 1], (0, 1): [2, 1]}, sweeps=2)

FUNCTIONS = {
    "rational": jf.rational_jordan_form,
    "pseudo": partial(jf.rational_jordan_form, pseudo=True),
    "frobenius": jf.frobenius_form,
    "classical": jf.jordan_form,
    "structure": jf.jordan_structure,
    "charpoly": jf.charpoly,
    "minpoly": jf.minpoly,
    "adjugate": jf.faddeev,
    "chevalley": jf.jordan_chevalley,
    "power": jf.power,
    "similar": lambda A, **options: jf.is_similar(A, [*zip(*A, strict=True)], **options),
    "transform": lambda A, **options: jf.similarity_transform(A, A, **options),
    "operator": lambda A, **options: jf.operator_semisimple_part([A], 0, **options),
}
OVER_Q = {"real": jf.real_jordan_form, "exp": jf.expm, "ode": jf.solve_ode}
QUESTIONS = ("structure", "charpoly", "minpoly")
CALLS = [
    *((name, FRACTIONS, {}) for name in FUNCTIONS | OVER_Q),
    *((name, SMALL, {"modulus": 7}) for name in FUNCTIONS),
    *((name, TRIANGULAR, {}) for name in QUESTIONS),
    *((name, random_rows(6), {"modulus": p}) for name in QUESTIONS for p in (None, 2, 2**89 - 1)),
    *(
        (name, TRIANGULAR, {"method": method, "modulus": p})
        for name in ("rational", "charpoly")
        for method in ("faddeev", "smith")
        for p in (None, 101)
    ),
    *((name, FRACTIONS, {"route": general_route}) for name in ("rational", "pseudo", "structure")),
    ("explain", TRIANGULAR, {}),
    ("rational", DEROGATORY, {}),
    ("structure", DEROGATORY, {"modulus": 3}),
    ("rational", CYCLE, {}),
    ("rational", random_rows(130), {"modulus": 65521}),
    *((name, SCRAMBLED, {}) for name in ("structure", "rational")),
    ("rational", random_rows(66, size=1), {}),
    ("structure", random_rows(24, size=2**170), {}),
    ("charpoly", random_rows(4, size=2**410), {}),
    ("rational", random_rows(130), {"modulus": 65521, "method": "faddeev"}),
    ("chevalley", [[1, 2**200, 0], [0, 1, 2**200], [0, 0, 3**90]], {}),
]
CALLS += [
    ("rational", BIDIAGONAL, {}),
    ("structure", BIDIAGONAL, {}),
    *((name, BINARY, {"modulus": 2}) for name in ("rational", "structure")),
    *((name, A, {"route": block_route}) for name in QUESTIONS for A in (SMALL, random_rows(7))),
]
FIRST_SPARSE = len(CALLS)
CALLS += [
    # The first two reach the dense kernels that the sparse route uses.
    ("structure", FRACTIONS, {}),
    ("chains", LONG_CHAINS, {"at": 0}),
    *(
        (name, A, {"modulus": p})
        for name, A in (("structure", SMALL), ("structure", LONG_CHAINS), ("rational", TRIANGULAR))
        for p in (None, 7, 2**89 - 1)
    ),
    *(("structure", QUARTIC, {"modulus": p}) for p in (None, 2, 2**61 - 1)),
    *(("chains", A, {"at": 0, "modulus": p}) for A, p in ((LONG_CHAINS, 7), (QUARTIC, None))),
    ("rational", SMALL, {}),
    ("chains", SMALL, {"at": "x^2 + 1"}),
    ("chains", QUARTIC, {"at": "x^4 + x + 1"}),
]


def explained(A, **options):
    return jf.explain(A, "kernels", **options)[-1].data


def run(index):
    name, A, options = CALLS[index]
    function = (FUNCTIONS | OVER_Q | {"explain": explained, "chains": jf.jordan_chains})[name]
    options = dict(options)
    route = options.pop("route", nullcontext)
    with sparse_route(2) if index >= FIRST_SPARSE else route():
        return function(A, threads=1, **options)


expected = cache(run)


def is_right(index, result):
    name, A, options = CALLS[index]
    if result == expected(index):
        return True
    if name == "explain":
        return jf.verify(A, result["P"], result["J"])
    if name == "chains":
        (P, J), matrix = result, jf.matrix(A, modulus=options.get("modulus"))
        rank = P.to_flint().rank()
        return J == expected(index).J and matrix @ P == P @ J and rank == J.nrows()
    if name == "transform":
        matrix = jf.matrix(A, **options)
        return matrix @ result == result @ matrix and result.det() != 0
    return (
        hasattr(result, "P")
        and result.structure == expected(index).structure
        and jf.verify(A, *result, kind=name, modulus=options.get("modulus"))
    )


@pytest.mark.parametrize("fault", all_faults(), ids=repr)
def test_no_wrong_answer_leaves(fault):
    reached = 0
    for index in range(len(CALLS) if fault.is_sparse else FIRST_SPARSE + 2):
        expected(index)
        # The large matrices are for the kernels that the small ones do not reach.
        is_own_proof = CALLS[index] == ("structure", SCRAMBLED, {})
        is_large = index < FIRST_SPARSE and len(CALLS[index][1]) > len(SMALL)
        if reached and is_large and not is_own_proof:
            continue
        fault.calls, fault.chosen = 0, ()
        with fault.in_place():
            run(index)
        count = fault.calls
        reached += count
        for chosen, zero in (
            ([0], False),
            ([count - 1], False),
            ([count - 1], True),
            (range(count), False),
        ):
            if not count:
                break
            fault.calls, fault.chosen, fault.zero = 0, chosen, zero
            try:
                with fault.in_place():
                    result = run(index)
            except Exception:
                continue
            assert is_right(index, result), (CALLS[index][0], index, chosen)
    assert reached, "add a call that uses this kernel"
