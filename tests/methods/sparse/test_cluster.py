"""The primes of one matrix, spread over a cluster whose workers are threads of this process."""

from concurrent.futures import Future, ThreadPoolExecutor
from threading import Event

import pytest
from networks import adjacency, road_map, sparse_route

import jordan_fast as jf
from jordan_fast.methods.sparse import wiedemann
from jordan_fast.runtime import run as run_module

distributed = pytest.importorskip("distributed")

A = adjacency(256, *road_map(16))


@pytest.fixture
def client(tmp_path):
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            processes=False,
            protocol="tcp://",
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            local_directory=str(tmp_path),
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as connected,
    ):
        yield connected


def test_the_answers_are_those_of_one_machine(client, spy, run):
    spread = spy(run_module, "spread")
    calls = (
        lambda **options: jf.jordan_structure(A, **options),
        lambda **options: jf.is_similar(A, A.T, **options),
    )
    for call in calls:
        spread.clear()
        assert call(client=client) == call()
        assert spread
    rows, address = [[3**30, 7], [2 * 3**30, 14]], client.scheduler.address
    with sparse_route(1):
        spread.clear()
        assert jf.jordan_chains(rows, 0, client=client) == jf.jordan_chains(rows, 0)
        assert spread
        spread.clear()
        command = "structure", "[[1, 2, 3], [4, 5, 6], [7, 8, 10]]"
        assert run(*command, "--scheduler", address)[:2] == (0, run(*command)[1])
        assert spread


def test_a_worker_is_lost_in_the_middle_of_a_task(client, monkeypatch):
    expected, original = jf.jordan_structure(A), wiedemann.shared_recurrence
    victims, released = [Future()], Event()
    [victim] = victims

    def stuck_once(row):
        try:
            first = victims.pop()
        except IndexError:
            return original(row)
        first.set_result(distributed.get_worker())
        released.wait(60)
        raise AssertionError("the result of a lost worker was used")

    monkeypatch.setattr(wiedemann, "shared_recurrence", stuck_once)
    with ThreadPoolExecutor(1) as pool:
        try:
            answer = pool.submit(jf.jordan_structure, A, client=client)
            client.cluster.sync(victim.result(60).close, executor_wait=False)
            assert answer.result(60) == expected
        finally:
            released.set()
    assert len(client.nthreads()) == 1


def test_a_client_that_cannot_serve(client):
    client.close()
    with pytest.raises(jf.JordanError, match="the client is open"):
        jf.jordan_structure(A, client=client)
    with pytest.raises(jf.InputError, match=r"must be a distributed\.Client, not int"):
        jf.jordan_structure([[1]], client=3)
