"""Print what `optimize()` gains on random functions, with one ancilla.

    python -m benchmarks.optimizer [--inputs N ...] [--samples N]

Counts are means, seconds are CPU time for each circuit, and every optimised circuit is verified.
"""

import sys
from collections.abc import Sequence
from statistics import fmean

import xmdd
from benchmarks.functions import sample
from benchmarks.markdown import cells, header, row
from benchmarks.options import parser_for, positive
from benchmarks.timing import timed


def gains(oracles: list[xmdd.Oracle]) -> list[object]:
    """T / CX before and after, and the seconds."""
    seconds, optimized = timed(lambda: [oracle.optimize() for oracle in oracles])
    for oracle in optimized:
        oracle.verify()
    counts = (
        cells(fmean(oracle.cost.t for oracle in each), fmean(oracle.cost.cx for oracle in each))
        for each in (oracles, optimized)
    )
    return [*counts, f"{seconds / len(oracles):.2f}"]


def main(argv: Sequence[str] | None = None) -> int:
    parser = parser_for(__doc__)
    parser.add_argument("--inputs", type=positive, nargs="+", default=[4, 6, 8], metavar="N")
    parser.add_argument("--samples", type=positive, default=5, help="functions of each size")
    arguments = parser.parse_args(argv)
    try:
        # This loads PyZX off the clock.
        xmdd.synthesize(xmdd.from_expression("a & b")).optimize()
    except xmdd.MissingExtraError as error:
        raise SystemExit(str(error)) from None
    print(header(["Strategy", "n", "T / CX", "Optimised", "Seconds"]))
    for strategy in ("paper", "auto"):
        for n in arguments.inputs:
            models = [function.model() for function in sample(n, arguments.samples)]
            oracles = [xmdd.synthesize(model, ancillas=1, strategy=strategy) for model in models]
            print(row([f"`{strategy}`", n, *gains(oracles)]), flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
