"""`flow`: one AND for each XMDD node, however many paths there are.

For any input exactly one path is live. So give each node a control qubit, which is 1 just where
that path meets the node. At a node that tests x, with control a:

    x    ----*----------------
    a    ----*---+------------   a and not x, for the low child
    |0>  ----+---*---*---Z----   a and x, for the high child
    y    ------------+--------

The high label is a CX onto each variable that it flips, and a Z for a complement. Controls that
reach the same node are XORed. Then everything runs backwards without the phases. That is 8 T and
an ancilla for a node, or 4 T with measurement. Outputs take turns. The construction is ours.
"""

import heapq
from collections.abc import Iterator
from functools import partial

from xmdd.circuit.builder import Builder, Estimate, wire
from xmdd.circuit.gadgets.costs import MEASURED_AND, stored_and
from xmdd.diagram.labels import COMPLEMENT, TERMINAL
from xmdd.synthesis.budget import Budget
from xmdd.synthesis.from_diagram import from_reduced_diagram
from xmdd.synthesis.ordering import cheapest_order
from xmdd.synthesis.plan import Plan
from xmdd.synthesis.task import Control, Task

_ORDER_WORK = 600
"""BDD nodes spent on the order: enough for tiny diagrams, the only ones where order decides."""


@from_reduced_diagram
def plans(task: Task, budget: Budget) -> Iterator[Plan]:
    """The circuit, in the cheapest order found."""

    def cost(candidate: Task) -> tuple[int, ...]:
        return budget.rank(Plan(partial(_write, candidate), measure=False).estimate(task.qubits))

    if budget.reorder is not False and not task.is_dense:
        task = cheapest_order(task, cost, _ORDER_WORK * budget.effort)
    store = task.store
    forks = sum(low != high for low, high in zip(store.lows, store.highs, strict=True))
    for measure in budget.measurement_choices:
        ands = max(forks - len(task.roots), 0)
        forecast = Estimate(ands * stored_and(measure).t, ands * MEASURED_AND.cx)
        yield Plan(partial(_write, task), measure, forecast=forecast)


def _write(task: Task, builder: Builder) -> None:
    for control, (label, root) in zip(task.control_qubits, task.roots, strict=True):
        with builder.scope():
            builder.phase(label & COMPLEMENT, control)
            for qubit in task.flipped(label):
                builder.compute("x", qubit)
            _pass_down(task, builder, root, control)


def _pass_down(task: Task, builder: Builder, root: int, root_control: Control) -> None:
    """Visit the nodes from the top, so that each has all its parents' controls before it splits."""
    store = task.store
    controls: dict[int, Control] = {}
    waiting: list[tuple[int, int]] = []

    def send(control: Control, node: int) -> None:
        # A constant control is alone in the diagram, so it never meets another.
        if control is not None and (earlier := controls.get(node)) is not None:
            builder.compute("cx", control, earlier)
        elif node != TERMINAL:
            controls[node] = control
            heapq.heappush(waiting, (-store.heights[node], node))

    send(root_control, root)
    while waiting:
        node = heapq.heappop(waiting)[1]
        control, x = controls.pop(node), task.qubit(node)
        low, high, label = store.lows[node], store.highs[node], store.labels[node]
        if low == high and label == COMPLEMENT:
            builder.phase(wire(x), control)
            send(control, low)
            continue
        high_control = x if control is None else builder.conjoin(control, x)
        for qubit in task.flipped(label):
            builder.compute("cx", high_control, qubit)
        builder.phase(label & COMPLEMENT, high_control)
        if low not in (high, TERMINAL):
            if control is None:
                control = builder.ancilla()
                builder.compute("x", control)
            builder.compute("cx", high_control, control)
        send(control, low)
        if low != high:
            send(high_control, high)
