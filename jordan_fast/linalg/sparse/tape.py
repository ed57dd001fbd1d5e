"""Long rational vectors, from a recorded elimination that is played modulo many primes."""

from __future__ import annotations

from array import array
from functools import partial
from itertools import count, islice
from typing import NamedTuple

import numpy as np

from jordan_fast.fields.matrices.sparse import Array, SparseMatrix
from jordan_fast.kernels.arithmetic import Modulus, Residues
from jordan_fast.kernels.sparse.lanes import LANE_COUNT
from jordan_fast.kernels.sparse.tape import replay
from jordan_fast.linalg.lifting.bounds import FIRST_MARGIN
from jordan_fast.linalg.lifting.crt import Crt
from jordan_fast.linalg.lifting.primes import prime
from jordan_fast.linalg.lifting.rational import height_limit, numerators
from jordan_fast.runtime.memory import check_memory
from jordan_fast.runtime.run import Poll, Run

from .residues import check_fill


class Tape(NamedTuple):
    matrix: SparseMatrix
    instructions: Array
    places: Array
    outputs: list[Array]
    """The slots of each vector. Those that are likely to be shorter come first."""

    def lift(self, run: Run, most_bits: int) -> list[list[int]] | None:
        """Each vector times its least denominator, unless the primes would exceed so many bits."""
        check_fill(self.matrix.n, 4 * LANE_COUNT * len(self.places) * run.threads)
        source, primes = map(prime, count()), list[int]()
        images: list[list[Residues]] = [[] for _ in self.outputs]
        vectors: list[list[int]] = []
        while len(vectors) < len(self.outputs):
            run.report("generators", len(vectors), len(self.outputs))
            rest = self._replace(outputs=self.outputs[len(vectors) :])
            passes = range(max(run.threads, len(primes) // (4 * LANE_COUNT)))
            batches = [list(islice(source, LANE_COUNT)) for _ in passes]
            size = sum(map(len, rest.outputs)) * (
                64 + 12 * (len(primes) + len(passes) * LANE_COUNT)
            )
            check_memory(size, "the generators of the chains")
            for found in run.spread(_play, rest, batches, 20.0 * len(self.instructions)):
                for p, rows in found:
                    primes.append(p)
                    for own, row in zip(images[len(vectors) :], rows, strict=True):
                        own.append(Residues.from_ints(Modulus(p), 1, len(row), row))
            if not primes:
                continue
            crt = Crt(primes)
            limit = height_limit(crt.product, FIRST_MARGIN)
            for own in images[len(vectors) :]:
                if (vector := numerators(partial(crt.lift, own, 0), crt.product, limit)) is None:
                    break
                vectors.append(vector.ints())
                own.clear()
            if len(vectors) < len(self.outputs) and crt.product.bit_length() > most_bits:
                return None
        return vectors


def _play(tape: Tape, primes: list[int], poll: Poll) -> list[tuple[int, list[array[int]]]]:
    """The vectors modulo each prime that divides no pivot."""
    matrix, moduli = tape.matrix, np.array(primes)
    slots = np.empty((len(tape.places), LANE_COUNT), np.float32)
    slots[: matrix.nonzeros] = matrix.numerators[:, None] % moduli
    slots[matrix.nonzeros : matrix.nonzeros + 2] = [[1], [-1]]
    arrays = tape.instructions, tape.places, matrix.n, moduli.astype(float), slots.ravel()
    failed = replay(*arrays, poll)
    tables = [slots[output].T.astype(np.int64) for output in tape.outputs]
    return [
        (p, [array("q", table[lane].tobytes()) for table in tables])
        for lane, p in enumerate(primes)
        if not failed[lane]
    ]
