import pytest
from support import check_form, hidden

import jordan_fast as jf
from jordan_fast._certificate import RefutedError, certify
from jordan_fast._coerce import exact_matrix
from jordan_fast._run import Run
from jordan_fast.kernels._integers import Vector
from jordan_fast.lifting import _multimodular
from jordan_fast.methods._dispatch import method_for

BLOCKS = {(3, 1): [2, 2, 1], (2, 0, 1): [2, 1], (4, 1): [1], (1, 1, 0, 1): [1]}
ROWS = hidden(BLOCKS, sweeps=6)


def changed(chains, **changes):
    return [chains[0]._replace(**changes), *chains[1:]]


def with_generator(chains, generator):
    return changed(chains, generators=[*chains[0].generators[:-1], generator])


def off_by_one(space, chains):
    first, *others = chains[0].generators[-1].ints()
    return with_generator(chains, space.vector([first + 1, *others]))


def lengthened(space, chains):
    return changed(chains, lengths=[sum(chains[0].lengths)], generators=chains[0].generators[:1])


def dependent(space, chains):
    """The last generator becomes a vector of its length in the first chain, or zero."""
    factor, lengths, generators, _ = chains[0]
    vector = generators[0]
    for _ in range(lengths[0] - lengths[-1]):
        orbit = [vector]
        while len(orbit) < len(factor):
            orbit += space.apply(orbit[-1:])
        [vector] = space.combine([factor], orbit)
    return with_generator(chains, vector if len(lengths) > 1 else space.vector([0] * space.n))


CORRUPTIONS = [
    off_by_one,
    dependent,
    lambda space, chains: with_generator(chains, space.vector([0] * space.n)),
    lambda space, chains: changed(chains, factor=[chains[0].factor[0] + 5, *chains[0].factor[1:]]),
    lambda space, chains: chains[1:],
    lambda space, chains: [chains[0], *chains],
]


@pytest.mark.parametrize("pseudo", [False, True])
@pytest.mark.parametrize("modulus", [None, 103, 2**89 - 1])
def test_corrupted_chains_are_refuted(modulus, pseudo):
    method = method_for(exact_matrix(ROWS, modulus), "faddeev", Run())
    space, run, chains = method.space, method.run, next(method.candidates())
    assert sum(map(len, certify(space, chains, pseudo, run))) == len(ROWS)
    for i in range(len(chains)):
        rotated = chains[i:] + chains[:i]
        for corrupt in CORRUPTIONS + [lengthened] * (len(rotated[0].lengths) > 1):
            with pytest.raises(RefutedError):
                certify(space, corrupt(space, rotated), pseudo, run)


def corrupt_lifts(monkeypatch, count):
    """The first `count` reconstructed vectors come out wrong. Returns the list of those."""
    real, spoilt = _multimodular.numerators, []

    def numerators(*arguments):
        vector = real(*arguments)
        if vector is None or len(spoilt) >= count:
            return vector
        spoilt.append(Vector.from_ints([entry + 1 for entry in vector.ints()]))
        return spoilt[-1]

    monkeypatch.setattr(_multimodular, "numerators", numerators)
    return spoilt


def test_a_corrupted_lift_costs_a_retry(monkeypatch):
    spoilt = corrupt_lifts(monkeypatch, 1)
    check_form(ROWS, jf.rational_jordan_form(ROWS, method="faddeev"), BLOCKS)
    assert len(spoilt) == 1


def test_a_lift_that_stays_corrupted_ends_in_an_error(monkeypatch):
    corrupt_lifts(monkeypatch, 10**6)
    with pytest.raises(jf.JordanError, match="no answer could be proved"):
        jf.rational_jordan_form([[1, 1], [0, 2]], method="faddeev")
