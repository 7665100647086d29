"""Print what xmdd's plugin gains over Qiskit's default, in the same call of `transpile`.

    python -m benchmarks.plugin [--inputs N ...] [--samples N]

Counts are means over random functions, at optimisation level 3. Every circuit is checked.
"""

import sys
from collections.abc import Sequence
from functools import partial
from statistics import fmean
from typing import Any

from benchmarks.comparison.peers import QISKIT
from benchmarks.comparison.peers.qiskit import CLIFFORD_T, ROTATIONS, count, oracle_gate, transpiled
from benchmarks.comparison.statistics import mean
from benchmarks.expressions import nested
from benchmarks.functions import Function, sample
from benchmarks.markdown import cells, header, row
from benchmarks.options import parser_for, positive
from benchmarks.timing import timed


def costs(functions: list[Function], spares: int, **options: Any) -> list[str]:
    """T / CX, and CPU seconds for each function. With no spare qubit there is no T count."""
    basis = CLIFFORD_T if spares else ROTATIONS
    seconds, results = [], []
    for function in functions:
        gate = oracle_gate(nested(function), function.n)
        spent, circuit = timed(partial(transpiled, gate, spares, basis, **options))
        seconds.append(spent)
        results.append(count(function, circuit))
        if results[-1].fault:
            raise SystemExit(f"{function} with {spares} spares, {options}: {results[-1].fault}")
    t = mean(results, "t") if spares else None
    return [cells(t, mean(results, "cx")), f"{fmean(seconds):.2f}"]


def main(argv: Sequence[str] | None = None) -> int:
    parser = parser_for(__doc__)
    parser.add_argument("--inputs", type=positive, nargs="+", default=[4, 6, 8], metavar="N")
    parser.add_argument("--samples", type=positive, default=5, help="functions of each size")
    arguments = parser.parse_args(argv)
    if not QISKIT.version():
        raise SystemExit(f"Qiskit is missing: {QISKIT.install}")
    from qiskit.transpiler.passes import HLSConfig

    config = HLSConfig(**{"Bit-flip Oracle": ["xmdd"]})
    titles = ["n", "Spare qubits", "Default, T / CX", "Seconds", "Plugin, T / CX", "Seconds"]
    print(header(titles, words=0))
    for n in arguments.inputs:
        functions = sample(n, arguments.samples)
        for spares in (0, 1, n):
            both = *costs(functions, spares), *costs(functions, spares, hls_config=config)
            print(row([n, spares, *both]), flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
