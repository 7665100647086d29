"""Gates as Qualtran's bloqs."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from qualtran import (
    Bloq,
    BloqBuilder,
    CBit,
    CtrlSpec,
    QBit,
    Register,
    Side,
    Signature,
    Soquet,
    SoquetT,
)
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
    _add_steps(builder, list(_steps(circuit.gates)), wires)


def _steps(gates: Sequence[Gate]) -> Iterator["Gate | _FeedForward"]:
    """The gates, with each run from a measurement to the last use of an outcome as one step."""
    last_use = {gate.bit: place for place, gate in enumerate(gates) if gate.bit is not None}
    run: list[Gate] = []
    end = -1
    for place, gate in enumerate(gates):
        if gate.bit is not None:
            end = max(end, last_use[gate.bit])
        if place > end:
            yield gate
            continue
        run.append(gate)
        if place == end:
            yield _FeedForward(tuple(run))
            run = []


def _add_steps(
    builder: BloqBuilder, steps: Sequence["Gate | _FeedForward"], wires: dict[int, Soquet]
) -> None:
    def take(qubits: Sequence[int]) -> list[Soquet]:
        return [wires.pop(at) if at in wires else builder.allocate(dtype=QBit()) for at in qubits]

    kept = set(wires)
    bits: dict[int | None, Soquet] = {}
    for gate in steps:
        if isinstance(gate, _FeedForward):
            results = builder.add(gate, q=np.array(take(gate.qubits)))
            wires.update(zip(gate.qubits, results, strict=True))
            continue
        name, qubits, bit = gate
        if name == "and" and qubits[-1] in wires:
            builder.free(wires.pop(qubits[-1]))
        operands = take(qubits[:-1] if name == "and" else qubits)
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


def count_bloqs(gates: Sequence[Gate]) -> dict[Bloq, int]:
    """How often the gates call each bloq."""
    callees: Counter[Bloq] = Counter()
    for gate, count in Counter(gates).items():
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
class _FeedForward(Bloq):
    """Measurements, and the gates up to the last that their outcomes steer.

    It keeps the classical wires inside, as Qualtran's adjoint of `And` does, because Qualtran's
    checks of a decomposition refuse every such wire.
    """

    gates: tuple[Gate, ...]

    def __str__(self) -> str:
        return "FeedForward"

    @cached_property
    def qubits(self) -> list[int]:
        """The circuit's qubit for each item of the register `q`."""
        return sorted({qubit for gate in self.gates for qubit in gate.qubits})

    @cached_property
    def signature(self) -> Signature:
        return Signature([Register("q", QBit(), shape=(len(self.qubits),))])

    def build_composite_bloq(self, bb: BloqBuilder, q: SoquetT) -> dict[str, SoquetT]:
        wires = dict(zip(self.qubits, q, strict=True))
        _add_steps(bb, self.gates, wires)
        return {"q": np.array([wires[qubit] for qubit in self.qubits])}

    def build_call_graph(self, ssa: object) -> dict[Bloq, int]:
        return count_bloqs(self.gates)


@dataclass(frozen=True)
class _Conditioned(Bloq):
    """A gate under a classical bit.

    Qualtran's own form of it cannot be counted. So this only borrows that form's tensors, and does
    not decompose into it, which keeps a flattened bloq countable.
    """

    gate: Bloq

    def __str__(self) -> str:
        return f"If[{self.gate}]"

    @cached_property
    def signature(self) -> Signature:
        return Signature([Register("ctrl", CBit()), *self.gate.signature])

    @cached_property
    def _controlled(self) -> Bloq:
        return self.gate.controlled(CtrlSpec(qdtypes=CBit()))

    def my_tensors(self, incoming: dict[str, object], outgoing: dict[str, object]) -> list[object]:
        return list(self._controlled.my_tensors(incoming, outgoing))

    def on_classical_vals(self, **values: object) -> object:
        return self._controlled.on_classical_vals(**values)

    def basis_state_phase(self, **values: object) -> object:
        return self._controlled.basis_state_phase(**values)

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
