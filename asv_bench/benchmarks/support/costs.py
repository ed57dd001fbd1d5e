"""The costs that Parisse and Vaughan bound, measured on real runs."""

from unittest.mock import patch

from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.kernels.faddeev import recurrence
from jordan_fast.linalg.lifting.primes import Reducer, prime
from jordan_fast.linalg.residue_operator import ResidueOperator
from jordan_fast.methods.faddeev.modular import _reduce
from jordan_fast.methods.faddeev.stacked import canonical
from jordan_fast.methods.registry import method_for
from jordan_fast.runtime.run import Run

from .product import whole_form
from .timing import best_time
from .workloads import Rows


def faddeev_operations(rows: Rows) -> int:
    """The field operations of both passes for one prime, as the kernels count them."""
    operator = ResidueOperator(exact_matrix(rows, prime(0)))
    polynomial = recurrence(operator.action).ints()
    factors = dict(enumerate(operator.factor(operator.polynomial(polynomial))))
    found = _reduce(operator.action, polynomial, factors, 1)
    for key in factors:
        canonical(found[key])
    return operator.modulus.operations


def auto_operations(rows: Rows) -> int:
    """The kernels' field operations in the default method's search for chains over GF(p)."""
    method = method_for(exact_matrix(rows, prime(0)), "auto", Run())
    next(method.candidates())
    assert isinstance(method.operator, ResidueOperator)
    return method.operator.modulus.operations


def faddeev_primes(rows: Rows) -> int:
    """The primes of a form over Q. One that serves in both passes counts twice."""
    with patch.object(Reducer, "modulo", autospec=True, side_effect=Reducer.modulo) as modulo:
        whole_form(rows, "faddeev")
    return modulo.call_count


def faddeev_seconds(rows: Rows) -> float:
    return best_time(lambda: whole_form(rows, "faddeev"))
