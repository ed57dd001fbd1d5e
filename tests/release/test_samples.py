"""Today's product against the samples that commit 5b157cb wrote. It may only add to them."""

import json
import pickle
import shutil
from pathlib import Path

import pytest
import samples
from samples import MATRICES, MODULI, ROWS, content
from support import read_lines

import jordan_fast as jf

STORED = Path(__file__).parents[1] / "data" / "format-1"
CHOSEN = ("P", "X", "chains", "steps")
"""Values that a method chooses, and that another release may choose otherwise."""
fields = pytest.mark.parametrize(("name", "modulus"), MODULI.items(), ids=list(MODULI))


def lost(old, new, path=""):
    """The places of `old` that `new` lacks or has changed."""
    if isinstance(old, dict) and isinstance(new, dict):
        places = [f"{path}/{key}" for key in old if key not in new]
        pairs = [(key, old[key], new[key]) for key in old if key in new]
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        places, pairs = [], zip(range(len(old)), old, new, strict=True)
    else:
        return [] if old == new else [path]
    return places + [place for key, x, y in pairs for place in lost(x, y, f"{path}/{key}")]


def takes_every_call(old, new):
    """Whether new parameters accept each call that the old ones did, with the same defaults."""
    positional = [p for p in old if p[1] != "KEYWORD_ONLY"]
    required = [p for p in new if "empty" in p[2]]
    defaults = {name: default for name, _, default in new}
    return (
        [p[:2] for p in new[: len(positional)]] == [p[:2] for p in positional]
        and all(p in old for p in required)
        and all(name in defaults for name, _, _ in old)
        and all(defaults[name] == default for name, _, default in old if "empty" not in default)
    )


def test_a_loss_is_noticed():
    old = {"a": [1, {"b": 2}], "c": 3}
    assert lost(old, old | {"d": 4}) == []
    assert lost(old, {"a": [1, {"b": 5}]}) == ["/c", "/a/1/b"]
    before = samples.parameters(lambda a, b=1, *, c=2: None)
    assert takes_every_call(before, samples.parameters(lambda a=0, b=1, d=3, *, e=4, c=2: None))
    for broken in (
        lambda a, b=1: None,
        lambda a, *, b=1, c=2: None,
        lambda a, b=1, *, c=3: None,
        lambda a, b=1, *, c=2, d: None,
    ):
        assert not takes_every_call(before, samples.parameters(broken))


def test_every_name_argument_attribute_and_flag_remains():
    old, new = json.loads((STORED / "interface.json").read_text()), samples.interface()
    # An argument may cease to be required.
    for command in (old["flags"], new["flags"]):
        del command["explain"]["--method"]["default"]
    assert lost(old["flags"], new["flags"]) == []
    for owner, members in old["members"].items():
        for name, parameters in members.items():
            today = new["members"][owner][name]
            assert today is None if parameters is None else takes_every_call(parameters, today)


@fields
def test_pickles_open_whole(name, modulus):
    stored = pickle.loads((STORED / name / "results.pickle").read_bytes())
    assert lost(json.loads((STORED / name / "results.json").read_text()), content(stored)) == []
    assert stored["structure"] == jf.jordan_structure(ROWS, modulus=modulus)
    for kind in samples.kinds(modulus):
        assert jf.verify(ROWS, *stored[kind], kind=kind, modulus=modulus)


@fields
def test_json_keeps_every_key_and_value(name, modulus):
    today = samples.json_results(modulus)
    for kind in samples.kinds(modulus):
        path = STORED / name / f"{kind}.json"
        today["verify"] = samples.run("verify", json.dumps(ROWS), path, "--format", "json")
        assert json.loads(today["verify"])["valid"]
        if kind == "rational":
            verdict = today["verify"]
    for kind, text in (today | {"verify": verdict}).items():
        old, new = json.loads((STORED / name / f"{kind}.json").read_text()), json.loads(text)
        assert old.keys() <= new.keys()
        assert lost({key: old[key] for key in old if key not in CHOSEN}, new) == []


@fields
def test_the_command_resumes_a_log(name, modulus, tmp_path, capsys):
    log = Path(shutil.copy(STORED / name / "log.jsonl", tmp_path))
    before = read_lines(log)
    failed = [line for line in before if line["status"] != "ok"]
    samples.run("batch", STORED / name / "input.jsonl", "-o", log, "--jobs", 1, modulus=modulus)
    assert f"0 computed, {len(before) - len(failed)} already in the log" in capsys.readouterr().err
    assert lost(before + failed, read_lines(log)) == []


@fields
def test_the_library_reads_its_results_from_a_log(name, modulus, tmp_path):
    log = Path(shutil.copy(STORED / name / "log.jsonl", tmp_path))
    before, expected = log.read_bytes(), json.loads((STORED / name / "results.json").read_text())
    for kind in ["structure", *samples.kinds(modulus)]:
        named = {f"{kind} {key}": MATRICES[key] for key in ("rows", "other", "empty")}
        for item in jf.batch(named, kind=kind, jobs=1, log=log, modulus=modulus):
            stored = expected[item.name.replace(" ", " item ")]["result"]
            assert lost(stored, content(item.result)) == []
    assert log.read_bytes() == before
