"""What xmdd's plugin gains over Qiskit's default, in the same call of `transpile`.

Counts are means over random functions, at optimisation level 3. Every circuit is checked.
"""

from collections.abc import Sequence
from functools import partial
from statistics import fmean
from typing import Any

from benchmarks.cases.case import sample
from benchmarks.harness.tables import Report, Table, cells
from benchmarks.harness.timing import timed
from benchmarks.peers import QISKIT
from benchmarks.peers.expressions import nested, values_of
from benchmarks.peers.qiskit_oracles import count, oracle_gate, transpiled
from benchmarks.suites.comparison.statistics import mean


def _costs(n: int, samples: int, spares: int, **options: Any) -> list[str]:
    """T / CX, and CPU seconds for each function. With no spare qubit there is no T count."""
    seconds, attempts = [], []
    for case in sample(n, samples):
        values = values_of(**case.data)
        spent, circuit = timed(
            partial(transpiled, oracle_gate(nested(values), n), spares, **options)
        )
        seconds.append(spent)
        attempts.append(count(values, circuit))
        if attempts[-1].ancillas is None:
            raise SystemExit(f"{case.name} with {spares} spares, {options}: {attempts[-1].check}")
    t = mean(attempts, "t") if spares else None
    return [cells(t, mean(attempts, "cx")), f"{fmean(seconds):.2f}"]


def report(inputs: Sequence[int] = (4, 6, 8), samples: int = 5) -> Report:
    if not QISKIT.version():
        raise SystemExit(QISKIT.missing)
    from qiskit.transpiler.passes import HLSConfig

    plugin = HLSConfig(**{"Bit-flip Oracle": ["xmdd"]})
    columns = ["n", "Spare qubits", "Default, T / CX", "Seconds", "Plugin, T / CX", "Seconds"]
    rows = (
        [n, spares, *_costs(n, samples, spares), *_costs(n, samples, spares, hls_config=plugin)]
        for n in inputs
        for spares in (0, 1, n)
    )
    yield Table("The Qiskit plugin", columns, rows, words=0)
