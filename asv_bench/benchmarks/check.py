"""Fit the growth of each cost, and exit with status 1 if one breaks the paper's bound."""

import argparse
import sys
from dataclasses import replace

from .support.growth import BOUNDS, TOLERANCE


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--costs", nargs="+", choices=BOUNDS, default=list(BOUNDS))
    parser.add_argument("--smallest", type=int, metavar="N", help="fit over multiples of this n")
    parser.add_argument(
        "--worse",
        action="store_true",
        help="repeat the work in proportion to n, to show that the check can fail",
    )
    options = parser.parse_args()
    broken = 0
    for name in options.costs:
        bound = replace(BOUNDS[name], smallest=options.smallest or BOUNDS[name].smallest)
        for matrix in bound.matrices:
            exponent = bound.fit(matrix, options.worse)
            verdict = "holds" if bound.allows(exponent) else "BROKEN"
            broken += not bound.allows(exponent)
            print(f"{name:<16}{matrix:<12} fit {exponent:5.2f}  {bound!s:<9} {verdict}", flush=True)
    print(f"{broken} fits exceed their bound by more than {TOLERANCE}")
    return 1 if broken else 0


if __name__ == "__main__":
    sys.exit(main())
