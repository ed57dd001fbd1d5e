"""Exact vectors as the columns of a FLINT matrix.

python-flint takes microseconds for each long integer, and holds the GIL meanwhile. That can be half
of a call's time. So with several threads, columns are converted while the next are multiplied.
"""

from __future__ import annotations

from collections import deque
from itertools import repeat
from typing import Any

import flint

from ._memory import check_memory
from .kernels._arithmetic import Team
from .kernels._integers import Vector

WORD_BITS = 62
"""Shorter integers cost as much in a matrix whether or not they were converted before."""

ERRAND_ENTRIES = 50


class Columns:
    def __init__(self) -> None:
        self._waiting: deque[Vector] = deque()
        self._converted: dict[Vector, list[Any]] = {}
        self._team: Team | None = None

    def overlap(self, team: Team) -> None:
        self._team = team

    def expect(self, vectors: list[Vector]) -> None:
        if self._team is not None:
            self._waiting.extend(vector for vector in vectors if vector.bits > WORD_BITS)
            self._team.errand = self._convert_some if self._waiting else None

    def _convert_some(self) -> bool:
        if not self._waiting:
            return False
        vector = self._waiting[0]
        entries = self._converted.setdefault(vector, [])
        entries += vector.converted(flint.fmpz, len(entries), len(entries) + ERRAND_ENTRIES)
        if len(entries) == vector.n:
            self._waiting.popleft()
        return True

    def matrix(self, rows: int, vectors: list[Vector]) -> flint.fmpq_mat:
        count = len(vectors)
        self._waiting.clear()
        columns = map(self._entries, vectors)
        long = [bits for vector in vectors if (bits := vector.bits) > WORD_BITS]
        check_memory(rows * (16 * count + 48 * len(long) + sum(long) / 8), "the result")
        if 2 * len(long) <= count:
            entries: list[Any] = [0] * (rows * count)
            for j, column in enumerate(columns):
                entries[j::count] = column
            return flint.fmpq_mat(flint.fmpz_mat(rows, count, entries))
        # Setting entries singly is dearer, but spares two copies of every long one.
        matrix = flint.fmpq_mat(rows, count)
        for j, column in enumerate(columns):
            deque(map(matrix.__setitem__, zip(range(rows), repeat(j)), column), maxlen=0)
        return matrix

    def _entries(self, vector: Vector) -> list[Any]:
        ready = self._converted.pop(vector, [])
        return ready + vector.converted(flint.fmpz, len(ready))
