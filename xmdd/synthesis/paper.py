"""`paper`: Algorithm 1 of Hong et al., "Oracle Synthesis Based on X-Map Decision Diagrams".

Descend every reduced path, and flip the output under the literals met on the way. A node with one
successor adds no branch: its label is a CX conjugation. Two rules keep the gates few and narrow.

*Majority.* A function that is mostly 1 is built as one flip, and then its complement.

*Upper half.* In the upper half of the levels, one ancilla marks the branch that is open, and
stands in for all the literals that led there:

    x ----*-----------------o---
    a -X--+--*----X----*----+-X-
             f0        f1

The cost follows the number of reduced paths: about one multi-controlled X for each.
"""

from collections.abc import Iterator
from typing import NamedTuple

from xmdd.circuit.builder import Builder, Estimate, NoCircuitError, Tally, qubits_of
from xmdd.circuit.gadgets.multi_control import mcx, mcz
from xmdd.diagram.labels import COMPLEMENT, TERMINAL, Edge, Label
from xmdd.diagram.store import reduced_paths
from xmdd.support.recursion import Recursive, run
from xmdd.synthesis.budget import Budget
from xmdd.synthesis.from_diagram import from_diagram
from xmdd.synthesis.ordering import cheapest_order
from xmdd.synthesis.plan import Plan
from xmdd.synthesis.task import Task, least_t

_ORDER_WORK = 300_000
"""BDD nodes spent on the order. It pays for all 5,040 orders of a table of 7 inputs."""
_MOST_INPUTS_UNASKED = 128
"""Estimating takes time quadratic in the depth, and on long paths `walk` is far cheaper."""
_FREE_PATHS = 4
"""Paths of an output that can be so short that they need no T gate."""


@from_diagram
def plans(task: Task, budget: Budget) -> Iterator[Plan]:
    """The algorithm's one circuit, in the model's order unless the user asks for a search."""
    if not budget.is_named and len(task.support) > _MOST_INPUTS_UNASKED:
        return
    for measure in budget.measurement_choices:
        ordered = task
        if budget.reorder:

            def cost(candidate: Task, measure: bool = measure) -> tuple[float, ...]:
                try:
                    return budget.rank(_plan(candidate, measure).estimate(task.qubits))
                except NoCircuitError:
                    return (float("inf"),)

            ordered = cheapest_order(task, cost, _ORDER_WORK * budget.effort)
        yield _plan(ordered, measure)


def _plan(task: Task, measure: bool) -> Plan:
    paths = reduced_paths(task.store.lows, task.store.highs, task.roots)
    gates = paths - _FREE_PATHS * len(task.roots)
    lower_bound = Estimate(least_t(gates, measure), least_t(gates, measure=True))
    return Plan(_PaperRecursion(task).write, measure, lower_bound)


class _Path(NamedTuple):
    """Where the descent stands. Every qubit here has been flipped so as to be 1 on the path."""

    control: tuple[int, ...]
    """The output's qubit, or nothing in a phase oracle."""
    literals: tuple[int, ...] = ()
    """All the literals that lead here."""
    unmarked: tuple[int, ...] = ()
    """Those of them that the marker does not stand for."""
    marker: int | None = None
    spare: tuple[int, ...] = ()
    """Conditionally clean qubits: the literals that are 1 wherever the marker is."""

    def under(self, literal: int) -> "_Path":
        return self._replace(literals=(*self.literals, literal), unmarked=(*self.unmarked, literal))

    def marked(self, literal: int, marker: int) -> "_Path":
        spare = self.spare if self.unmarked else (*self.spare, literal)
        return self._replace(literals=(*self.literals, literal), marker=marker, spare=spare)


