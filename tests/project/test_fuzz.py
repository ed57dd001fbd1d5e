import fuzz
import pytest


@pytest.mark.filterwarnings("ignore::jordan_fast.PrecisionWarning")
@pytest.mark.parametrize("name", fuzz.TARGETS)
def test_a_target_accepts_its_seeds_and_survives_their_halves(name):
    target, seeds = fuzz.TARGETS[name]
    for seed in seeds():
        assert target(seed) is not None
        fuzz.attempt(target, seed[: len(seed) // 2])


def test_only_an_input_error_is_let_pass():
    with pytest.raises(ValueError, match="invalid literal"):
        fuzz.attempt(int, b"x")
