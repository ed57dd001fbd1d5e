"""Measure time against n for both methods and the peers, and draw it on logarithmic axes."""

import argparse
import math
from functools import partial
from pathlib import Path

from .support.product import whole_form
from .support.rivals import PEERS, Peer
from .support.timing import best_time_within
from .support.workloads import FAMILIES, Rows, make

SIZES = (10, 20, 50, 100, 200, 500)
CUT_OFF_SECONDS = 10.0
QUICK_SIZES = (5, 10, 20)
QUICK_CUT_OFF_SECONDS = 1.0

# The two sides of the headline should reach the largest size.
PATIENCE = {"auto": 4, "charpoly": 4}

# A marker of its own keeps each line apart for readers who cannot tell the colours apart.
STYLES = {
    "auto": ("#d55e00", "o-"),
    "faddeev": ("#e69f00", "s-"),
    "baseline": ("#0072b2", "^--"),
    "charpoly": ("#000000", "x:"),
    "sympy": ("#009e73", "D--"),
    "giac": ("#cc79a7", "v--"),
    "pari": ("#56b4e9", "P--"),
}

Curves = dict[str, dict[int, float]]
"""The seconds of each contender, by n."""


def _method(name: str) -> Peer:
    def seconds(rows: Rows, cut_off: float) -> float:
        return best_time_within(partial(whole_form, rows, name), cut_off)

    return Peer(f'jordan-fast, method="{name}"', seconds)


CONTENDERS = {name: _method(name) for name in ("auto", "faddeev")} | PEERS


def measure(family: str, sizes: tuple[int, ...], cut_off: float) -> Curves:
    """All contenders take their turn at one size before the next, so that they meet one machine."""
    curves: Curves = {name: {} for name, peer in CONTENDERS.items() if peer.is_installed()}
    running = list(curves)
    for n in sizes:
        rows = make(family, n)
        for name in list(running):
            wait = cut_off * PATIENCE.get(name, 1)
            # No contender grows more slowly than the matrix does.
            hopeless = any(time * (n / size) ** 2 > wait for size, time in curves[name].items())
            seconds = math.inf if hopeless else CONTENDERS[name].seconds(rows, wait)
            if math.isfinite(seconds):
                curves[name][n] = seconds
                print(f"{family:<11} n = {n:<4} {name:<9} {seconds:.4g} s", flush=True)
            else:
                running.remove(name)
    return curves


def draw(panels: dict[str, Curves], sizes: tuple[int, ...], path: Path) -> None:
    # asv imports every module first, so at the top this would add to each peak of memory.
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    figure = Figure(figsize=(1 + 4 * len(panels), 5), layout="constrained")
    row = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    for axes, (family, curves) in zip(row, panels.items(), strict=True):
        for name, curve in curves.items():
            colour, style = STYLES[name]
            label = CONTENDERS[name].label
            axes.plot(list(curve), list(curve.values()), style, color=colour, label=label, ms=5)
        axes.set(title=family, xlabel="n", xscale="log", yscale="log")
        axes.set_xticks(sizes, map(str, sizes))
        axes.minorticks_off()
        axes.grid(color="0.9")
    row[0].set_ylabel("seconds, on one thread")
    figure.legend(
        *row[0].get_legend_handles_labels(),
        loc="outside lower center",
        ncols=2 * len(panels),
        frameon=False,
        title="A line ends where its program is too slow, or refuses the matrix.",
    )
    # Text stays text, which keeps the file small, and a fixed salt keeps its diffs small.
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "scaling"}):
        figure.savefig(path, metadata={"Date": None})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=["generic", "split"])
    parser.add_argument("--output", type=Path, help="docs/scaling.svg, or in build/ if quick")
    parser.add_argument("--quick", action="store_true", help="tiny sizes, to try the drawing")
    options = parser.parse_args()
    sizes = QUICK_SIZES if options.quick else SIZES
    cut_off = QUICK_CUT_OFF_SECONDS if options.quick else CUT_OFF_SECONDS
    path = options.output or Path("build" if options.quick else "docs", "scaling.svg")
    path.parent.mkdir(parents=True, exist_ok=True)
    draw({family: measure(family, sizes, cut_off) for family in options.families}, sizes, path)
    print(f"wrote {path}")


if __name__ == "__main__":
    main()
