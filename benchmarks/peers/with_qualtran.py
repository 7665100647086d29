"""Qualtran's bloqs. Several have no circuit, so most are priced by its formulas, at 4 T an AND."""

import random
from collections.abc import Iterator, Sequence
from typing import Any

import cirq
import numpy as np
from qualtran import QUInt
from qualtran.bloqs import arithmetic
from qualtran.bloqs.basic_gates import CNOT, XGate
from qualtran.bloqs.data_loading import QROM, QROAMClean
from qualtran.bloqs.mcmt import And, MultiAnd
from qualtran.cirq_interop import cirq_gate_to_bloq
from qualtran.resource_counting import QECGatesCost, QubitCount, get_cost_value

from benchmarks.peers import Attempt, PlainGate
from benchmarks.peers.circuits import placed
from benchmarks.peers.expressions import values_of

_ROWS_CHECKED = 16


def factoring(bits: int, number: int) -> Iterator[Attempt]:
    test = arithmetic.EqualsAConstant(2 * bits, number)
    yield _priced([arithmetic.Product(bits, bits)], test, held=2 * bits)


def sum_below(bits: int) -> Iterator[Attempt]:
    test = arithmetic.comparison.LinearDepthGreaterThan(bits + 1, signed=False)
    yield _priced([arithmetic.OutOfPlaceAdder(bits)], test, held=bits + 2)


def subset_sum(weights: list[int], goal: int) -> Iterator[Attempt]:
    """Each weight is loaded by CX gates, and added to a total that grows as it must."""
    sizes = [sum(sorted(weights)[:end]).bit_length() for end in range(2, len(weights) + 1)]
    adders = [arithmetic.Add(QUInt(size)) for size in sizes]
    yield _priced(adders, arithmetic.EqualsAConstant(sizes[-1], goal), held=2 * sizes[-1])


def colouring(nodes: int, edges: list[Any], banned: list[Any]) -> Iterator[Attempt]:
    tests = len(edges) + len(banned)
    yield _priced([*[And()] * tests, MultiAnd((1,) * tests)], None, held=2 * tests - 1)


def cnf(variables: int, clauses: list[list[int]]) -> Iterator[Attempt]:
    ands = sum(map(len, clauses)) - 1
    yield _priced([And()] * ands, None, held=ands)


def key_search(plain: list[int], rounds: int, cipher: list[int]) -> Iterator[Attempt]:
    """The first round adds two constants."""
    test = arithmetic.EqualsAConstant(16, cipher[0] | cipher[1] << 8)
    yield _priced([arithmetic.Add(QUInt(8))] * (rounds - 1), test, held=16)


def table(rows: list[int], bits: int) -> Iterator[Attempt]:
    data, inputs = np.array(rows), len(rows).bit_length() - 1
    yield _priced([], QROM.build_from_data(data, target_bitsizes=(bits,)), held=0)
    for block in range(1, inputs):
        load = QROAMClean.build_from_data(data, target_bitsizes=(bits,), log_block_sizes=(block,))
        undo = min(_t(load.adjoint().with_log_block_sizes((each,))) for each in range(inputs))
        yield Attempt(int(get_cost_value(load, QubitCount())) - inputs, t=_t(load) + undo)


def function(n: int, table: int, blocks: bool) -> Iterator[Attempt]:
    """The truth table as the data of `QROM` or, with `blocks`, of `QROAMClean`."""
    yield (_qroam_clean if blocks else _qrom)(n, values_of(n, table))


def _qrom(n: int, values: list[int]) -> Attempt:
    """Unary iteration, as its X, CNOT and AND gates."""
    ports = cirq.LineQubit.range(n + 1)
    context = cirq.DecompositionContext(cirq.SimpleQubitManager())
    # Qualtran puts the most significant bit first.
    tree = QROM.build_from_data(np.array(values), target_bitsizes=(1,)).decompose_from_registers(
        context=context, selection=np.array(ports[:n][::-1]), target0_=np.array(ports[n:])
    )
    return placed([gate for each in cirq.flatten_to_ops(tree) for gate in _plain(each)], ports)


def _qroam_clean(n: int, values: list[int]) -> Attempt:
    """Load into an ancilla, copy, and apply the adjoint, each at its best block size.

    The ancillas are those of the load alone. The load's parts are run classically on some rows.
    The adjoint has no circuit, and cannot be checked.
    """
    loads = [
        QROAMClean.build_from_data(np.array(values), target_bitsizes=(1,), log_block_sizes=(k,))
        for k in range(n)
    ]
    load = min(loads, key=_t)
    undo = min(_t(load.adjoint().with_log_block_sizes((k,))) for k in range(n))
    parts = load.decompose_bloq()
    for k in random.Random(0).sample(range(len(values)), min(len(values), _ROWS_CHECKED)):
        if tuple(parts.call_classically(selection=k)[:2]) != (k, values[k]):
            return Attempt(None, check=f"wrong: the load fails on row {k}")
    return Attempt(int(get_cost_value(load, QubitCount())) - n, t=_t(load) + undo)


def _plain(operation: Any) -> list[PlainGate]:
    bloq, qubits = cirq_gate_to_bloq(operation.gate), list(operation.qubits)
    flip = ("x" if len(qubits) == 1 else "cx", qubits, None)
    inner = getattr(bloq, "subbloq", bloq)
    if isinstance(bloq, And):
        negations = [("x", [qubits[i]], None) for i in (0, 1) if not (bloq.cv1, bloq.cv2)[i]]
        return [*negations, ("unand" if bloq.uncompute else "and", qubits, None), *negations]
    if isinstance(inner, arithmetic.XorK):
        return [flip] * int(inner.k)
    if isinstance(bloq, XGate | CNOT):
        return [flip]
    raise TypeError(f"QROM holds {bloq}, which this benchmark cannot translate")


def _priced(computed: Sequence[Any], middle: Any, held: int) -> Attempt:
    """Some bloqs, one more, and the first ones undone, beside `held` qubits of results."""
    bloqs = [*computed, *(bloq.adjoint() for bloq in computed), *filter(None, [middle])]
    scratch = max(get_cost_value(b, QubitCount()) - b.signature.n_qubits() for b in set(bloqs))
    return Attempt(held + int(scratch), t=sum(map(_t, bloqs)))


def _t(bloq: Any) -> int:
    return int(get_cost_value(bloq, QECGatesCost()).total_t_count(ts_per_cswap=4))
