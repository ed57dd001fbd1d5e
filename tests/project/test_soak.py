import pytest
from soak import KINDS, TINY_FIELDS, check

TINY = sum(TINY_FIELDS.values())


@pytest.mark.parametrize("indices", [range(0, TINY, 25), range(TINY, TINY + 150 * len(KINDS))])
def test_a_slice_of_the_soak(indices):
    passed = check(1, indices)
    del passed["of them also by PARI/GP"]
    assert passed.total() == len(indices)
