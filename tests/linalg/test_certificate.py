import pytest
from support import check_form, hidden

import jordan_fast as jf
from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.kernels.integers import Vector
from jordan_fast.linalg.certificate import RefutedError, certify
from jordan_fast.linalg.lifting import multimodular
from jordan_fast.methods.registry import method_for
from jordan_fast.runtime.run import Run

BLOCKS = {(3, 1): [2, 2, 1], (2, 0, 1): [2, 1], (4, 1): [1], (1, 1, 0, 1): [1]}
ROWS = hidden(BLOCKS, sweeps=6)


def changed(chains, **changes):
    return [chains[0]._replace(**changes), *chains[1:]]


def with_generator(chains, generator):
    return changed(chains, generators=[*chains[0].generators[:-1], generator])


def off_by_one(operator, chains):
    first, *others = chains[0].generators[-1].ints()
    return with_generator(chains, operator.vector([first + 1, *others]))


def lengthened(operator, chains):
    return changed(chains, lengths=[sum(chains[0].lengths)], generators=chains[0].generators[:1])


def dependent(operator, chains):
    """The last generator becomes a vector of its length in the first chain, or zero."""
    factor, lengths, generators, _ = chains[0]
    vector = generators[0]
    for _ in range(lengths[0] - lengths[-1]):
        sequence = [vector]
        while len(sequence) < len(factor):
            sequence += operator.apply(sequence[-1:])
        [vector] = operator.combine([factor], sequence)
    return with_generator(chains, vector if len(lengths) > 1 else operator.vector([0] * operator.n))


CORRUPTIONS = [
    off_by_one,
    dependent,
    lambda operator, chains: with_generator(chains, operator.vector([0] * operator.n)),
    lambda operator, chains: changed(
        chains, factor=[chains[0].factor[0] + 5, *chains[0].factor[1:]]
    ),
    lambda operator, chains: chains[1:],
    lambda operator, chains: [chains[0], *chains],
]


@pytest.mark.parametrize("pseudo", [False, True])
@pytest.mark.parametrize("modulus", [None, 103, 2**89 - 1])
def test_corrupted_chains_are_refuted(modulus, pseudo):
    method = method_for(exact_matrix(ROWS, modulus), "faddeev", Run())
    operator, run, chains = method.operator, method.run, next(method.candidates())
    assert sum(map(len, certify(operator, chains, pseudo, run).columns)) == len(ROWS)
    for i in range(len(chains)):
        rotated = chains[i:] + chains[:i]
        for corrupt in CORRUPTIONS + [lengthened] * (len(rotated[0].lengths) > 1):
            with pytest.raises(RefutedError):
                certify(operator, corrupt(operator, rotated), pseudo, run)


def corrupt_lifts(monkeypatch, count):
    """The first `count` reconstructed vectors come out wrong. Returns the list of those."""
    real, spoilt = multimodular.numerators, []

    def numerators(*arguments):
        vector = real(*arguments)
        if vector is None or len(spoilt) >= count:
            return vector
        spoilt.append(Vector.from_ints([entry + 1 for entry in vector.ints()]))
        return spoilt[-1]

    monkeypatch.setattr(multimodular, "numerators", numerators)
    return spoilt


def test_a_corrupted_lift_costs_a_retry(monkeypatch):
    spoilt = corrupt_lifts(monkeypatch, 1)
    check_form(ROWS, jf.rational_jordan_form(ROWS, method="faddeev"), BLOCKS)
    assert len(spoilt) == 1


def test_a_lift_that_stays_corrupted_ends_in_an_error(monkeypatch):
    corrupt_lifts(monkeypatch, 10**6)
    with pytest.raises(jf.JordanError, match="no answer could be proved"):
        jf.rational_jordan_form([[1, 1], [0, 2]], method="faddeev")
