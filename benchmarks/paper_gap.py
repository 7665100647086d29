"""Measure why our counts differ from the paper's, which does not state its MCX decomposition.

    python -m benchmarks.paper_gap [--samples N]

The circuits of `strategy="paper"` are counted after and before cancellation, and their MCX gates
are priced by formula in two other ways. Qiskit's MCX gates, which the paper counted too, are priced
as ours are: the paper's figure over that one shows what its decomposition cost.
"""

import sys
from collections.abc import Sequence
from statistics import fmean
from typing import Any
from unittest.mock import patch

import xmdd
from benchmarks.comparison.experiments import PAPER_OPTIONS
from benchmarks.comparison.peers import QISKIT
from benchmarks.comparison.peers.qiskit import oracle_gate
from benchmarks.comparison.published import MEANS
from benchmarks.expressions import nested
from benchmarks.functions import Function, sample
from benchmarks.markdown import header, row
from benchmarks.options import parser_for, positive
from xmdd.circuit.emitter import Emitter
from xmdd.circuit.gadgets.multi_control import mcx, mcz
from xmdd.circuit.passes.lowering import lower
from xmdd.synthesis import paper

_TOFFOLI_T = 7


def with_clean_ancilla(controls: int) -> int:
    return 0 if controls < 2 else 8 * controls - 9


def with_borrowed_qubit(controls: int) -> int:
    return 0 if controls < 2 else max(_TOFFOLI_T, 16 * controls - 26)


def traced(function: Function) -> tuple[xmdd.Oracle, list[int]]:
    """The paper's oracle, and the number of controls of each MCX that went into it."""
    with (
        patch.object(paper, "mcx", wraps=mcx) as flips,
        patch.object(paper, "mcz", wraps=mcz) as phases,
    ):
        oracle = xmdd.synthesize(function.model(), **PAPER_OPTIONS)

    def emitted(spy: Any) -> list[int]:
        return [len(call.args[1]) for call in spy.mock_calls if isinstance(call.args[0], Emitter)]

    return oracle, emitted(flips) + [qubits - 1 for qubits in emitted(phases)]


def our_counts(function: Function) -> list[int]:
    oracle, widths = traced(function)
    oracle.verify()
    uncancelled = sum(gate.name in ("t", "tdg") for gate in lower(oracle.gates))
    prices = (sum(map(price, widths)) for price in (with_clean_ancilla, with_borrowed_qubit))
    return [oracle.cost.t, uncancelled, *prices]


def qiskit_price(function: Function) -> int:
    gates = oracle_gate(nested(function), function.n).definition.data
    return sum(with_clean_ancilla(len(gate.qubits) - 1) for gate in gates)


def main(argv: Sequence[str] | None = None) -> int:
    parser = parser_for(__doc__)
    parser.add_argument("--samples", type=positive, default=50, help="functions of each size")
    samples = parser.parse_args(argv).samples
    titles = ["n", "`paper`", "Not cancelled", "At 8k-9", "At 16k-26", "Quoted"]
    print(header([*titles, "Qiskit at 8k-9", "Qiskit, quoted"], words=0))
    has_qiskit = QISKIT.version()
    for n, quoted in MEANS["XMDD", "t"].items():
        functions, quoted_qiskit = sample(n, samples), MEANS["Qiskit", "t"].get(n)
        ours = map(fmean, zip(*map(our_counts, functions), strict=True))
        theirs = fmean(map(qiskit_price, functions)) if has_qiskit and quoted_qiskit else None
        print(row([n, *ours, quoted, theirs, quoted_qiskit]), flush=True)
    if not has_qiskit:
        print(f"Qiskit is missing: {QISKIT.install}", file=sys.stderr)
    return 0


if __name__ == "__main__":
    sys.exit(main())
