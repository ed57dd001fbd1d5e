"""From the entries of a small integer matrix to those of its P.

Integers are taken modulo 2^128 and kernels modulo one prime, so what comes out is a guess, which is
right whenever the numbers are short. The generators are the echelon vectors that the stacked
reduction would give, and the columns are made from them as the certificate makes them.
"""

cimport cython
from libc.string cimport memcpy, memset

from .inert cimport inert_prime
from .kernels cimport (
    MOST, Rows, extend, int64_t, kernel, lift, multiply, pair, residue, shift, times, uint64_t,
    wrapped,
)

cdef enum:
    ROOTS = 64  # integer eigenvalues up to this size are found by trial
    ROOM = 116  # bits, past which a number is taken to have wrapped around

LARGEST_SIZE = MOST


cdef struct Polynomial:
    int degree
    wrapped at[MOST + 1]


cdef inline bint is_short(wrapped x) noexcept:
    return (x + (<wrapped>1 << ROOM)) >> (ROOM + 1) == 0


cdef object integer(wrapped x):
    if <pair>x == <int64_t>x:
        return <int64_t>x
    return <object><int64_t>(x >> 64) << 64 | <object><uint64_t>x


cdef Polynomial polynomial(list coefficients) except *:
    cdef Polynomial f
    cdef int i
    f.degree = len(coefficients) - 1
    if not 0 <= f.degree <= MOST:
        raise ValueError("the degree is out of range")
    for i, c in enumerate(coefficients):
        f.at[i] = <wrapped><pair><int64_t>(c >> 64) << 64 | <uint64_t>(c & 0xFFFFFFFFFFFFFFFF)
    return f


cdef bint divide(Polynomial* f, const Polynomial* q) noexcept:
    """By a monic polynomial. If there is a remainder, f stays."""
    cdef Polynomial rest = f[0]
    cdef int d = q.degree, i, j
    for i in reversed(range(f.degree - d + 1)):
        for j in range(d):
            rest.at[i + j] -= rest.at[i + d] * q.at[j]
    for i in range(min(d, f.degree + 1)):
        if rest.at[i]:
            return False
    if f.degree < d:
        return False
    f.degree -= d
    memcpy(f.at, rest.at + d, (f.degree + 1) * sizeof(wrapped))
    return True


cdef void add_product(Polynomial* total, const Polynomial* f, const Polynomial* g) noexcept:
    cdef int i, j
    while total.degree < f.degree + g.degree:
        total.degree += 1
        total.at[total.degree] = 0
    for i in range(f.degree + 1):
        for j in range(g.degree + 1):
            total.at[i + j] += f.at[i] * g.at[j]