class _PaperRecursion:
    """The recursion of Algorithm 1, over edges and nodes in turn."""

    def __init__(self, task: Task) -> None:
        self._task, self._store = task, task.store
        self._estimates: dict[tuple[int, ...], Estimate] = {}
        self._biases: list[int] = []
        """For each node, its ones less its zeros, over the variables up to its height."""
        self._upper_half: set[int] = set()

    def write(self, builder: Builder) -> None:
        self._prepare()
        for control, root in zip(self._task.controls, self._task.roots, strict=True):
            run(self._edge(builder, root, _Path(tuple(qubits_of(control)))))

    def _prepare(self) -> None:
        support, store = self._task.support, self._store
        self._upper_half = set(support[: len(support) // 2])
        self._biases = [-1]
        for node in range(1, len(store.heights)):
            below = store.heights[node] - 1
            edges = (0, store.lows[node]), (store.labels[node], store.highs[node])
            self._biases.append(sum(self._bias(e) << below - store.heights[e[1]] for e in edges))

    def _bias(self, edge: Edge) -> int:
        return -self._biases[edge[1]] if edge[0] & COMPLEMENT else self._biases[edge[1]]

    def _flip(self, builder: Builder, path: _Path) -> None:
        """Flip the output on the whole of a path."""
        if path.marker is None:
            mcz(builder, [*path.unmarked, *path.control], clean=1)
        else:
            mcz(
                builder,
                [path.marker, *path.unmarked, *path.control],
                conditionally_clean=path.spare,
            )

    def _edge(self, builder: Builder, edge: Edge, path: _Path) -> Recursive[None]:
        """Apply the majority rule, and then the node between the edge's flips."""
        label, node = edge
        if self._bias(edge) > 0:
            self._flip(builder, path)
            label ^= COMPLEMENT
        if node != TERMINAL:
            with builder.scope():
                for qubit in self._task.flipped(label):
                    builder.compute("x", qubit)
                yield self._node(builder, node, label & COMPLEMENT, path)

    def _node(self, builder: Builder, node: int, sign: Label, path: _Path) -> Recursive[None]:
        """A tally estimates each node once for each shape of path, however many paths reach it."""
        if not isinstance(builder, Tally):
            yield self._expand(builder, node, sign, path)
            return
        key = (node, sign, len(path.literals), len(path.unmarked), min(len(path.spare), 2))
        if key not in self._estimates:
            part = builder.trial()
            yield self._expand(part, node, sign, path)
            self._estimates[key] = part.estimate
        builder.charge(self._estimates[key])

    def _expand(self, builder: Builder, node: int, sign: Label, path: _Path) -> Recursive[None]:
        x = self._task.qubit(node)
        low, high = self._store.cofactors(sign, node, self._store.heights[node])
        if low[1] == high[1] != TERMINAL:
            yield self._one_successor(builder, x, low, high, path)
        elif low[1] != TERMINAL and x in self._upper_half:
            yield self._marked_branch(builder, x, low, high, path)
        else:
            with builder.scope():
                builder.compute("x", x)
                yield self._edge(builder, low, path.under(x))
            yield self._edge(builder, high, path.under(x))

    def _one_successor(
        self, builder: Builder, x: int, low: Edge, high: Edge, path: _Path
    ) -> Recursive[None]:
        """Both edges end at one node, so it is built once, between CX gates from x."""
        label, child = low[0] ^ high[0], low[1]
        if label & COMPLEMENT and path.literals:
            # Where flips complement the child, CX gates do the work of a wide flip.
            label ^= next((g for g in self._store.stabilisers[child] if g & COMPLEMENT), 0)
        with builder.scope():
            for qubit in self._task.flipped(label):
                builder.compute("cx", x, qubit)
            if label & COMPLEMENT:
                if self._bias(low) > 0:
                    builder.compute("x", x)
                    low = (low[0] ^ COMPLEMENT, child)
                self._flip(builder, path.under(x))
            yield self._edge(builder, low, path)

    def _marked_branch(
        self, builder: Builder, x: int, low: Edge, high: Edge, path: _Path
    ) -> Recursive[None]:
        """Build the two cofactors under the marker, which is 1 on just the branch that is open."""
        with builder.scope():
            marker = path.marker
            if marker is None:
                marker = builder.ancilla()
                builder.compute("x", marker)
            mcx(builder, [*path.literals, x], marker)
            builder.gate("x", x)
            yield self._edge(builder, low, path.marked(x, marker))
            builder.gate("x", x)
            mcx(builder, path.literals, marker)
            yield self._edge(builder, high, path.marked(x, marker))
            builder.compute("x", x)
            mcx(builder, [*path.literals, x], marker)
