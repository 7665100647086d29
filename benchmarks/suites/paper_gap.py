"""Why our counts differ from the paper's, which does not state its MCX decomposition.

The circuits of `strategy="paper"` are counted after and before cancellation, and their MCX gates
are priced by formula in two other ways. Qiskit's MCX gates, which the paper counted too, are priced
as ours are: the paper's figure over that one shows what its decomposition cost.
"""

from collections.abc import Sequence
from statistics import fmean
from typing import Any
from unittest.mock import patch

import xmdd
from benchmarks.cases.case import Case, sample
from benchmarks.harness.tables import Report, Table
from benchmarks.peers import QISKIT
from benchmarks.peers.expressions import nested, values_of
from benchmarks.peers.qiskit_oracles import oracle_gate
from benchmarks.suites.comparison.published import MEANS
from benchmarks.suites.comparison.trials import PAPER_OPTIONS
from xmdd.circuit.emitter import Emitter
from xmdd.circuit.gadgets.multi_control import mcx, mcz
from xmdd.circuit.passes.lowering import lower
from xmdd.synthesis import paper

_TOFFOLI_T = 7


def with_clean_ancilla(controls: int) -> int:
    return 0 if controls < 2 else 8 * controls - 9


def with_borrowed_qubit(controls: int) -> int:
    return 0 if controls < 2 else max(_TOFFOLI_T, 16 * controls - 26)


def traced(function: Case) -> tuple[xmdd.Oracle, list[int]]:
    """The paper's oracle, and the number of controls of each MCX that went into it."""
    with (
        patch.object(paper, "mcx", wraps=mcx) as flips,
        patch.object(paper, "mcz", wraps=mcz) as phases,
    ):
        oracle = xmdd.synthesize(function.model(), **PAPER_OPTIONS)

    def emitted(spy: Any) -> list[int]:
        return [len(call.args[1]) for call in spy.mock_calls if isinstance(call.args[0], Emitter)]

    return oracle, emitted(flips) + [qubits - 1 for qubits in emitted(phases)]


def our_counts(function: Case) -> list[int]:
    oracle, widths = traced(function)
    oracle.verify()
    uncancelled = sum(gate.name in ("t", "tdg") for gate in lower(oracle.gates))
    prices = (sum(map(price, widths)) for price in (with_clean_ancilla, with_borrowed_qubit))
    return [oracle.cost.t, uncancelled, *prices]


def qiskit_price(function: Case) -> int:
    gates = oracle_gate(nested(values_of(**function.data)), function.data["n"]).definition.data
    return sum(with_clean_ancilla(len(gate.qubits) - 1) for gate in gates)


def _row(n: int, samples: int) -> list[object]:
    functions, quoted_qiskit = sample(n, samples), MEANS["Qiskit", "t"].get(n)
    ours = map(fmean, zip(*map(our_counts, functions), strict=True))
    theirs = fmean(map(qiskit_price, functions)) if quoted_qiskit and QISKIT.version() else None
    return [n, *ours, MEANS["XMDD", "t"].get(n), theirs, quoted_qiskit]


def report(inputs: Sequence[int] = range(2, 11), samples: int = 50) -> Report:
    columns = ["n", "`paper`", "Not cancelled", "At 8k-9", "At 16k-26", "Quoted"]
    columns += ["Qiskit at 8k-9", "Qiskit, quoted"]
    yield Table("Mean T", columns, (_row(n, samples) for n in inputs), words=0)
    if not QISKIT.version():
        yield QISKIT.missing
