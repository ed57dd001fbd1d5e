import gzip

import pytest

import jordan_fast as jf

BANNER = "%%MatrixMarket matrix coordinate integer general\n"


def edges(n, line):
    return "".join(line.format(k, k + 1, k % 5 + 1) + "\n" for k in range(1, n))


FILES = {
    "a.edgelist": lambda n: edges(n, "{} {} {}"),
    "names.edgelist": lambda n: edges(n, "n{} n{} {}"),
    "a.csv": lambda n: "source,target,weight\n" + edges(n, "{},{},{}"),
    "a.mtx": lambda n: f"{BANNER}{n} {n} {n - 1}\n" + edges(n, "{} {} {}"),
    "a.edgelist.gz": lambda n: edges(n, "{} {} {}"),
}


@pytest.mark.parametrize("n", [200, 10_500])
@pytest.mark.parametrize("name", FILES)
def test_a_sparse_file_stays_sparse(name, n, tmp_path):
    data = FILES[name](n).encode()
    (path := tmp_path / name).write_bytes(gzip.compress(data) if name.endswith("gz") else data)
    A = jf.read(path)
    assert repr(A) == f"<Matrix {n}x{n} over Q, {n - 1} nonzero entries>"
    assert [A[k - 1, k] for k in range(1, n, 37)] == [k % 5 + 1 for k in range(1, n, 37)]


def test_an_undirected_graph(tmp_path):
    (path := tmp_path / "a.edgelist").write_text(edges(300, "{} {} {}"))
    A, both = jf.read(path), jf.read(path, undirected=True)
    assert both == A + A.transpose()
    assert repr(both) == "<Matrix 300x300 over Q, 598 nonzero entries>"


@pytest.mark.parametrize(
    ("sizes", "message"),
    [("1000001 1000001 1", "1000001 rows"), ("9000 9000 10000001", "10000001 entries")],
)
def test_a_header_past_the_limits(sizes, message, tmp_path):
    (path := tmp_path / "a.mtx").write_text(f"{BANNER}{sizes}\n1 1 1\n")
    with pytest.raises(jf.InputError, match=message):
        jf.read(path)
