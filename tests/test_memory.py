import pytest
from support import random_rows

import jordan_fast as jf
from jordan_fast import _memory


@pytest.mark.parametrize(
    ("call", "n", "what"),
    [
        (jf.rational_jordan_form, 200, "the Krylov sequence"),
        (jf.rational_jordan_form, 60, "the result"),
        (jf.faddeev, 30, "the adjugate"),
    ],
)
def test_a_job_that_cannot_fit_is_refused(monkeypatch, call, n, what):
    monkeypatch.setattr(_memory, "UNCHECKED_BYTES", 0)
    call(random_rows(n))
    monkeypatch.setattr(_memory, "capacity", lambda: 100_000)
    with pytest.raises(jf.InputError, match=f"{what} needs about .* GB, and this process can have"):
        call(random_rows(n))
