"""The costs that Parisse and Vaughan bound, measured on real runs."""

from unittest.mock import patch

from jordan_fast._coerce import exact_matrix
from jordan_fast._residue_space import ResidueSpace
from jordan_fast._run import Run
from jordan_fast.kernels._faddeev import recurrence
from jordan_fast.lifting._primes import Reducer, prime
from jordan_fast.methods._dispatch import method_for
from jordan_fast.methods._faddeev import _reduce
from jordan_fast.methods._reduction import canonical

from .product import whole_form
from .timing import best_time
from .workloads import Rows


def faddeev_operations(rows: Rows) -> int:
    """The field operations of both passes for one prime, as the kernels count them."""
    space = ResidueSpace(exact_matrix(rows, prime(0)))
    polynomial = recurrence(space.operator).ints()
    factors = dict(enumerate(space.factor(space.polynomial(polynomial))))
    found = _reduce(space.operator, polynomial, factors, 1)
    for key in factors:
        canonical(found[key])
    return space.modulus.operations


def auto_operations(rows: Rows) -> int:
    """The kernels' field operations in the default method's search for chains over GF(p)."""
    method = method_for(exact_matrix(rows, prime(0)), "auto", Run())
    next(method.candidates())
    assert isinstance(method.space, ResidueSpace)
    return method.space.modulus.operations


def faddeev_primes(rows: Rows) -> int:
    """The primes of a form over Q. One that serves in both passes counts twice."""
    with patch.object(Reducer, "modulo", autospec=True, side_effect=Reducer.modulo) as modulo:
        whole_form(rows, "faddeev")
    return modulo.call_count


def faddeev_seconds(rows: Rows) -> float:
    return best_time(lambda: whole_form(rows, "faddeev"))
