"""Runs each chain of ANDs up and down again on the qubits of its own operands.

The ripple adder of Cuccaro et al. (arXiv:quant-ph/0410184) holds no carry on an ancilla. Going
up, each carry is XORed onto the one before it. Going down, it is XORed off again and leaves a bit
of the sum behind. Linear algebra finds the same for any chain, and that use is ours:

    up      flip a direction of the state that leaves all the chain's operands readable
    down    flip one that leaves the earlier operands, and makes the live values readable

A value is a vector with a bit for the constant, each input and each AND. An AND for which there is
no such direction takes a clean ancilla. So an adder takes two Toffolis a bit, and next to no qubit.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from xmdd.circuit.builder import Emitter, NoCircuitError
from xmdd.circuit.gadgets.multi_control import mcx, mcz
from xmdd.circuit.gates import Gate, global_phase
from xmdd.circuit.passes.cancellation import cancel_inverses
from xmdd.gf2 import Span, bits, field, leading_position, ones, solve
from xmdd.support import progress
from xmdd.synthesis.allocation.layout import Layout
from xmdd.synthesis.allocation.writer import Allocation
from xmdd.synthesis.tape import mirror

_CONSTANT = 1


class _And(NamedTuple):
    result: int
    a: int
    b: int


def swept(layout: Layout, measure: bool, limit: int, most: int) -> Allocation:
    """The oracle within `limit` if it can be, and `NoCircuitError` past `most` ancillas."""
    vectors, ands = _vectors(layout)
    products = [([vectors[each] for each in factors], on) for factors, on in layout.terms.values()]
    sums = [0] * len(layout.netlist.roots)
    for signal, outputs in layout.writes.items():
        for output in bits(outputs) if signal and signal not in layout.terms else ():
            sums[output] ^= vectors[2 * signal]
    sums = [each ^ root & 1 for each, root in zip(sums, layout.netlist.roots, strict=True)]
    state, chains = _State(layout, measure, most), _chains(ands)
    wanted = [*sums, *(factor for factors, _ in products for factor in factors)]
    for done, (chain, live) in enumerate(zip(chains, _live_spaces(chains, wanted), strict=True)):
        progress.report("allocating", done, len(chains))
        operands = [value for each in chain for value in each[1:]]
        for each in chain:
            state.toggle(each, [value & 2 * each.result - 1 for value in operands], [])
        for place, each in reversed(list(enumerate(chain))):
            state.toggle(each, operands[: 2 * place + 2] + live, chain[:place], may_erase=True)
    gates = state.around(sums, products, limit)
    return Allocation(tuple(cancel_inverses(gates, state.peak)), state.peak - layout.qubits)


def _vectors(layout: Layout) -> tuple[dict[int, int], list[_And]]:
    """The value of each literal that is held, and the stored ANDs."""
    netlist, stored = layout.netlist, set(layout.stored)
    vectors = {0: 0} | {2 * signal: 1 << signal for signal in range(1, netlist.first_node)}
    vectors |= {literal + 1: value ^ _CONSTANT for literal, value in vectors.items()}
    ands: list[_And] = []
    for signal, (is_xor, (a, b)) in netlist.items():
        if signal in stored:
            ands.append(_And(1 << netlist.first_node + len(ands), vectors[a], vectors[b]))
            value = ands[-1].result
        elif is_xor and layout.is_factor[signal]:
            value = vectors[a] ^ vectors[b]
        else:
            continue
        vectors[2 * signal], vectors[2 * signal + 1] = value, value ^ _CONSTANT
    return vectors, ands


def _chains(ands: Sequence[_And]) -> list[list[_And]]:
    """Runs in which each AND reads the one before."""
    chains: list[list[_And]] = []
    for each in ands:
        if not chains or not (each.a | each.b) & chains[-1][-1].result:
            chains.append([])
        chains[-1].append(each)
    return chains


def _live_spaces(chains: Sequence[list[_And]], wanted: list[int]) -> Iterator[list[int]]:
    """After each chain, a basis of the parts of later values that exist by then."""
    spaces = []
    for chain in reversed(chains):
        span = Span()
        existing = (value & 2 * chain[-1].result - 1 & ~_CONSTANT for value in wanted)
        spaces.append([value for value in existing if span.add(value)])
        wanted = [value for each in chain for value in each[1:]] + spaces[-1]
    return reversed(spaces)


class _State:
    """The value on each qubit. Those that are not 0 are linearly independent."""

    def __init__(self, layout: Layout, measure: bool, most: int) -> None:
        self._layout, self._measure, self._most = layout, measure, most
        self._values = {qubit: 2 << qubit for qubit in range(layout.netlist.width)}
        self._clean: list[int] = []
        self._gates: list[Gate] = []
        self.peak = layout.qubits

    def toggle(
        self, node: _And, wanted: Iterable[int], later: Sequence[_And], may_erase: bool = False
    ) -> None:
        """Apply an AND so that the wanted values lack nothing but the `later` ANDs."""
        span, places = self._span(), self.peak
        for each in later:
            span.add(each.result)
        is_held = not span.add(node.result, 1 << places)
        tags = [span.reduce(value)[1] for value in wanted]
        equations = [(tag & ones(places), field(tag, places, 1)) for tag in tags]
        if is_held:
            left, alone = self._span().reduce(node.result)
            direction = solve([*equations, (alone, 1)]) if may_erase and not left else None
            if direction:
                self._erase(node, direction)
        elif any(is_lacking for _, is_lacking in equations):
            direction = solve(equations)
            if direction is None:
                self._values[target := self._take()] = 0
                self._toffoli("and" if self._measure else "rccx", node, target)
            else:
                self._toffoli("rccx", node, self._concentrated(direction))

    def around(
        self, sums: list[int], products: list[tuple[list[int], int]], limit: int
    ) -> list[Gate]:
        """All the gates: those so far, those that write the results, and the mirror image."""
        first, is_phase = self._layout.signature.targets.start, self._layout.signature.is_phase
        half, middle = self._gates, []
        for output, value in enumerate(sums, first):
            qubits, negated = self._parity(value)
            middle += [Gate("z", (q,)) if is_phase else Gate("cx", (q, output)) for q in qubits]
            middle += global_phase(4 * negated, 0) if is_phase else [Gate("x", (output,))] * negated
        for factors, outputs in products:
            values, self._gates = self._values.copy(), []
            controls = self._gathered(factors)
            for output in bits(outputs):
                product = self._product(controls, None if is_phase else first + output, limit)
                middle += [*self._gates, *product, *reversed(self._gates)]
            self._values = values
        return half + middle + mirror(half)

    def _product(self, controls: list[int], target: int | None, limit: int) -> list[Gate]:
        builder, clean = Emitter(self.peak, self._measure), self._clean
        can_borrow = self.peak > len(controls) + 1
        room = len(clean) + max(self._layout.qubits + limit - self.peak, not (can_borrow or clean))
        if target is None:
            mcz(builder, controls, clean=room)
        else:
            mcx(builder, controls, target, room)
        places = dict(zip(range(self.peak, builder.peak), self._spare(builder.peak), strict=True))
        return [
            gate._replace(qubits=tuple(places.get(qubit, qubit) for qubit in gate.qubits))
            for gate in builder.gates
        ]

    def _spare(self, end: int) -> list[int]:
        taken = [self._take() for _ in range(self.peak, end)]
        self._clean += taken
        return taken

    def _take(self) -> int:
        if self._clean:
            return self._clean.pop()
        if self.peak - self._layout.qubits >= self._most:
            raise NoCircuitError
        self.peak += 1
        return self.peak - 1

    def _span(self) -> Span:
        """The qubits' values, each tagged with its qubit."""
        span = Span()
        span.add(_CONSTANT)
        for qubit, value in self._values.items():
            span.add(value, 1 << qubit)
        return span

    def _parity(self, value: int) -> tuple[list[int], int]:
        qubits = bits(self._span().reduce(value)[1])
        return qubits, (value + sum(self._values[qubit] & _CONSTANT for qubit in qubits)) & 1

    def _add(self, source: int, target: int) -> None:
        self._gates.append(Gate("cx", (source, target)))
        self._values[target] ^= self._values[source]

    def _concentrated(self, direction: int) -> int:
        """A qubit whose flip does what flipping all of these did."""
        target = leading_position(direction)
        for qubit in bits(direction)[:-1]:
            self._add(target, qubit)
        return target

    def _gathered(self, values: Sequence[int], onto: int | None = None) -> list[int]:
        """Put each value on a qubit of its own."""
        pivots: list[int] = []
        for value in values:
            qubits, negated = self._parity(value)
            pivot = max(set(qubits).difference(pivots), default=None) if onto is None else onto
            if pivot is None:
                raise NoCircuitError
            for qubit in qubits:
                if qubit != pivot:
                    self._add(qubit, pivot)
            self._gates += [Gate("x", (pivot,))] * negated
            self._values[pivot] ^= negated
            pivots.append(pivot)
        return pivots

    def _toffoli(self, name: str, node: _And, target: int) -> None:
        self._gates.append(Gate(name, (*self._gathered([node.a, node.b]), target)))
        self._values[target] ^= node.result

    def _erase(self, node: _And, direction: int) -> None:
        (target,) = self._gathered([node.result], self._concentrated(direction))
        self._toffoli("unand" if self._measure else "rccx", node, target)
        del self._values[target]
        self._clean.append(target)
