"""The circuit that follows an itinerary, applying the products that each token's table asks for.

    t   --------*-----------*------
    x0  --*-----|-----+-----*------     t & x0' & (a parity)
    x1  --*-----*-----*-----|------
    x2  --+-----*-----*-----*------     t & x2' & (a parity)

A step is 8 T for its Toffoli and its mirror image, and 4 T for each token's CCZ.
"""

from collections.abc import Sequence

from xmdd.circuit.builder import ONE, Builder, Parity, qubits_of, wire
from xmdd.circuit.gadgets.multi_control import conjoin_conditionally
from xmdd.circuit.gadgets.shared_control import (
    SharedControl,
    absorb_linear,
    controlled_pairs,
    fewest_pairs,
    quadratic_pairs,
)
from xmdd.gf2 import total
from xmdd.synthesis.dense.schedule import Itinerary, Solution
from xmdd.synthesis.dense.shortcut import Triple, find_shortcut
from xmdd.synthesis.task import Control

Tables = list[tuple[Control, int]]
"""Truth tables, each with the token that multiplies it."""

_STEPS_WORTH_AN_ANCHOR = 3


def first_products_t(tokens: int, wires: int) -> tuple[int, int]:
    """The most T gates for the products before the first step: token by token, or wire by wire."""
    by_token = tokens * (4 * (wires // 2) + 3) if wires > 1 else 0
    return by_token, sum(4 * min(tokens, others) + 3 for others in range(1, wires) if tokens)


def write_tables(
    builder: Builder,
    route: Itinerary,
    qubits: Sequence[int],
    known: Sequence[int],
    tables: Tables,
    shortcut: bool,
) -> None:
    """Apply the phase of each token times its truth table over `qubits`.

    Extra wires are first the `known` qubits, which are 1 wherever a token is, and then ancillas.
    """
    tokens = [token for token, table in tables if table]
    wanted = [table for _, table in tables if table]
    if not wanted:
        return
    step_t = 8 + 4 * sum(token is not None for token in tokens)
    steps, covers = (shortcut and find_shortcut(route, wanted, step_t)) or (
        max(map(route.steps_needed, wanted)),
        [[] for _ in wanted],
    )
    solutions = [
        (token, route.solve(table ^ total(triple.table(route.tables[steps]) for triple in cover)))
        for token, table, cover in zip(tokens, wanted, covers, strict=True)
    ]
    with builder.scope():
        walk = _Walk(builder, list(qubits), solutions)
        walk.fill(route, known)
        walk.apply_first_products(is_last=not steps and not any(covers))
        for index in range(steps):
            walk.step(route, index, steps - index, is_last=index == steps - 1 and not any(covers))
        for token, cover in zip(tokens, covers, strict=True):
            for triple in cover:
                walk.apply_triple(token, triple)
        walk.close()


def write_quadratic(builder: Builder, token: Control, neighbours: dict[int, Parity]) -> None:
    """Apply the phase of a token times a quadratic form."""
    if token is None:
        for qubit, others in neighbours.items():
            builder.phase(others & wire(qubit) - 1, qubit)
    else:
        pairs, linear = quadratic_pairs(neighbours)
        builder.phase(linear, token)
        controlled_pairs(builder, token, pairs)


class _Walk:
    def __init__(
        self, builder: Builder, qubits: list[int], solutions: list[tuple[Control, Solution]]
    ) -> None:
        self._builder, self._qubits, self._solutions = builder, qubits, solutions
        self._runs = {t: SharedControl(builder, t) for t, _ in solutions if t is not None}

    def fill(self, route: Itinerary, known: Sequence[int]) -> None:
        builder, qubits = self._builder, self._qubits
        for index, (a, b, _, shears) in enumerate(route.fills):
            for control, target in shears:
                self._shear(qubits[control], qubits[target])
            if index < len(known):
                qubits.append(conjoin_conditionally(builder, qubits[a], qubits[b], known[index]))
            else:
                qubits.append(builder.conjoin(qubits[a], qubits[b]))

    def apply_first_products(self, is_last: bool) -> None:
        for token, solution in self._solutions:
            self._builder.phase(solution.constant, token)
        by_token, by_wire = first_products_t(len(self._runs), len(self._qubits))
        if by_wire < by_token:
            for index, qubit in enumerate(self._qubits):
                self._share_wire(qubit, [solution.first[index] for _, solution in self._solutions])
            return
        for token, solution in self._solutions:
            self._share_token(token, solution.first, is_last)

    def step(self, route: Itinerary, index: int, remaining: int, is_last: bool) -> None:
        qubits, runs = self._qubits, self._runs.values()
        a, b, target, shears = route.steps[index]
        anchor = None if route.anchor is None or not index else qubits[route.anchor]
        for control, sheared in shears:
            self._shear(qubits[control], qubits[sheared])
        target = qubits[target]
        is_shared = len(runs) > len(qubits) - 2
        for run in runs:
            if is_shared:
                run.hold(0)
            elif anchor is not None and remaining > _STEPS_WORTH_AN_ANCHOR:
                run.hold(wire(anchor))
            elif run.held & wire(target) or (route.anchor is not None and not index):
                run.hold(0)
        self._builder.compute("rccx", qubits[a], qubits[b], target)
        factors = [solution.later[index] for _, solution in self._solutions]
        if is_shared:
            self._share_wire(target, factors)
        else:
            for (token, _), factor in zip(self._solutions, factors, strict=True):
                self._multiply(token, target, self._placed(factor))
        if anchor is not None and not is_last:
            self._shear(target, anchor)

    def apply_triple(self, token: Control, triple: Triple) -> None:
        builder, scratch = self._builder, self._qubits[triple.scratch]
        parities = [self._placed(mask << 1) for mask in triple]
        hosts = [self._qubits[mask.bit_length() - 1] for mask in triple]
        run = None if token is None else self._runs[token]

        def regather() -> None:
            for parity, host in zip(parities, hosts, strict=True):
                if run and run.held & wire(host):
                    run.held ^= parity ^ wire(host)

        with builder.scope():
            for parity, host in zip(parities, hosts, strict=True):
                builder.add(parity ^ wire(host), host)
            regather()
            if run and run.held & wire(scratch):
                run.hold(0)
            builder.compute("rccx", hosts[0], hosts[1], scratch)
            self._multiply(token, hosts[2], wire(scratch))
        regather()

    def close(self) -> None:
        for run in self._runs.values():
            run.close()

    def _placed(self, parity: Parity) -> Parity:
        """A parity of the itinerary's wires, as one of their qubits."""
        return sum(wire(self._qubits[index]) for index in qubits_of(parity)) | parity & ONE

    def _shear(self, control: int, target: int) -> None:
        self._builder.compute("cx", control, target)
        for run in self._runs.values():
            if run.held & wire(target):
                run.held ^= wire(control)

    def _multiply(self, token: Control, qubit: int, factor: Parity) -> None:
        if token is None:
            self._builder.phase(factor, qubit)
        elif factor:
            self._runs[token].ccz(factor, wire(qubit))
            self._runs[token].restore()

    def _share_token(self, token: Control, factors: list[Parity], is_last: bool) -> None:
        """Apply one token's first products, as few pairs of parities."""
        neighbours, linear = dict.fromkeys(self._qubits, 0), 0
        for qubit, factor in zip(self._qubits, map(self._placed, factors), strict=True):
            linear ^= wire(qubit) * (factor & ONE)
            neighbours[qubit] ^= factor & ~ONE
            for other in qubits_of(factor):
                neighbours[other] ^= wire(qubit)
        if token is None:
            self._builder.phase(linear)
            write_quadratic(self._builder, None, neighbours)
            return
        pairs, remainder = quadratic_pairs(neighbours)
        pairs, linear = absorb_linear(pairs, linear ^ remainder)
        self._builder.phase(linear, token)
        if is_last:
            controlled_pairs(self._builder, token, pairs)
        else:
            self._runs[token].apply(pairs)

    def _share_wire(self, qubit: int, factors: list[Parity]) -> None:
        """Apply every token's product with one wire, which is then the shared control."""
        pairs = []
        for (token, _), factor in zip(self._solutions, map(self._placed, factors), strict=True):
            if token is None:
                self._builder.phase(factor, qubit)
            else:
                self._builder.phase(wire(token) * (factor & ONE), qubit)
                pairs.append((wire(token), factor & ~ONE))
        controlled_pairs(self._builder, qubit, fewest_pairs(pairs))
