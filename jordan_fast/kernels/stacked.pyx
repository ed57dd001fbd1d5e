"""The stacked column reduction of Parisse and Vaughan, §2.5, and generators read off its chains.

A column of the paper's stacked matrices is a row here. It holds a Jordan chain of Q(A): v, Q(A)·v,
Q(A)²·v, … side by side. Rows come in groups of d = deg Q, the coefficients of one column of the
digits C_j(λ). Modulo the image of Q(A), row l of a group is (Q div x^(l+1))(A) applied to its last.
"""

cimport cython

from .arithmetic cimport SUBTRACT, Modulus, Residues, zeros
from .echelon cimport Echelon, echelon_of


@cython.final
cdef class StackedReduction:
    """The chains of one factor Q of multiplicity q, collected from a few columns at a time."""

    cdef Modulus modulus
    cdef Residues factor, kept
    cdef Py_ssize_t n, degree, multiplicity
    cdef readonly list lengths  # of the chains so far, descending: one for each group of rows

    def __cinit__(self, Residues factor not None, Py_ssize_t multiplicity, Py_ssize_t n):
        self.modulus, self.factor, self.n = factor.modulus, factor, n
        self.degree, self.multiplicity = factor.columns - 1, multiplicity
        self.kept, self.lengths = zeros(self.modulus, 0, 0), []

    @property
    def complete(self):
        return sum(self.lengths) == self.multiplicity

    cdef Residues pool(self, Residues digits):
        """The rows kept so far and those of the digits, without the layers that vanish."""
        cdef Py_ssize_t n = self.n, d = self.degree, kept = self.kept.rows, i, layer
        cdef Py_ssize_t count = digits.rows // d, fresh = digits.columns // n * d
        cdef Py_ssize_t size = digits.rows * digits.columns
        cdef Py_ssize_t height = count - (
            self.modulus.leading_zeros(size, digits.data) // (d * digits.columns)
        )
        cdef Residues pool = zeros(self.modulus, kept + fresh, max(height * n, self.kept.columns))
        with nogil:
            for i in range(kept):
                self.modulus.copy(self.kept.columns, self.kept.at(i, 0), pool.at(i, 0))
            for i in range(fresh):
                for layer in range(height):
                    self.modulus.copy(
                        n, digits.at((count - 1 - layer) * d + i % d, i // d * n),
                        pool.at(kept + i, layer * n),
                    )
        return pool

    def feed(self, Residues digits not None):
        """Reduce the output of `expand` along with the chains so far. False if p is unlucky.

        Over a prime that splits Q, a group of rows can be partly independent. It cannot when Q
        stays irreducible.
        """
        cdef Py_ssize_t n = self.n, d = self.degree, height, known = 0, i, row, total = 0
        if digits.rows % d or digits.columns % n or not digits.columns:
            raise ValueError("the digits do not match the factor")
        cdef Residues pool = self.pool(digits)
        cdef Residues chains = zeros(self.modulus, pool.rows, pool.columns)
        cdef Residues socle = zeros(self.modulus, pool.rows, n)
        cdef Echelon stack = echelon_of(pool, pool.columns - n, pool.columns), trial
        self.lengths = []
        for height in range(pool.columns // n, 0, -1):
            stack.first, stack.last = (height - 1) * n, height * n
            # The socle alone tells which rows are new chains. They are collected as they stand.
            trial = echelon_of(socle, 0, n)
            with nogil:
                stack.eliminate(known, pool.rows, 0, known)
                for i in range(known, pool.rows):
                    self.modulus.copy(n, pool.at(i, stack.first), socle.at(i - known, 0))
                trial.extend(pool.rows - known, False)
            if trial.rank % d:
                return False
            for i in range(trial.rank):
                row = known + trial.origins[i]
                if row % d != i % d or (i % d and trial.origins[i] != trial.origins[i - 1] + 1):
                    return False
                self.modulus.copy(height * n, pool.at(row, 0), chains.at(known + i, 0))
            self.lengths += [height] * (trial.rank // d)
            total += height * (trial.rank // d)
            if total >= self.multiplicity or known + trial.rank == pool.rows:
                break
            with nogil:
                if trial.rank:
                    for i in range(trial.rank):
                        stack.swap(known + i, known + trial.origins[i])
                    stack.extend(known + trial.rank, True)
                    stack.eliminate(stack.rank, pool.rows, known, stack.rank)
                    known = stack.rank
                # The shift: a collected chain loses its top, so its socle meets the next layer.
                for i in range(known):
                    self.modulus.copy(stack.first, pool.at(i, n), pool.at(i, 0))
        self.kept = chains.take(range(d * len(self.lengths)))
        return total <= self.multiplicity

    def generators(self):
        """A generator for each chain, as the reduction left it."""
        cdef Residues result = zeros(self.modulus, len(self.lengths), self.n)
        cdef Py_ssize_t i
        for i in range(result.rows):
            self.modulus.copy(self.n, self.kept.at(i * self.degree, 0), result.at(i, 0))
        return result

    def canonical_generators(self):
        """Generators that depend on A and Q alone, with their profile. None if p is unlucky.

        Those of length k are the first rows that will do, in the reduced echelon basis of the
        kernel of Q(A)^k. So they are the residues of the same rational vectors for all primes
        with one profile: the lengths, and each length's pivots and chosen pivots.
        """
        cdef Py_ssize_t n = self.n, d = self.degree, i, row = 0, below = 0, layer, length, size
        cdef Py_ssize_t stop = len(self.lengths), start, tags = 0
        for size in set(self.lengths):
            tags = max(tags, d * self.lengths.count(size))
        # A tag holds a vector's coordinates on the tops of the chains of the current length.
        cdef Residues basis = zeros(self.modulus, d * sum(self.lengths), tags + n)
        cdef Residues result = zeros(self.modulus, stop, n)
        cdef Echelon echelon = echelon_of(basis, tags, tags + n)
        cdef list profile = [], candidates, chosen
        while stop:
            size = self.lengths[stop - 1]
            start, known = self.lengths.index(size), row
            for i in range(row):
                self.modulus.clear(tags, basis.at(i, 0))
            for i in range(d * stop):
                length = self.lengths[i // d]
                for layer in range(length - size, length - below):
                    self.modulus.copy(n, self.kept.at(i, layer * n), basis.at(row, tags))
                    if layer == 0:
                        self.modulus.set(basis.at(row, i % d * (stop - start) + i // d - start), 1)
                    row += 1
            with nogil:
                echelon.extend(row, True)
            if echelon.rank < row:
                return None
            candidates = sorted([(echelon.pivots[i], i) for i in range(known, row)])
            chosen = self.choose(basis, candidates, stop - start)
            if len(chosen) < stop - start:
                return None
            for i in range(stop - start):
                self.modulus.copy(n, basis.at(chosen[i][1], tags), result.at(start + i, 0))
            profile.append((tuple([c[0] for c in candidates]), tuple([c[0] for c in chosen])))
            stop, below = start, size
        return (tuple(self.lengths), tuple(profile)), result

    cdef list choose(self, Residues basis, list candidates, Py_ssize_t count):
        """The first `count` candidates whose tags are independent over the field of Q."""
        cdef Py_ssize_t d = self.degree, size = d * count, i, at, row
        cdef Residues span = zeros(self.modulus, len(candidates) if d == 1 else size, size)
        cdef Echelon echelon = echelon_of(span, 0, size)
        cdef list chosen = []
        if d == 1:
            for i in range(span.rows):
                self.modulus.copy(size, basis.at(candidates[i][1], 0), span.at(i, 0))
            with nogil:
                echelon.extend(span.rows, False)
            return [candidates[echelon.origins[i]] for i in range(echelon.rank)]
        for candidate in candidates:
            at, row = echelon.rank, candidate[1]
            with nogil:
                self.modulus.copy(size, basis.at(row, 0), span.at(at, 0))
                echelon.eliminate(at, at + 1, 0, at)
                if self.modulus.leading_zeros(size, span.at(at, 0)) == size:
                    continue
                # Multiplication by x, in the basis Q div x^(l+1).
                for i in range(at + 1, at + d):
                    self.modulus.copy(size - count, span.at(i - 1, count), span.at(i, 0))
                    self.modulus.multiply(
                        1, count, d, self.factor.data, d,
                        span.at(i - 1, 0), count, span.at(i, size - count), count, SUBTRACT,
                    )
                echelon.extend(at + d, True)
            if echelon.rank < at + d:
                break
            chosen.append(candidate)
            if len(chosen) == count:
                break
        return chosen
