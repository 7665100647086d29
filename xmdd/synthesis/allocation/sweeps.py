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

from xmdd.circuit.builder import Builder, NoCircuitError
from xmdd.circuit.gadgets.outputs import OutputStage
from xmdd.circuit.tracker import Addition, ParityTracker
from xmdd.gf2 import Span, bits, field, leading_position, ones, solve, total
from xmdd.support import progress
from xmdd.synthesis.allocation.layout import Layout

_CONSTANT = 1


class _And(NamedTuple):
    result: int
    a: int
    b: int


def write_swept(layout: Layout, limit: int, most: int, builder: Builder) -> None:
    """Write the oracle of `layout`, within `limit` ancillas if it can be.

    It raises `NoCircuitError` as soon as it takes more than `most`.
    """
    vectors, ands = _vectors(layout)
    products = [([vectors[each] for each in factors], on) for factors, on in layout.terms.values()]
    sums = [0] * len(layout.netlist.roots)
    for signal, outputs in layout.writes.items():
        for output in bits(outputs) if signal and signal not in layout.terms else ():
            sums[output] ^= vectors[2 * signal]
    sums = [each ^ root & 1 for each, root in zip(sums, layout.netlist.roots, strict=True)]
    sweeper, chains = _Sweeper(builder, layout, most), _chains(ands)
    wanted = [*sums, *(factor for factors, _ in products for factor in factors)]
    spaces = _live_spaces(chains, wanted)
    with builder.cancelling(), builder.scope():
        for done, (chain, live) in enumerate(zip(chains, spaces, strict=True)):
            progress.report("allocating", done, len(chains))
            sweeper.sweep(chain, live)
        sweeper.write_outputs(sums, products, limit)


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


class _Sweeper:
    """Knows the value on each qubit that is not clean. Those values are linearly independent.

    Halfway through a sweep, most signals are no parity of the qubits at all. So a value's parity is
    solved for when a gate needs it, and only then handed to a tracker.
    """

    def __init__(self, builder: Builder, layout: Layout, most: int) -> None:
        self._builder, self._signature, self._most = builder, layout.signature, most
        self._values = {qubit: 2 << at for at, qubit in enumerate(layout.signature.inputs)}

    def sweep(self, chain: list[_And], live: list[int]) -> None:
        """Run up `chain` and down again, so that the `live` values can be read afterwards."""
        operands = [value for each in chain for value in each[1:]]
        for each in chain:
            self._toggle(each, [value & 2 * each.result - 1 for value in operands], [])
        for place, each in reversed(list(enumerate(chain))):
            self._toggle(each, operands[: 2 * place + 2] + live, chain[:place], may_erase=True)

    def write_outputs(
        self, sums: list[int], products: list[tuple[list[int], int]], limit: int
    ) -> None:
        """Add each of `sums` to its output, and each of `products` to those of its mask."""
        builder, pool, span = self._builder, self._builder.pool, self._span()
        stage = OutputStage(builder, self._signature)
        for output, value in enumerate(sums):
            stage.add_parity(*self._parity(value, span), 1 << output)
        for factors, outputs in products:
            with builder.scope():
                controls, _ = self._gathered(factors, span) if outputs else (None, [])
                if controls is not None:
                    can_borrow = pool.has_idle(len(controls) + len(stage.targets(outputs)))
                    needs_clean = (
                        not can_borrow and len(controls) + bool(stage.targets(outputs)) > 3
                    )
                    stage.add_product(controls, outputs, max(pool.clean_within(limit), needs_clean))
            self._check_width()

    def _toggle(
        self, node: _And, wanted: Iterable[int], later: Sequence[_And], may_erase: bool = False
    ) -> None:
        """Apply an AND so that the wanted values lack nothing but the `later` ANDs."""
        span, places = self._span(), self._builder.peak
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
                self._values[target := self._builder.ancilla()] = 0
                self._check_width()
                self._toffoli("and" if self._builder.measure else "rccx", node, target)
            else:
                self._toffoli("rccx", node, self._concentrated(direction))

    def _check_width(self) -> None:
        if self._builder.ancillas > self._most:
            raise NoCircuitError

    def _span(self) -> Span:
        """The qubits' values, each tagged with its qubit."""
        span = Span()
        span.add(_CONSTANT)
        for qubit, value in self._values.items():
            span.add(value, 1 << qubit)
        return span

    def _parity(self, value: int, span: Span) -> tuple[list[int], int]:
        """Return the qubits whose XOR is a readable `value`, and 1 if that is to be negated."""
        qubits = bits(span.reduce(value)[1])
        return qubits, (value + sum(self._values[qubit] & _CONSTANT for qubit in qubits)) & 1

    def _gathered(
        self, values: Sequence[int], span: Span
    ) -> tuple[list[int] | None, list[Addition]]:
        """Return what `ParityTracker.gather` does for these readable `values`."""
        tracker = ParityTracker(self._builder)
        for signal, value in enumerate(values):
            qubits, negated = self._parity(value, span)
            tracker.hold(signal, set(qubits), negated)
        return tracker.gather(range(0, 2 * len(values), 2))

    def _note(self, additions: Iterable[Addition]) -> None:
        """Bring the qubits' values up to date with `additions` that were written."""
        for controls, target, negated in additions:
            self._values[target] ^= total(self._values[qubit] for qubit in controls) ^ negated

    def _concentrated(self, direction: int) -> int:
        """Return a qubit whose flip is made to do what flipping all those of `direction` did."""
        target = leading_position(direction)
        self._note(ParityTracker(self._builder).concentrate(set(bits(direction)), target))
        return target

    def _toffoli(self, name: str, node: _And, target: int) -> None:
        controls, additions = self._gathered([node.a, node.b], self._span())
        assert controls is not None
        self._note(additions)
        self._builder.compute(name, *controls, target)
        self._values[target] ^= node.result

    def _erase(self, node: _And, direction: int) -> None:
        target = self._concentrated(direction)
        qubits, negated = self._parity(node.result, self._span())
        addition = set(qubits) - {target}, target, negated
        ParityTracker(self._builder).add(*addition)
        self._note([addition])
        self._toffoli("unand" if self._builder.measure else "rccx", node, target)
        del self._values[target]
        self._builder.pool.give_back(target)
