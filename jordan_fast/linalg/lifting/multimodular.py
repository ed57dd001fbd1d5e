"""Loops that add primes until a lift looks stable. What they return still has to be proved."""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Hashable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from typing import Generic, TypeAlias, TypeVar

from jordan_fast.kernels.arithmetic import Residues
from jordan_fast.kernels.integers import Vector
from jordan_fast.runtime.run import THREAD_WORK, Run

from .crt import LEAF_PRIMES, Crt
from .primes import PRIME_BITS, Reducer, prime, primes_for
from .rational import height_limit, numerators

Key = TypeVar("Key", bound=Hashable)
Profile = TypeVar("Profile", bound=Hashable)
Result = TypeVar("Result")

MANY_PRIMES = 64
"""Past these, trying to reconstruct a row costs more than a prime, so it is tried less often."""

STRETCH = 64
"""The most primes that the matrix is reduced by at one time."""

Images: TypeAlias = Mapping[Key, tuple[Profile, Residues] | None]
"""What one prime gives for each key: a profile and rows, or None if it is plainly unlucky."""


def sweep(
    matrix: Reducer, compute: Callable[[Residues], Result], indices: range, work: float, run: Run
) -> Iterator[Result]:
    """`compute` of the matrix modulo each of these primes, at `work` operations each."""
    primes = [prime(index) for index in indices]
    tasks = list(zip(matrix.for_primes(primes), primes, strict=True))
    return run.map(lambda task: compute(task[0].modulo(task[1])), tasks, work)


def lift_integers(
    matrix: Reducer,
    image: Callable[[Residues], Residues | None],
    *,
    bound: int,
    margin: int | None,
    work: float,
    stage: str,
    run: Run,
    first: int = 0,
    known: Sequence[Residues] = (),
) -> list[int] | None:
    """The integers below 2^bound of which `image` gives a row of residues, from prime `first` on.

    It stops early once they fall `margin` bits short of the primes' product. With no margin it
    runs to the bound. An image is None if its prime is unlucky, and the result is None if more are
    than is likely. `known` has the images of earlier primes.
    """
    images, discarded = list(known), 0
    total = primes_for(bound + 2)
    look = total if margin is None else min(total, len(images) + _growth(len(images), work))
    # The threads run ahead of this loop, so that none waits while it looks at the lift.
    with closing(_stream(matrix, image, first, total, work, run)) as stream:
        for residues in stream:
            if residues is None:
                discarded += 1
                if discarded > 2 + len(images) // 8:
                    break
                continue
            images.append(residues)
            run.report(stage, min(len(images), total), total)
            if len(images) >= look:
                crt = Crt([residues.modulus.p for residues in images])
                bits, vector = crt.product.bit_length() - 1, crt.lift(images)
                if bits >= bound + 2 or (margin is not None and vector.bits + margin < bits):
                    run.report(stage, len(images), len(images))
                    return vector.ints()
                look = min(total, look + _growth(look, work))
    return None


def _stream(
    matrix: Reducer,
    compute: Callable[[Residues], Result],
    first: int,
    expected: int,
    work: float,
    run: Run,
) -> Generator[Result, None, None]:
    """An endless sweep, in stretches that grow until the expected number of primes is reached."""
    done = 0
    while True:
        most = min(max(done, 2), STRETCH) if work < THREAD_WORK else STRETCH
        count = max(1, min(expected - done, most))
        yield from sweep(matrix, compute, range(first + done, first + done + count), work, run)
        done += count


def _growth(done: int, work: float) -> int:
    """Primes to add before the next look, so that looks cost about as much as overshooting does."""
    look = 4e5 + 5e4 * done + 2e3 * done * min(done, LEAF_PRIMES)
    return max(1, min(done + 2, int(math.sqrt((done + 1) * look / work))))


@dataclass
class _Group:
    """The residues that share a profile, and the rows reconstructed from them so far."""

    images: list[Residues] = field(default_factory=list)
    rows: list[Vector] = field(default_factory=list)
    tried: int = 0

    def reconstruct(self, margin: int, crts: dict[tuple[int, ...], Crt]) -> bool:
        primes = tuple(image.modulus.p for image in self.images)
        if len(primes) == self.tried:
            return False
        self.tried = len(primes)
        if primes not in crts:
            crts[primes] = Crt(list(primes))
        crt = crts[primes]
        limit = height_limit(crt.product, margin)
        for row in range(len(self.rows), self.images[0].rows):
            vector = numerators(partial(crt.lift, self.images, row), crt.product, limit)
            if vector is None:
                return False
            self.rows.append(vector)
        return True


class RowLift(Generic[Key, Profile]):
    """Rational rows for each of several keys, lifted from the same primes.

    Residues combine only when their profiles agree. No prime is trusted more than another: an
    unlucky one starts a group of its own, which the lucky ones outgrow. The primes taken do not
    depend on the thread count, so neither does the result.
    """

    def __init__(self, keys: list[Key], margin: int, first: int = 0, pairs: bool = False) -> None:
        """`first` is the index of a prime. With `pairs`, one prime is not expected to suffice."""
        self._pairs = pairs
        self.lifted: dict[Key, tuple[Profile, list[Vector]]] = {}
        self.primes = 0
        self._margin, self._first = margin, first
        self._groups: dict[Key, dict[Profile, _Group]] = {key: {} for key in keys}
        self._discarded = dict.fromkeys(keys, 0)

    @property
    def pending(self) -> list[Key]:
        return list(self._groups)

    @property
    def batch(self) -> int:
        """How many primes `advance` will take."""
        if self.primes > MANY_PRIMES:
            return 2 * (self.primes // 5)
        return 2 * (self.primes // 8 + 1) if self.primes > 1 or self._pairs else 1

    @property
    def hopeless(self) -> bool:
        """Whether more primes have failed than are likely to, unless the question is wrong."""
        return max(self._discarded.values()) > 2 + self._margin // PRIME_BITS

    def advance(
        self,
        matrix: Reducer,
        image: Callable[[list[Key], Residues], Images[Key, Profile]],
        work: float,
        run: Run,
    ) -> None:
        """Take a few more primes for the pending keys, and reconstruct what they allow."""
        indices = range(self._first + self.primes, self._first + self.primes + self.batch)
        for images in sweep(matrix, partial(image, self.pending), indices, work, run):
            self.primes += 1
            run.report("generators", len(self.lifted), len(self._discarded))
            for key, found in images.items():
                if found is None:
                    self._discarded[key] += 1
                else:
                    self._groups[key].setdefault(found[0], _Group()).images.append(found[1])
        crts: dict[tuple[int, ...], Crt] = {}
        for key, groups in list(self._groups.items()):
            if groups:
                profile = max(groups, key=lambda profile: len(groups[profile].images))
                if groups[profile].reconstruct(self._margin, crts):
                    self.lifted[key] = profile, groups[profile].rows
                    del self._groups[key]
        run.report("generators", len(self.lifted), len(self._discarded))
