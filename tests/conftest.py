import pytest
from hypothesis import settings

from jordan_fast.kernels._arithmetic import instruction_sets, use_instruction_set

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(params=instruction_sets())
def instruction_set(request):
    """Runs a test once on each instruction set that this processor has."""
    use_instruction_set(request.param)
    yield request.param
    use_instruction_set(instruction_sets()[0])
