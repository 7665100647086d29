"""Qualtran's table lookups, with the truth table as their data. Both measure."""

import random
from collections.abc import Iterator
from typing import Any

import xmdd
from benchmarks.comparison.results import Result, checked
from benchmarks.functions import Function

_ROWS_CHECKED = 16


def qrom(function: Function) -> Result:
    """Unary iteration. Its X, CNOT and AND gates are verified, lowered and counted as ours are."""
    import cirq

    inputs, output = cirq.LineQubit.range(function.n), cirq.LineQubit(function.n)
    context = cirq.DecompositionContext(cirq.SimpleQubitManager())
    # Qualtran puts the most significant bit first.
    tree = lookup("QROM", function).decompose_from_registers(
        context=context, selection=_array(inputs[::-1]), target0_=_array([output])
    )
    numbers = {qubit: qubit.x for qubit in (*inputs, output)}
    gates: list[xmdd.Gate] = []
    for operation in cirq.flatten_to_ops(tree):
        qubits = tuple(numbers.setdefault(qubit, len(numbers)) for qubit in operation.qubits)
        gates += _translated(operation.gate, qubits)
    ancillas = len(numbers) - function.n - 1
    return checked(xmdd.Oracle(function.model(), "bit", tuple(gates), ancillas, "qrom", "t"))


def qroam_clean(function: Function) -> Result:
    """Load into an ancilla, copy, and apply the adjoint, each at its best block size.

    The adjoint has no circuit, so both are priced by Qualtran's formulas, at 4 T a Toffoli, and
    there is no CX count. The ancillas are those of the load alone. The load's parts are run
    classically on some rows; the adjoint cannot be checked.
    """
    from qualtran.resource_counting import QubitCount, get_cost_value

    blocks = range(function.n)
    loads = [lookup("QROAMClean", function, log_block_sizes=(k,)) for k in blocks]
    load = min(loads, key=t_count)
    adjoint_t = min(t_count(load.adjoint().with_log_block_sizes((k,))) for k in blocks)
    parts, values = load.decompose_bloq(), function.values()
    for k in random.Random(0).sample(range(len(values)), min(len(values), _ROWS_CHECKED)):
        if tuple(parts.call_classically(selection=k)[:2]) != (k, values[k]):
            return Result(fault=f"the load is wrong on row {k}")
    ancillas = int(get_cost_value(load, QubitCount())) - function.n
    return Result(t_count(load) + adjoint_t, None, ancillas)


def lookup(name: str, function: Function, **options: Any) -> Any:
    from qualtran.bloqs import data_loading

    data = _array(function.values())
    return getattr(data_loading, name).build_from_data(data, target_bitsizes=(1,), **options)


def t_count(bloq: Any) -> int:
    """By Qualtran's own count."""
    from qualtran.resource_counting import QECGatesCost, get_cost_value

    return int(get_cost_value(bloq, QECGatesCost()).total_t_count())


def _array(items: list[Any]) -> Any:
    import numpy as np

    return np.array(items)


def _translated(gate: Any, qubits: tuple[int, ...]) -> Iterator[xmdd.Gate]:
    from qualtran.bloqs.arithmetic import XorK
    from qualtran.bloqs.basic_gates import CNOT, XGate
    from qualtran.bloqs.mcmt import And
    from qualtran.cirq_interop import cirq_gate_to_bloq

    bloq = cirq_gate_to_bloq(gate)
    flip = xmdd.Gate("x" if len(qubits) == 1 else "cx", qubits)
    inner = getattr(bloq, "subbloq", bloq)
    if isinstance(bloq, And):
        values = (bloq.cv1, bloq.cv2)
        negations = [xmdd.Gate("x", (qubits[i],)) for i in (0, 1) if not values[i]]
        yield from (*negations, xmdd.Gate("unand" if bloq.uncompute else "and", qubits), *negations)
    elif isinstance(inner, XorK):
        yield from [flip] * int(inner.k)
    elif isinstance(bloq, XGate | CNOT):
        yield flip
    else:
        raise TypeError(f"QROM holds {bloq}, which this benchmark cannot translate")
