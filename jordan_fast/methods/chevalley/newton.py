"""The polynomial s_p, by the Newton iteration of Schmidt (2000), Theorem 2.2."""

from __future__ import annotations

from jordan_fast.fields.base import BaseField, Polynomial
from jordan_fast.runtime.run import Run


def radical(p: Polynomial, field: BaseField) -> Polynomial:
    """The product p̂ of the distinct irreducible factors of a monic p, found without factoring."""
    product = field.polynomial([1])
    while p.degree() > 0:
        repeated = p.gcd(p.derivative())
        simple = p // repeated
        product *= simple
        if not field.characteristic:
            break
        # The derivative misses each factor whose multiplicity the characteristic divides.
        while (simple := repeated.gcd(simple * simple)).degree() > 0:
            repeated //= simple
        p = field.pth_root(repeated)
    return product


def newton_polynomial(p: Polynomial, field: BaseField, run: Run) -> Polynomial:
    """The s of degree below that of the monic p, with s ≡ x (mod p̂) and p̂(s) ≡ 0 (mod p)."""
    square_free = epsilon = radical(p, field)
    u = field.polynomial([0, 1]) % epsilon
    if epsilon == p:
        return u
    b = square_free.xgcd(square_free.derivative())[2]
    while epsilon != p:
        run.report("Newton", epsilon.degree(), p.degree())
        following = p.gcd(epsilon * epsilon)
        # ε_n divides p̂(u), so the rest of the step matters only modulo ε_(n+1)/ε_n: Remark 2.3.
        gain = following // epsilon
        residual = _composed(square_free, u, following) // epsilon
        u -= _composed(b, u % gain, gain) * residual % gain * epsilon
        epsilon = following
    run.report("Newton", p.degree(), p.degree())
    return u


def _composed(f: Polynomial, u: Polynomial, modulus: Polynomial) -> Polynomial:
    """f(u), reduced at each step of Horner's rule."""
    if u.degree() <= 1:
        return f(u) % modulus
    value = u * 0
    for coefficient in reversed(f.coeffs()):
        value = (value * u + coefficient) % modulus
    return value
