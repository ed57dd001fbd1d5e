"""Steps as Markdown and as LaTeX, which share their displayed formulas."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from jordan_fast.linalg.steps import Item, Shown, Step

from .formulas import formula_latex, with_formulas

_LINE = 70
"""About the characters of mathematics that a line of a page holds."""

_FORMULA_ROWS = 12
"""A display cannot break across pages, so a long list of formulas takes several."""

_PREAMBLE = r"""\documentclass{article}
\usepackage[margin=2.2cm]{geometry}
\usepackage{amsmath,graphicx}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5em}
\sloppy
\begin{document}"""

# A display that is wider than the line, or nearly as tall as the page, is scaled down.
_FIT = r"""\providecommand{\jordanfit}[1]{%
\sbox0{\renewcommand{\arraystretch}{1.2}$\displaystyle#1$}%
\ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi
\ifdim\dimexpr\ht0+\dp0>0.85\textheight\sbox0{\resizebox*{!}{0.85\textheight}{\usebox0}}\fi
\[\usebox0\]}"""


def as_markdown(title: str, steps: Sequence[Step]) -> str:
    blocks = [f"# {title}"]
    for number, step in enumerate(steps, 1):
        blocks.append(f"## {number}. {with_formulas(step.title, False)}")
        for item in step.items:
            if item.kind == "text":
                blocks.append(with_formulas(item.content, False))
            blocks += (f"$$\n{display}\n$$" for display in _displays(item))
    return "\n\n".join(blocks) + "\n"


def as_latex(title: str, steps: Sequence[Step], standalone: bool) -> str:
    blocks = [_FIT, rf"\section*{{{with_formulas(title, True)}}}"]
    for number, step in enumerate(steps, 1):
        blocks.append(rf"\subsection*{{{number}. {with_formulas(step.title, True)}}}")
        for item in step.items:
            if item.kind == "text":
                blocks.append(with_formulas(item.content, True))
            blocks[-1] += "".join(f"\n\\jordanfit{{{display}}}" for display in _displays(item))
    return "\n\n".join([_PREAMBLE, *blocks, r"\end{document}"] if standalone else blocks) + "\n"


def _displays(item: Item) -> Iterator[str]:
    if item.kind == "formulas":
        for start in range(0, len(item.content), _FORMULA_ROWS):
            formulas = item.content[start : start + _FORMULA_ROWS]
            yield _array("l", [formula_latex(formula) + r" \\" for formula in formulas])
    elif item.kind == "diagram":
        yield _diagram(item.content)
    elif item.kind == "matrices":
        line: list[str] = []
        used = 0
        for matrix in item.content:
            columns = zip(*matrix.rows, strict=True)
            width = len(matrix.name) + 8 + sum(max(map(len, column)) + 2 for column in columns)
            if line and used + width > _LINE:
                yield r" \qquad ".join(line)
                line, used = [], 0
            line.append(_matrix(matrix))
            used += width
        yield r" \qquad ".join(line)


def _array(columns: str, lines: list[str]) -> str:
    body = "\n".join("{}" * line.startswith("[") + line for line in lines).removesuffix(r" \\")
    return f"\\begin{{array}}{{{columns}}}\n{body}\n\\end{{array}}"


def _matrix(matrix: Shown) -> str:
    lines = [
        " & ".join(map(formula_latex, row)) + r" \\" + r" \hline" * (number in matrix.rules)
        for number, row in enumerate(matrix.rows, 1)
    ]
    array = _array("r" * max(1, len(matrix.rows[0]) if matrix.rows else 0), lines)
    name = f"{formula_latex(matrix.name)} = " if matrix.name else ""
    return rf"{name}\left({array}\right)"


def _diagram(rows: Sequence[Sequence[str]]) -> str:
    """Boxes of one size: each has an invisible copy of the longest name above its own."""
    longest = formula_latex(max((box for row in rows for box in row), key=len, default="") or "v")

    def boxed(name: str) -> str:
        lines = [rf"\hphantom{{{longest}}} \\[-3ex]", formula_latex(name) + r"\vphantom{A^1_1}"]
        return rf"\boxed{{{_array('c', lines)}}}"

    return _array("l", [r"\,".join(map(boxed, row)) + r" \\[1.2ex]" for row in rows])
