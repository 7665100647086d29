"""The oracle as a Qualtran bloq."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from qualtran import Bloq, BloqBuilder, CBit, CtrlSpec, QBit, Register, Side, Signature
from qualtran.bloqs import basic_gates

from xmdd.circuit.gates import Circuit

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
}


@dataclass(frozen=True, repr=False)
class OracleBloq(Bloq):
    """An oracle on the registers `inputs` and `outputs`. It allocates and frees its ancillas.

    >>> from xmdd.circuit.gates import Gate
    >>> bloq = OracleBloq(Circuit((Gate("cx", (0, 1)),), ("a",), ("f",), 0), lambda k: k)
    >>> [register.name for register in bloq.signature]
    ['inputs', 'outputs']
    """

    circuit: Circuit
    evaluate: Callable[[int], int] = field(compare=False)
    """The function, from the inputs' bits to the outputs' bits, for classical simulation."""

    def __repr__(self) -> str:
        return f"<OracleBloq on {self.circuit.qubits} qubits>"

    def __str__(self) -> str:
        return "Oracle"

    def __hash__(self) -> int:
        # Qualtran hashes bloqs often, and the whole gate list is too long for that.
        return hash((self.circuit.inputs, len(self.circuit.gates)))

    @cached_property
    def signature(self) -> Signature:
        sizes = {"inputs": len(self.circuit.inputs), "outputs": len(self.circuit.outputs)}
        return Signature(
            [Register(name, QBit(), shape=(size,)) for name, size in sizes.items() if size]
        )

    def adjoint(self) -> "OracleBloq":
        """With its ancillas out of sight, an oracle is its own inverse."""
        return self

    def build_composite_bloq(self, bb: BloqBuilder, **registers: Any) -> dict[str, Any]:
        wires = [wire for register in self.signature for wire in registers[register.name]]
        wires += [bb.allocate(dtype=QBit()) for _ in range(self.circuit.ancillas)]
        bits = {}
        for name, qubits, bit in self.circuit.gates:
            operands = [wires[qubit] for qubit in qubits]
            if name == "measure":
                bits[bit], *operands = bb.add_t(_Measure(), q=operands[0])
            elif bit is None:
                operands = _add(bb, _BLOQS[name], operands)
            else:
                bits[bit], *operands = _add(bb, _Conditioned(_BLOQS[name]), [bits[bit], *operands])
            for qubit, wire in zip(qubits, operands, strict=True):
                wires[qubit] = wire
        for outcome in bits.values():
            bb.add(basic_gates.Discard(), c=outcome)
        for _ in range(self.circuit.ancillas):
            bb.free(wires.pop())
        remaining = iter(wires)
        return {
            register.name: np.array([next(remaining) for _ in register.all_idxs()])
            for register in self.signature
        }

    def build_call_graph(self, ssa: object) -> dict[Bloq, int]:
        callees: Counter[Bloq] = Counter()
        for (name, _, bit), count in Counter(self.circuit.gates).items():
            if name == "measure":
                callees[_Measure()] += count
            else:
                callees[_BLOQS[name] if bit is None else _Conditioned(_BLOQS[name])] += count
        return dict(callees)

    def on_classical_vals(self, **values: Any) -> dict[str, Any]:
        if not self.circuit.outputs:
            return values
        result = self._result(values)
        flips = [result >> output & 1 for output in range(len(self.circuit.outputs))]
        return {**values, "outputs": values["outputs"] ^ np.array(flips, dtype=np.uint8)}

    def basis_state_phase(self, **values: Any) -> int | None:
        return None if self.circuit.outputs else (-1) ** self._result(values).bit_count()

    def _result(self, values: dict[str, Any]) -> int:
        return self.evaluate(sum(int(bit) << i for i, bit in enumerate(values.get("inputs", ()))))


@dataclass(frozen=True)
class _Conditioned(Bloq):
    """A gate under a classical bit. Qualtran's own form of it cannot be counted."""

    gate: Bloq

    def __str__(self) -> str:
        return f"If[{self.gate}]"

    @cached_property
    def signature(self) -> Signature:
        return Signature([Register("ctrl", CBit()), *self.gate.signature])

    def build_composite_bloq(self, bb: BloqBuilder, **wires: Any) -> Any:
        return bb.add_d(self.gate.controlled(CtrlSpec(qdtypes=CBit())), **wires)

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

    def build_composite_bloq(self, bb: BloqBuilder, q: Any) -> dict[str, Any]:
        outcome = bb.add(basic_gates.MeasureZ(), q=q)
        outcome, q = _add(bb, _Conditioned(_BLOQS["x"]), [outcome, bb.allocate(dtype=QBit())])
        return {"c": outcome, "q": q}

    def build_call_graph(self, ssa: object) -> dict[Bloq, int]:
        return {basic_gates.MeasureZ(): 1}


def _add(builder: BloqBuilder, bloq: Bloq, operands: list[Any]) -> list[Any]:
    names = [register.name for register in bloq.signature]
    return list(builder.add_t(bloq, **dict(zip(names, operands, strict=True))))
