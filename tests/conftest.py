from dataclasses import dataclass

import pytest
import support
from hypothesis import settings

from jordan_fast.cli._main import main
from jordan_fast.fields.flint import layout
from jordan_fast.kernels.arithmetic import instruction_sets, use_instruction_set
from jordan_fast.runtime import run as run_module

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def eager_threads():
    """Most test matrices are so small that their calls would never start a thread."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(run_module, "POOL_WORK", 0)
        patch.setattr(run_module, "TEAM_WORK", 0)
        yield


@pytest.fixture(params=instruction_sets())
def instruction_set(request):
    """Runs a test once on each instruction set that this processor has."""
    use_instruction_set(request.param)
    yield request.param
    use_instruction_set(instruction_sets()[0])


@pytest.fixture(params=[True, False], ids=["understood", "unknown"])
def either_layout(request, monkeypatch):
    """Runs a test again as with a python-flint whose memory may not be touched."""
    monkeypatch.setattr(layout, "_UNDERSTOOD", request.param and layout.understood())


@pytest.fixture
def general_route():
    with support.general_route():
        yield


@dataclass
class Call:
    args: tuple
    result: object = None
    error: BaseException | None = None


@pytest.fixture
def spy(monkeypatch):
    """`spy(owner, name)` lets that function work as before, and gives the list of its calls."""

    def watch(owner, name):
        original, calls = getattr(owner, name), []

        def watched(*args, **options):
            call = Call(args)
            calls.append(call)
            try:
                call.result = original(*args, **options)
            except BaseException as error:
                call.error = error
                raise
            return call.result

        monkeypatch.setattr(owner, name, watched)
        return calls

    return watch


@pytest.fixture
def run(capsys):
    def call(*arguments):
        status = main(list(map(str, arguments)))
        return status, *capsys.readouterr()

    return call
