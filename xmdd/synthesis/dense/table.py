"""The circuit that follows a schedule, applying the products that each control's table asks for.

    t   --------*-----------*------
    x0  --*-----|-----+-----*------     t & x0' & (a parity)
    x1  --*-----*-----*-----|------
    x2  --+-----*-----*-----*------     t & x2' & (a parity)

A step is 8 T for its Toffoli and its mirror image, and 4 T for each control's CCZ.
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
from xmdd.synthesis.dense.schedule import Schedule, Solution
from xmdd.synthesis.dense.shortcut import Triple, find_shortcut
from xmdd.synthesis.task import Control

Tables = list[tuple[Control, int]]
"""Truth tables, each with the control that multiplies it."""

_STEPS_WORTH_AN_ANCHOR = 3
"""Holding the anchor costs as many CX as it saves in so many steps."""


def first_products_t(controls: int, wires: int) -> tuple[int, int]:
    """The most T gates for the products before the first step: by control, or by wire."""
    by_control = controls * (4 * (wires // 2) + 3) if wires > 1 else 0
    return by_control, sum(4 * min(controls, others) + 3 for others in range(1, wires) if controls)


def write_tables(
    builder: Builder,
    schedule: Schedule,
    qubits: Sequence[int],
    conditional: Sequence[int],
    tables: Tables,
    shortcut: bool,
) -> None:
    """Apply the phase of each control times its truth table over `qubits`.

    Extra wires are first the `conditional` ancillas, 1 wherever a control is, then clean ones.
    """
    controls = [control for control, table in tables if table]
    wanted = [table for _, table in tables if table]
    if not wanted:
        return
    step_t = 8 + 4 * sum(control is not None for control in controls)
    steps, covers = (shortcut and find_shortcut(schedule, wanted, step_t)) or (
        max(map(schedule.steps_needed, wanted)),
        [[] for _ in wanted],
    )
    solutions = [
        (
            control,
            schedule.solve(table ^ total(triple.table(schedule.tables[steps]) for triple in cover)),
        )
        for control, table, cover in zip(controls, wanted, covers, strict=True)
    ]
    with builder.scope():
        walk = _Walk(builder, list(qubits), solutions)
        walk.fill(schedule, conditional)
        walk.apply_first_products(is_last=not steps and not any(covers))
        for index in range(steps):
            walk.step(
                schedule, index, steps - index, is_last=index == steps - 1 and not any(covers)
            )
        for control, cover in zip(controls, covers, strict=True):
            for triple in cover:
                walk.apply_triple(control, triple)
        walk.close()


def write_quadratic(builder: Builder, control: Control, neighbours: dict[int, Parity]) -> None:
    """Apply the phase of a control times a quadratic form."""
    if control is None:
        for qubit, others in neighbours.items():
            builder.phase(others & wire(qubit) - 1, qubit)
    else:
        pairs, linear = quadratic_pairs(neighbours)
        builder.phase(linear, control)
        controlled_pairs(builder, control, pairs)


class _Walk:
    def __init__(
        self, builder: Builder, qubits: list[int], solutions: list[tuple[Control, Solution]]
    ) -> None:
        self._builder, self._qubits, self._solutions = builder, qubits, solutions
        self._runs = {t: SharedControl(builder, t) for t, _ in solutions if t is not None}

    def fill(self, schedule: Schedule, conditional: Sequence[int]) -> None:
        builder, qubits = self._builder, self._qubits
        for index, (a, b, _, cnots) in enumerate(schedule.fills):
            for source, target in cnots:
                self._cnot(qubits[source], qubits[target])
            if index < len(conditional):
                qubits.append(
                    conjoin_conditionally(builder, qubits[a], qubits[b], conditional[index])
                )
            else:
                qubits.append(builder.conjoin(qubits[a], qubits[b]))

    def apply_first_products(self, is_last: bool) -> None:
        for control, solution in self._solutions:
            self._builder.phase(solution.constant, control)
        by_control, by_wire = first_products_t(len(self._runs), len(self._qubits))
        if by_wire < by_control:
            for index, qubit in enumerate(self._qubits):
                self._share_wire(qubit, [solution.first[index] for _, solution in self._solutions])
            return
        for control, solution in self._solutions:
            self._share_control(control, solution.first, is_last)

    def step(self, schedule: Schedule, index: int, remaining: int, is_last: bool) -> None:
        qubits, runs = self._qubits, self._runs.values()
        a, b, target, cnots = schedule.steps[index]
        anchor = None if schedule.anchor is None or not index else qubits[schedule.anchor]
        for source, changed in cnots:
            self._cnot(qubits[source], qubits[changed])
        target = qubits[target]
        is_shared = len(runs) > len(qubits) - 2
        for run in runs:
            if is_shared:
                run.hold(0)
            elif anchor is not None and remaining > _STEPS_WORTH_AN_ANCHOR:
                run.hold(wire(anchor))
            elif run.held & wire(target) or (schedule.anchor is not None and not index):
                run.hold(0)
        self._builder.compute("rccx", qubits[a], qubits[b], target)
        factors = [solution.later[index] for _, solution in self._solutions]
        if is_shared:
            self._share_wire(target, factors)
        else:
            for (control, _), factor in zip(self._solutions, factors, strict=True):
                self._multiply(control, target, self._placed(factor))
        if anchor is not None and not is_last:
            self._cnot(target, anchor)

    def apply_triple(self, control: Control, triple: Triple) -> None:
        builder, scratch = self._builder, self._qubits[triple.scratch]
        parities = [self._placed(mask << 1) for mask in triple]
        pivots = [self._qubits[mask.bit_length() - 1] for mask in triple]
        run = None if control is None else self._runs[control]

        def regather() -> None:
            for parity, pivot in zip(parities, pivots, strict=True):
                if run and run.held & wire(pivot):
                    run.held ^= parity ^ wire(pivot)

        with builder.scope():
            for parity, pivot in zip(parities, pivots, strict=True):
                builder.add(parity ^ wire(pivot), pivot)
            regather()
            if run and run.held & wire(scratch):
                run.hold(0)
            builder.compute("rccx", pivots[0], pivots[1], scratch)
            self._multiply(control, pivots[2], wire(scratch))
        regather()

    def close(self) -> None:
        for run in self._runs.values():
            run.close()

    def _placed(self, parity: Parity) -> Parity:
        """A parity of the schedule's wires, as one of their qubits."""
        return sum(wire(self._qubits[index]) for index in qubits_of(parity)) | parity & ONE

    def _cnot(self, control: int, target: int) -> None:
        self._builder.compute("cx", control, target)
        for run in self._runs.values():
            if run.held & wire(target):
                run.held ^= wire(control)

    def _multiply(self, control: Control, qubit: int, factor: Parity) -> None:
        if control is None:
            self._builder.phase(factor, qubit)
        elif factor:
            self._runs[control].ccz(factor, wire(qubit))
            self._runs[control].restore()

    def _share_control(self, control: Control, factors: list[Parity], is_last: bool) -> None:
        """Apply one control's first products, as few pairs of parities."""
        neighbours, linear = dict.fromkeys(self._qubits, 0), 0
        for qubit, factor in zip(self._qubits, map(self._placed, factors), strict=True):
            linear ^= wire(qubit) * (factor & ONE)
            neighbours[qubit] ^= factor & ~ONE
            for other in qubits_of(factor):
                neighbours[other] ^= wire(qubit)
        if control is None:
            self._builder.phase(linear)
            write_quadratic(self._builder, None, neighbours)
            return
        pairs, remainder = quadratic_pairs(neighbours)
        pairs, linear = absorb_linear(pairs, linear ^ remainder)
        self._builder.phase(linear, control)
        if is_last:
            controlled_pairs(self._builder, control, pairs)
        else:
            self._runs[control].apply(pairs)

    def _share_wire(self, qubit: int, factors: list[Parity]) -> None:
        """Apply every control's product with one wire, which is then the shared control."""
        pairs = []
        for (control, _), factor in zip(self._solutions, map(self._placed, factors), strict=True):
            if control is None:
                self._builder.phase(factor, qubit)
            else:
                self._builder.phase(wire(control) * (factor & ONE), qubit)
                pairs.append((wire(control), factor & ~ONE))
        controlled_pairs(self._builder, qubit, fewest_pairs(pairs))
