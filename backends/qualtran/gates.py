"""Gates as Qualtran's bloqs."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from qualtran import Bloq, BloqBuilder, CBit, CtrlSpec, QBit, Register, Side, Signature, Soquet
from qualtran.bloqs import basic_gates
from qualtran.bloqs.mcmt import And

from xmdd.circuit.gates import Circuit, Gate

_BLOQS = {
    "x": basic_gates.XGate(),
    "z": basic_gates.ZGate(),
    "h": basic_gates.Hadamard(),
    "s": basic_gates.SGate(),
    "sdg": basic_gates.SGate(is_adjoint=True),
    "t": basic_gates.TGate(),
    "tdg": basic_gates.TGate(is_adjoint=True),
    "cx": basic_gates.CNOT(),
    "cz": basic_gates.CZ(),
    "ccx": basic_gates.Toffoli(),
    "and": And(),
    "unand": And().adjoint(),
}


def add_gates(builder: BloqBuilder, circuit: Circuit, wires: dict[int, Soquet]) -> None:
    """Apply the circuit to the wires of its inputs and outputs, allocating ancillas as needed.

    A qubit that has no wire is |0>. `And` makes its target's wire, and its adjoint ends it.
    """
    kept = set(wires)
    bits: dict[int | None, Soquet] = {}
    for gate in circuit.gates:
        name, qubits, bit = gate
        if name == "and" and qubits[-1] in wires:
            builder.free(wires.pop(qubits[-1]))
        operands = [
            wires.pop(qubit) if qubit in wires else builder.allocate(dtype=QBit())
            for qubit in (qubits[:-1] if name == "and" else qubits)
        ]
        if len(qubits) == 3:
            target = {"target": operands[2]} if operands[2:] else {}
            controls, *results = builder.add_t(_bloq(gate), ctrl=np.array(operands[:2]), **target)
            operands = [*controls, *results]
        elif bit is None:
            operands = _add(builder, _bloq(gate), operands)
        else:
            condition = [] if name == "measure" else [bits[bit]]
            bits[bit], *operands = _add(builder, _bloq(gate), condition + operands)
        wires.update(zip(qubits, operands, strict=False))
    for outcome in bits.values():
        builder.add(basic_gates.Discard(), c=outcome)
    for qubit in sorted(wires.keys() - kept):
        builder.free(wires.pop(qubit))
    for qubit in sorted(kept - wires.keys()):
        wires[qubit] = builder.allocate(dtype=QBit())


def count_bloqs(circuit: Circuit) -> dict[Bloq, int]:
    """How often the circuit calls each bloq."""
    callees: Counter[Bloq] = Counter()
    for gate, count in Counter(circuit.gates).items():
        callees[_bloq(gate)] += count
    return dict(callees)


def _bloq(gate: Gate) -> Bloq:
    if gate.name == "measure":
        return _Measure()
    return _BLOQS[gate.name] if gate.bit is None else _Conditioned(_BLOQS[gate.name])


def _add(builder: BloqBuilder, bloq: Bloq, operands: list[Soquet]) -> list[Soquet]:
    names = [register.name for register in bloq.signature.lefts()]
    return list(builder.add_t(bloq, **dict(zip(names, operands, strict=True))))


@dataclass(frozen=True)
class _Conditioned(Bloq):
    """A gate under a classical bit. Qualtran's own form of it cannot be counted."""

    gate: Bloq

    def __str__(self) -> str:
        return f"If[{self.gate}]"

    @cached_property
    def signature(self) -> Signature:
        return Signature([Register("ctrl", CBit()), *self.gate.signature])

    def build_composite_bloq(self, bb: BloqBuilder, **wires: Soquet) -> dict[str, Soquet]:
        return dict(bb.add_d(self.gate.controlled(CtrlSpec(qdtypes=CBit())), **wires))

    def build_call_graph(self, ssa: object) -> dict[Bloq, int]:
        return {self.gate: 1}


@dataclass(frozen=True)
class _Measure(Bloq):
    """A measurement that leaves its qubit in the state that it found. Qualtran's consumes it."""

    def __str__(self) -> str:
        return "Measure"

    @cached_property
    def signature(self) -> Signature:
        return Signature([Register("c", CBit(), side=Side.RIGHT), Register("q", QBit())])

    def build_composite_bloq(self, bb: BloqBuilder, q: Soquet) -> dict[str, Soquet]:
        outcome = bb.add(basic_gates.MeasureZ(), q=q)
        outcome, q = _add(bb, _Conditioned(_BLOQS["x"]), [outcome, bb.allocate(dtype=QBit())])
        return {"c": outcome, "q": q}

    def build_call_graph(self, ssa: object) -> dict[Bloq, int]:
        return {basic_gates.MeasureZ(): 1}
