"""Writes a netlist layer by layer, so that its T-depth is its AND depth and one more.

    a    --*--*-----*--
    b    --|--*-----|--     two ANDs that read `a` run side by side on a copy of it
    |0>  --|--+-----|--
    |0>  --+-----*--+--
    c    --------*-----
    |0>  --------+-----

Each AND gets a qubit that nothing has used, so its first T gate waits for nothing. Measured away,
it takes no T gate again. Without measurement the mirror image doubles the depth.
"""

from collections import Counter, defaultdict
from itertools import compress
from typing import NamedTuple

from xmdd.circuit.builder import Builder
from xmdd.circuit.gadgets.outputs import OutputStage
from xmdd.circuit.signature import Signature
from xmdd.netlist.derivation import Derivation
from xmdd.netlist.graph import Netlist


class _PlacedAnd(NamedTuple):
    controls: list[int]
    negated: list[int]
    """For each control, 1 if it is complemented."""
    target: int


def and_depths(netlist: Netlist) -> list[int]:
    """Return, for each signal of `netlist`, the most AND nodes on a path to it."""
    depths = [0] * netlist.first_node
    for is_xor, operands in netlist.nodes:
        depths.append(max(depths[each >> 1] for each in operands) + (not is_xor))
    return depths


def layered(
    netlist: Netlist,
    signature: Signature,
    limit: int | None,
    steps: Derivation | None,
    builder: Builder,
) -> Derivation | None:
    """Write the oracle of a `netlist` whose ANDs have two operands, and return `steps`.

    Operands are copied for as long as the ancillas stay within `limit`.
    """
    with builder.cancelling(), builder.scope():
        _LayerWriter(builder, netlist, signature).write(limit)
    return steps


class _LayerWriter:
    def __init__(self, builder: Builder, netlist: Netlist, signature: Signature) -> None:
        self._builder, self._netlist = builder, netlist
        self._qubits = dict(enumerate(signature.inputs, 1))
        self._readers = Counter(each >> 1 for node in netlist.nodes for each in node.operands)
        self._readers.update(root >> 1 for root in netlist.roots)
        self._outputs = OutputStage(builder, signature)
        self._terms = self._phase_terms() if signature.is_phase else set()

    def write(self, limit: int | None) -> None:
        builder, netlist = self._builder, self._netlist
        layers: defaultdict[int, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for signal, depth in enumerate(and_depths(netlist)):
            if signal > netlist.width and signal not in self._terms:
                layers[depth][netlist.node(signal).is_xor].append(signal)
        # All nodes get their qubits first, so that none gets one that a copy has used.
        placed = [
            (list(map(self._place_and, ands)), [cx for xor in xors for cx in self._place_xor(xor)])
            for _, (ands, xors) in sorted(layers.items())
        ]
        spare = 2 * netlist.ands if limit is None else builder.pool.clean_within(limit)
        for ands, cnots in placed:
            self._side_by_side(ands, spare)
            for cnot in cnots:
                builder.compute("cx", *cnot)
        for output, root in enumerate(netlist.roots):
            self._write_output(root, 1 << output)

    def _phase_terms(self) -> set[int]:
        """Return the nodes that only the phase reads. They need no qubit."""
        terms = set()
        pending = [self._netlist.roots[0] >> 1]
        for signal in pending:
            if signal > self._netlist.width and self._readers[signal] == 1:
                terms.add(signal)
                is_xor, operands = self._netlist.node(signal)
                pending += [each >> 1 for each in operands if is_xor]
        return terms

    def _write_output(self, root: int, outputs: int) -> None:
        addends = [root >> 1]
        for signal in addends:
            if signal not in self._terms:
                self._outputs.add_parity([self._qubits[signal]] if signal else [], 0, outputs)
            elif (node := self._netlist.node(signal)).is_xor:
                addends += [each >> 1 for each in node.operands]
            else:
                controls = list(map(self._read, node.operands))
                with self._builder.scope():
                    for control, literal in zip(controls, node.operands, strict=True):
                        if literal & 1:
                            self._builder.compute("x", control)
                    self._outputs.add_product(controls, outputs)
        self._outputs.add_parity([], root & 1, outputs)

    def _read(self, literal: int) -> int:
        """Return the qubit of `literal`, and count one of its readers as served."""
        self._readers[literal >> 1] -= 1
        return self._qubits[literal >> 1]

    def _place_and(self, signal: int) -> _PlacedAnd:
        operands = self._netlist.node(signal).operands
        target = self._qubits[signal] = self._builder.ancilla()
        return _PlacedAnd(list(map(self._read, operands)), [each & 1 for each in operands], target)

    def _place_xor(self, signal: int) -> list[tuple[int, int]]:
        """Return the CX gates of an XOR. It is made in place if an operand has no reader left."""
        operands = self._netlist.node(signal).operands
        sources = list(map(self._read, operands))
        dying = next((each >> 1 for each in operands if not self._readers[each >> 1]), None)
        target = self._builder.ancilla() if dying is None else self._qubits[dying]
        self._qubits[signal] = target
        return [(source, target) for source in sources if source != target]

    def _side_by_side(self, ands: list[_PlacedAnd], spare: int) -> None:
        """Compute one layer, with up to `spare` copies of the operands that its ANDs share."""
        builder, busy = self._builder, set()
        copies: list[tuple[int, int]] = []
        on_copies = []
        for each in ands:
            controls = each.controls.copy()
            for place, qubit in enumerate(each.controls):
                if qubit in busy and len(copies) < spare:
                    controls[place] = builder.ancilla()
                    copies.append((qubit, controls[place]))
                busy.add(qubit)
            on_copies.append(each._replace(controls=controls))
        name = "and_shallow" if builder.measure else "rccx_shallow"
        copying = [("cx", copy) for copy in copies]
        put = builder.gate if builder.measure else builder.compute
        for gate, qubits in (*copying, *_and_gates(name, on_copies), *copying):
            put(gate, *qubits)
        for _, copy in reversed(copies):
            builder.pool.give_back(copy)
        if builder.measure:
            # Measuring an AND away takes no T gate, so the mirror image has no use for copies.
            for gate, qubits in _and_gates(name, ands):
                builder.assume_computed(gate, *qubits)


def _and_gates(name: str, ands: list[_PlacedAnd]) -> list[tuple[str, tuple[int, ...]]]:
    """Return a gate of this `name` for each of `ands`, between X gates where it needs them."""
    gates: list[tuple[str, tuple[int, ...]]] = []
    for controls, negated, target in ands:
        flips = [("x", (qubit,)) for qubit in compress(controls, negated)]
        gates += [*flips, (name, (*controls, target)), *flips]
    return gates
