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

from xmdd.circuit.builder import Builder
from xmdd.circuit.gates import Gate, global_phase
from xmdd.circuit.passes.cancellation import cancel_inverses
from xmdd.circuit.signature import Signature
from xmdd.netlist.derivation import Derivation
from xmdd.netlist.graph import Netlist
from xmdd.synthesis.tape import mirror


def and_depths(netlist: Netlist) -> list[int]:
    """For each signal, the most AND nodes on a path to it."""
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
    """Write the oracle of a balanced netlist. Operands are copied for as long as `limit` allows."""
    writer = _Writer(netlist, signature, builder.measure)
    gates = writer.write(limit)
    builder.extend(cancel_inverses(gates, writer.peak), writer.peak - writer.first)
    return steps


class _Writer:
    def __init__(self, netlist: Netlist, signature: Signature, measure: bool) -> None:
        self._netlist, self._signature, self._measure = netlist, signature, measure
        self.first = self.peak = signature.qubits
        self._qubits = {position + 1: position for position in range(netlist.width)}
        self._readers = Counter(each >> 1 for node in netlist.nodes for each in node.operands)
        self._readers.update(root >> 1 for root in netlist.roots)

    def write(self, limit: int | None) -> list[Gate]:
        netlist = self._netlist
        last = self._phase_terms() if self._signature.is_phase else {}
        layers: defaultdict[int, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for signal, depth in enumerate(and_depths(netlist)):
            if signal > netlist.width and signal not in last:
                layers[depth][netlist.node(signal).is_xor].append(signal)
        placed = [
            ([self._place_and(each) for each in ands], [g for s in xors for g in self._xor(s)])
            for _, (ands, xors) in sorted(layers.items())
        ]
        stored, half, plain = self.peak, [], []
        spare = 2 * netlist.ands if limit is None else max(self.first + limit - stored, 0)
        for ands, xors in placed:
            half += self._side_by_side(ands, range(stored, stored + spare)) + xors
            plain += [gate for each in ands for gate in self._side_by_side([each], range(0))] + xors
        return half + self._results(last) + mirror(plain if self._measure else half)

    def _phase_terms(self) -> dict[int, None]:
        """The nodes that only the phase reads. They need no qubit."""
        terms: dict[int, None] = {}
        pending = [self._netlist.roots[0] >> 1]
        for signal in pending:
            if signal > self._netlist.width and self._readers[signal] == 1:
                terms[signal] = None
                is_xor, operands = self._netlist.node(signal)
                pending += [each >> 1 for each in operands if is_xor]
        return terms

    def _results(self, terms: dict[int, None]) -> list[Gate]:
        gates: list[Gate] = []
        if not self._signature.is_phase:
            for output, root in enumerate(self._netlist.roots, self._netlist.width):
                gates += [Gate("cx", (self._qubits[root >> 1], output))] if root > 1 else []
                gates += [Gate("x", (output,))] * (root & 1)
            return gates
        (root,) = self._netlist.roots
        addends = [root >> 1]
        for signal in addends:
            if signal not in terms:
                gates += [Gate("z", (self._qubits[signal],))] if signal else []
            elif (node := self._netlist.node(signal)).is_xor:
                addends += [each >> 1 for each in node.operands]
            else:
                a, b = map(self._control, node.operands)
                flips = [Gate("x", (each >> 1,)) for each in (a, b) if each & 1]
                gates += [*flips, Gate("cz", (a >> 1, b >> 1)), *flips]
        return gates + global_phase(4 * (root & 1), 0)

    def _control(self, literal: int) -> int:
        """Twice the literal's qubit, and 1 more if it is complemented."""
        self._readers[literal >> 1] -= 1
        return 2 * self._qubits[literal >> 1] + (literal & 1)

    def _new_qubit(self, signal: int) -> int:
        self._qubits[signal] = self.peak
        self.peak += 1
        return self.peak - 1

    def _place_and(self, signal: int) -> tuple[int, int, int]:
        a, b = map(self._control, self._netlist.node(signal).operands)
        return a, b, self._new_qubit(signal)

    def _xor(self, signal: int) -> list[Gate]:
        """In place, if an operand has no other reader left."""
        operands = self._netlist.node(signal).operands
        sources = [self._control(each) >> 1 for each in operands]
        dying = next((each >> 1 for each in operands if not self._readers[each >> 1]), None)
        target = self._new_qubit(signal) if dying is None else self._qubits[dying]
        self._qubits[signal] = target
        return [Gate("cx", (source, target)) for source in sources if source != target]

    def _side_by_side(self, ands: list[tuple[int, int, int]], spare: range) -> list[Gate]:
        name = "and" if self._measure else "rccx"
        free, busy, copies, gates = iter(spare), set(), [], []
        for *controls, target in ands:
            qubits = [control >> 1 for control in controls]
            for place, qubit in enumerate(qubits):
                if qubit in busy and (copy := next(free, None)) is not None:
                    copies.append(Gate("cx", (qubit, copy)))
                    qubits[place], self.peak = copy, max(self.peak, copy + 1)
                busy.add(qubit)
            flips = [Gate("x", (q,)) for q, each in zip(qubits, controls, strict=True) if each & 1]
            gates += [*flips, Gate(f"{name}_shallow", (*qubits, target)), *flips]
        return copies + gates + copies
