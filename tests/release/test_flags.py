"""The commands and flags that have been released. A change here may only add to them."""

import pytest

from jordan_fast.cli.arguments import build_parser

TEXTBOOK = {"faddeev", "kernels", "elementary", "smith"}
FORMS = {"rational", "pseudo", "classical", "real", "frobenius"}
COMMON = {
    **dict.fromkeys(["-h", "--help", "-o", "--output", "--modulus", "--threads", "--rationalize"]),
    **dict.fromkeys(["--field", "--max-denominator", "--undirected"]),
    "--method": {"auto", *TEXTBOOK},
    "--from": {"text", "csv", "tsv", "mtx", "edgelist", "literal", "latex", "json", "npy", "npz"}
    | {"sms", "adjlist", "gml", "graphml", "mat", "xlsx"},
    "--format": {"text", "json", "latex", "gp", "maple", "mathematica", "sage"},
}
FORMULA = {"--format": {"text", "json", "latex"}}
FLOW = FORMULA | dict.fromkeys(["--at", "--limit", "--average"])
COMMANDS = {
    "structure": {"--plot": None, "--scheduler": None},
    "cases": {"--plot": None, "--budget": None},
    "form": {"--kind": FORMS, "--eigenvalue": None, "--scheduler": None, "--inverse": None},
    "chevalley": {"--method": {"auto", "newton", *TEXTBOOK}},
    "eigenvalues": {"--format": {"text", "json"}},
    "eigenvectors": {"--format": {"text", "json"}},
    "exp": FLOW,
    "power": FLOW,
    "ode": FLOW | {"--x0": None, "--forcing": None},
    **{name: FORMULA | {"--numeric": None} for name in ("sqrt", "log", "function")},
    "similar": {"--no-transform": None, "--scheduler": None},
    "explain": {
        "--kind": {"rational", "classical"},
        "--method": TEXTBOOK,
        "--format": {"text", "json", "latex", "markdown"},
    },
    "verify": {"--format": {"text", "json"}},
    "batch": {
        **dict.fromkeys(["--jobs", "--timeout", "--scheduler"]),
        "--kind": {"structure", "cases", *FORMS},
        "--format": {"json"},
    },
}


def test_the_commands_and_their_flags():
    (commands,) = (action.choices for action in build_parser()._actions if action.choices)
    found = {
        name: {
            flag: action.choices and set(action.choices)
            for action in parser._actions
            for flag in action.option_strings
        }
        for name, parser in commands.items()
    }
    assert found == {name: COMMON | own for name, own in COMMANDS.items()}


@pytest.mark.parametrize(("command", "kind"), [("form", "rational"), ("batch", "structure")])
def test_the_defaults(command, kind):
    arguments = build_parser().parse_args([command, "-"])
    assert (arguments.kind, arguments.method, arguments.modulus) == (kind, "auto", None)
