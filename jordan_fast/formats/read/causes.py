"""Why a text was refused, where it is of a kind that no reader knows."""

from __future__ import annotations

import re

from jordan_fast.runtime.errors import InputError

from .dialects import HEAD
from .graph_header import COLUMNS
from .source import Source

_AS_GRAPH = "save the graph as GraphML, as GML or as an edge list"
_NAME = r"[^\W\d]\w*+:?"
_CAUSES = {
    r"(?im)^\*vertices [0-9]": f"Pajek's format is not read: {_AS_GRAPH}",
    r"<gexf\b": f"GEXF is not read: {_AS_GRAPH}",
    r'"nodes": *+\[\s*+\{': f"a graph in JSON is not read: {_AS_GRAPH}",
    r"\A\s*+(?:strict )?(?:di)?graph\b[^\n\[]*\{": f"Graphviz is not read: {_AS_GRAPH}",
    r"<table\b": "a table in HTML is not read: save it as CSV",
    r"\\begin\{tabular\}": "LaTeX's tabular is not read: use pmatrix, or save the table as CSV",
    r"(?m)^ ++\([0-9]++, ?[0-9]++\)[ \t]++\S++$": (
        "a printed sparse matrix may leave out entries or its size: save it as Matrix Market"
    ),
    r"(?m)^ *+\[ (?:.* )?-++ (?:.* )?\]\n *+\[ ": (
        "these fractions take several lines: write each as 1/2 (in Maxima, set display2d: false)"
    ),
    r"\A\s*+(?:\w++ *+:?= *+)?[-(]*+[0-9][0-9./)]*+ *+\*? *+(?:[\w.]++\()?[\[{]": (
        "a factor stands before the matrix: multiply the entries by it"
    ),
    r"(?m)⋮|⋱|[⠁-⣿]|^[^\[\]\n]*?\w  ++\.\.\.  [^\[\]\n]*+$": (
        "entries were left out when this was printed: save the whole matrix as CSV"
    ),
    r'\A\s*+(?:\[\s*+){3}[-0-9"]': "this is a list of matrices: give one, or use batch",
    r"\A([,;])\1[^,;\n].*+\n\1\1[^,;\n].*+\n++[^,;\n]": (
        "the table has several levels of labels: keep one for the rows and one for the columns"
    ),
}
_NAMED_LINES = rf"\s*+(?:{_NAME}(?:[ \t,]++{_NAME})++(?:[ \t,]++[0-9.]++)?(?:\s++|\Z)){{2,}}+\Z"
_NUMBERED_LINES = r"\s*+[0-9]++:(?: ++[0-9]++)++\n"


def explained(source: Source, error: InputError) -> InputError:
    head = source.text[:HEAD]
    for sign, cause in _CAUSES.items():
        if re.search(sign, head):
            return source.error(None, cause)
    if re.search(r"'[0-9]{4}-[0-9-]{5} 00:00:00' is not a number", str(error)):
        return InputError(f"{error}; Excel makes a date of 1/2, unless it is typed as =1/2")
    is_list = re.match(_NAMED_LINES, head) or re.match(_NUMBERED_LINES, head)
    if (
        is_list
        and not COLUMNS.fullmatch(head.partition("\n")[0])
        and "is not a number" in str(error)
    ):
        return InputError(f"{error}; for a graph, give --from edgelist or --from adjlist")
    return error
