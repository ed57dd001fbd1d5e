"""Matrices with parameters, and a check of their answers against those of matrices of numbers."""

import itertools

import sympy

import jordan_fast as jf

VALUES = [-2, -1, 0, 1, 2]


def random_matrix(rng, count):
    """Mostly zeros and repeated entries, so that small points lie on its special sets."""
    n, names = rng.randint(2, 4 if count < 3 else 3), sympy.symbols("a b c")[:count]
    pool = [0, 0, 0, 1, 1, -1, 2, *names, *names, names[0] - names[-1] + 1, names[0] * names[-1]]
    if rng.random() < 0.15:
        pool += [1 / (names[0] - 1), sympy.I]
    matrix = sympy.Matrix(n, n, lambda i, j: rng.choice(pool) if j >= i - rng.randint(0, 2) else 0)
    matrix[0, n - 1] += 0 if matrix.free_symbols else names[0]
    return matrix


def holds(case, point):
    """`point` has a value for each symbol."""
    zero, nonzero = (
        [sympy.simplify(f.to_sympy().subs(point)) == 0 for f in fs]
        for fs in (case.equations, case.inequations)
    )
    return all(zero) and not any(nonzero)


def check_points(matrix, points, **options):
    """Each lies in one case, which has its blocks. The generic form holds where it claims to."""
    cases, form = jf.jordan_cases(matrix, **options), jf.rational_jordan_form(matrix, **options)
    assert cases[0].segre == form.structure.segre
    assert jf.verify(matrix, *form, **options)
    P, J = form.to_sympy()
    for point in points:
        numbers = matrix.subs(point)
        if numbers.has(sympy.zoo, sympy.nan):
            continue
        segre = jf.jordan_structure(numbers).segre
        assert [case.segre for case in cases if holds(case, point)] == [segre], (matrix, point)
        for result in (form, form.structure):
            if all(sympy.simplify(f.to_sympy().subs(point)) != 0 for f in result.conditions):
                assert segre == form.structure.segre, (matrix, point)
        if all(sympy.simplify(f.to_sympy().subs(point)) != 0 for f in form.conditions):
            a, p, j = (jf.matrix(M.subs(point)) for M in (matrix, P, J))
            assert p.inv() @ a @ p == j, (matrix, point)
    return cases


def check_random(rng, most=12):
    matrix = random_matrix(rng, rng.randint(1, 3))
    names = sorted(matrix.free_symbols, key=str)
    grid = list(itertools.product(VALUES, repeat=len(names)))
    points = [dict(zip(names, xs, strict=True)) for xs in rng.sample(grid, min(most, len(grid)))]
    for case in check_points(matrix, points):
        if len(names) == 1:
            assert case.form().structure.segre == case.segre, matrix