cdef bint make_primitive(int count, wrapped* x) noexcept:
    """False if all are zero."""
    cdef wrapped common = 0, other
    cdef int j
    for j in range(count):
        other = -x[j] if <pair>x[j] < 0 else x[j]
        while other and common != 1:
            if (common | other) >> 64:
                common, other = other, common % other
            else:
                common, other = other, <uint64_t>common % <uint64_t>other
    for j in range(count if common > 1 and is_short(common) else 0):
        x[j] = <wrapped>(<pair>x[j] // <pair>common)
    return common != 0


@cython.final
@cython.no_gc
cdef class Small:
    cdef int n, filled
    cdef int64_t entries[MOST][MOST]
    cdef Rows residues
    # Python aligns an object to 16 bytes, as these need.
    cdef Polynomial charpoly
    cdef wrapped columns[MOST + 1][MOST]

    cdef void apply(self, const wrapped* x, wrapped* y) noexcept:
        cdef wrapped total
        cdef int i, j
        for i in range(self.n):
            total = 0
            for j in range(self.n):
                total += <wrapped><pair>self.entries[i][j] * x[j]
            y[i] = total

    cdef bint evaluate(self, const Polynomial* f, const wrapped* x, wrapped* y) noexcept:
        """y = f(A)·x, and whether that is other than zero."""
        cdef wrapped image[MOST]
        cdef wrapped seen = 0
        cdef int t, j
        memset(image, 0, sizeof(image))
        for t in reversed(range(f.degree + 1)):
            for j in range(self.n):
                y[j] = image[j] + f.at[t] * x[j]
            if t:
                self.apply(y, image)
        for j in range(self.n):
            seen |= y[j]
        return seen != 0

    cdef void find_charpoly(self) noexcept:
        """By Berkowitz's recurrence, which divides by nothing. It borders one row at a time."""
        cdef wrapped x[MOST]
        cdef wrapped y[MOST]
        cdef wrapped moments[MOST + 1]
        cdef wrapped* c = self.charpoly.at
        cdef int k, t, i, j
        self.charpoly.degree, c[0] = self.n, 1
        for k in range(self.n):
            for i in range(k):
                x[i] = <pair>self.entries[i][k]
            moments[0] = <pair>self.entries[k][k]
            for t in range(1, k + 1):
                for i in range(0 if t < k else k, k + 1):
                    y[i] = 0
                    for j in range(k):
                        y[i] += <wrapped><pair>self.entries[i][j] * x[j]
                moments[t] = y[k]
                memcpy(x, y, k * sizeof(wrapped))
            c[k + 1] = 0
            for i in reversed(range(1, k + 2)):
                for j in range(i):
                    c[i] -= moments[i - 1 - j] * c[j]
        for i in range((self.n + 1) // 2):
            c[i], c[self.n - i] = c[self.n - i], c[i]

    cdef list factors(self, factor):
        """With their multiplicities. None if the polynomial seems to have wrapped around."""
        cdef Polynomial rest = self.charpoly, linear
        cdef list found = []
        cdef uint64_t value
        cdef int root, power, prime, i
        for i in range(self.n):
            if not is_short(rest.at[i]):
                return None
        linear.degree, linear.at[1] = 1, 1
        for root in range(-ROOTS, ROOTS + 1):
            value, power, linear.at[0] = 0, 0, <pair>-root
            for i in reversed(range(rest.degree + 1)):
                value = value * <uint64_t><int64_t>root + <uint64_t>rest.at[i]
            while value == 0 and divide(&rest, &linear):
                power += 1
            if power:
                found.append(([-root, 1], power))
        if rest.degree:
            coefficients = [integer(rest.at[i]) for i in range(rest.degree + 1)]
            prime = 0 if found else inert_prime(rest.degree, rest.at)
            found += factor(coefficients, prime)
        return found

    cdef bint by_cofactor(self, const Polynomial* q, int power, int length, wrapped* v) noexcept:
        """A generator of a longest chain, as the cofactor's image of a unit vector."""
        cdef Polynomial cofactor = self.charpoly
        cdef wrapped unit[MOST]
        cdef int i, j
        for _ in range(power):
            divide(&cofactor, q)
        for j in range(self.n):
            for i in range(self.n):
                unit[i] = i == j
            self.evaluate(&cofactor, unit, v)
            if make_primitive(self.n, v) and self.length(q, v, length) == length:
                i = 0
                while v[i] == 0:
                    i += 1
                for i in range(self.n if <pair>v[i] < 0 else 0):
                    v[i] = -v[i]
                return True
        return False

    cdef int length(self, const Polynomial* q, const wrapped* v, int most) noexcept:
        """Of the chain of a nonzero vector, or most + 1."""
        cdef wrapped x[2][MOST]
        cdef int k
        for k in range(most):
            if not self.evaluate(q, v, x[k & 1]):
                return k + 1
            v = x[k & 1]
        return most + 1

    cdef list chains(self, const Polynomial* q, int power, bint pseudo):
        """Append the columns of one factor, and give the lengths of its chains, or None."""
        cdef int n = self.n, d = q.degree, top = 0, k, i, j, lower, known
        cdef Rows powers[MOST + 1]
        cdef Rows kernels[MOST + 1]
        cdef Rows socle
        cdef uint64_t end[2][MOST]
        cdef wrapped v[MOST]
        cdef list lengths = []
        if d == n:
            for i in range(n):
                v[i] = i == 0
            return [1] if self.block(q, v, 1, pseudo) else None
        if d == 1 and power == 1:
            return [1] if self.by_cofactor(q, 1, 1, v) and self.block(q, v, 1, pseudo) else None
        powers[1], kernels[0].count, socle.count = self.residues, 0, 0
        for i in reversed(range(d)):
            shift(n, &powers[1], residue(q.at[i]))
            if i:
                multiply(n, &powers[1], &self.residues, &powers[0])
                powers[1] = powers[0]
        while top < power and kernels[top].count < d * power:
            top += 1
            if top > 1:
                multiply(n, &powers[top - 1], &powers[1], &powers[top])
            kernel(n, &powers[top], &kernels[top])
        for k in reversed(range(1, top + 1)):
            # Rows whose pivots the next shorter chains have already are no candidates.
            lower, known = k - 1, 0
            while lower and 2 * kernels[lower].count == (
                kernels[lower - 1].count + kernels[lower + 1].count
            ):
                lower -= 1
            for i in range(kernels[lower].count):
                known |= 1 << kernels[lower].pivots[i]
            for i in range(kernels[k].count):
                if socle.count >= kernels[k].count - kernels[k - 1].count:
                    break
                if known >> kernels[k].pivots[i] & 1:
                    continue
                memcpy(end[0], kernels[k].at[i], sizeof(end[0]))
                if k > 1:
                    times(n, &powers[k - 1], kernels[k].at[i], end[0])
                if not extend(n, &socle, end[0]):
                    continue
                if not (lift(n, kernels[k].at[i], v) and self.length(q, v, k) == k):
                    if lengths or not self.by_cofactor(q, power, k, v):
                        return None
                    for j in range(n):
                        end[1][j] = end[0][j] = residue(v[j])
                    if k > 1:
                        times(n, &powers[k - 1], end[1], end[0])
                    socle.count = 0
                    extend(n, &socle, end[0])
                for j in range(1, d):
                    times(n, &self.residues, end[~j & 1], end[j & 1])
                    extend(n, &socle, end[j & 1])
                if not self.block(q, v, k, pseudo):
                    return None
                lengths.append(k)
        return lengths if sum(lengths) == power else None

    cdef bint block(self, const Polynomial* q, const wrapped* v, int length, bint pseudo) noexcept:
        """Append the columns of one generator."""
        cdef int n = self.n, d = q.degree, start = self.filled, at, k, i, j
        cdef bint is_coupled = d > 1 and length > 1 and not pseudo
        cdef wrapped firsts[MOST * MOST]
        if start + d * length > n:
            return False
        if is_coupled:
            self.cyclic_vectors(q, v, length, firsts)
        else:
            memcpy(firsts + (length - 1) * n, v, n * sizeof(wrapped))
            for k in reversed(range(length - 1)):
                self.evaluate(q, firsts + (k + 1) * n, firsts + k * n)
        for k in range(length):
            at = start + k * d
            memcpy(self.columns[at], firsts + k * n, n * sizeof(wrapped))
            for i in range(at + 1, at + d):
                self.apply(self.columns[i - 1], self.columns[i])
                for j in range(n if is_coupled and k else 0):
                    self.columns[i][j] -= self.columns[i - 1 - d][j]
        self.filled += d * length
        return True

    cdef void cyclic_vectors(
        self, const Polynomial* q, const wrapped* v, int length, wrapped* firsts
    ) noexcept:
        """By the recurrence of `certificate.cyclic_polynomials`."""
        cdef Polynomial f[MOST]
        cdef Polynomial derivative, power
        cdef int64_t binomial
        cdef int d = q.degree, j, m, i
        f[0] = q[0]
        for _ in range(2, length):
            power, f[0].degree = f[0], -1
            add_product(&f[0], &power, q)
        for j in range(1, length):
            f[j].degree = -1
            for m in range(1, min(j, d) + 1):
                derivative.degree, binomial = d - m, 1 if m & 1 else -1
                for i in range(m, d + 1):
                    derivative.at[i - m] = <wrapped><pair>binomial * q.at[i]
                    binomial = binomial * (i + 1) // (i + 1 - m)
                add_product(&f[j], &derivative, &f[j - m])
            if not divide(&f[j], q):
                f[j].degree = 0
        for j in range(length):
            self.evaluate(&f[j], v, firsts + j * self.n)
        make_primitive(length * self.n, firsts)


def small_form(const long long[::1] entries, int n, bint pseudo, factor):
    """Each factor with its chains' lengths, in the canonical order, and the entries of P. Or None.

    `factor` takes ascending coefficients and a prime modulo which they seem irreducible, or 0. It
    gives the monic factors with their multiplicities.
    """
    if not 0 < n <= MOST or entries.shape[0] != n * n:
        raise ValueError("the size is out of range")
    cdef Small small = Small.__new__(Small)
    cdef Polynomial q
    cdef int i, j
    small.n = n
    for i in range(n):
        for j in range(n):
            small.entries[i][j] = entries[i * n + j]
            small.residues.at[i][j] = residue(<pair>entries[i * n + j])
    small.find_charpoly()
    cdef list factors = small.factors(factor), divisors = []
    if factors is None:
        return None
    for _, _, coefficients, power in sorted([(len(f), [-c for c in f], f, k) for f, k in factors]):
        q = polynomial(coefficients)
        if not 0 < q.degree * power <= n:
            raise ValueError("the factor is out of range")
        lengths = small.chains(&q, power, pseudo)
        if lengths is None:
            return None
        divisors.append((coefficients, lengths))
    return divisors, [integer(small.columns[j][i]) for i in range(n) for j in range(n)]
