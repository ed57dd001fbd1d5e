"""Long texts that pass a limit are refused before any reader starts, and no others are."""

import json

import flint
import pytest

from jordan_fast.batches.record import read_record
from jordan_fast.batches.task import Options
from jordan_fast.formats.read import registry, screen
from jordan_fast.formats.read.source import Source
from jordan_fast.runtime.errors import InputError

MANY = 50_000
WIDE, TALL = "a row has more entries than the limit of 10000", "more rows than the limit of 10000"
DEEP, LONG = "nested past the limit of 64", "more digits or letters than the limit"


def short(value):
    return ascii(value)[:24]


@pytest.fixture(autouse=True)
def every_text_is_long(monkeypatch):
    monkeypatch.setattr(screen, "_LONG", 0)
    monkeypatch.setattr(screen, "MAX_DIGITS", 1000)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[" * MANY, f"line 1: brackets are {DEEP}"),
        ("# note\nA = Matrix(" + "(\n" * MANY, f"line 2: brackets are {DEEP}"),
        ('{"matrix": ' + "[" * MANY, DEEP),
        ("1" * MANY, LONG),
        ("a" * MANY, LONG),
        ("1 2\n3 " + "4" * MANY, f"line 2: .*{LONG}"),
        ("[[" + "1" * MANY + "]]", LONG),
        ('{"matrix": [["' + "1" * MANY + '"]]}', LONG),
        (" \n" * MANY, "there is no matrix in it"),
        ("," * MANY, WIDE),
        ("a " * MANY, WIDE),
        ("Title (draft)\n" + ("1 " * 10_002 + "\n") * 2, f"line 2: {WIDE}"),
        ("1,5;" * 10_002, WIDE),
        ("[[" + "1, " * 10_000 + "1]]", WIDE),
        ("{{" + "1/2," * MANY, WIDE),
        ('{"name": "a", "matrix": [[' + '"1", ' * MANY, WIDE),
        (r"\begin{pmatrix}" + "1&" * MANY, WIDE),
        ("1\n" * MANY, TALL),
        ("1 2 3 4\n" * MANY, TALL),
        ("[" + "[]," * MANY, TALL),
        ("[" + "1;" * MANY, TALL),
        (r"\begin{pmatrix}" + r"1\\" * MANY, TALL),
    ],
    ids=short,
)
def test_a_limit_is_seen_before_the_format(monkeypatch, text, cause):
    monkeypatch.setattr(registry, "detect_format", None)
    with pytest.raises(InputError, match=f"^m.*{cause}"):
        registry.read_source(Source("m", text))


def test_a_batch_line_is_screened():
    with pytest.raises(InputError, match=WIDE):
        read_record('{"matrix": [[' + "1," * MANY, Options())


@pytest.mark.parametrize(
    ("text", "n"),
    [
        ("matrix(QQ, 101, 101, [" + "1, " * 10_200 + "1])", 101),
        ("matrix(QQ, 101, 101, [\n" + "1, " * 10_200 + "1\n])", 101),
        ("[" + ("1 " * 101 + "\n") * 101 + "]", 101),
        ("[" + ";".join([",".join("1" * 101)] * 101) + "]", 101),
        ("%%MatrixMarket matrix array integer general\n101 101\n" + "1\n" * 10_201, 101),
        ("0 0\n0 1\n1 0\n1 1\n" * 3000, 2),
        ("# " + "[" * 2000 + "7" * 2000 + " 1" * MANY + "\n1", 1),
        ("1" + "," * 16_383, 1),
        (json.dumps({"ids": [*range(MANY)], "blob": "a" * 2000, "matrix": [[1]]}), 1),
    ],
    ids=short,
)
def test_long_lines_and_many_lines_can_be_a_matrix(text, n):
    assert registry.read_source(Source("m", text)) == flint.fmpq_mat(n, n, [1] * (n * n))


@pytest.mark.parametrize(
    "text",
    [
        "0 " + "1 " * 10_000,
        "1,5;" * 10_000,
        "1 / 2, " * 10_000,
        "1 2 3 4\n" * 10_001,
        "[[" + "1 / 2, " * 10_000 + "]]",
        "[" + "[1], " * 10_000 + "]",
        "[" * 64,
        '[["' + "1" * 1000 + '"]]',
    ],
    ids=short,
)
def test_a_text_at_a_limit_is_left_to_the_readers(text):
    assert screen.screen(Source("m", text)) is None
