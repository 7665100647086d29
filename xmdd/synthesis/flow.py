"""`flow`: one AND for each XMDD node, however many paths there are.

For any input exactly one path is live, so pass a token down it. At a node with token a:

    x    ----*----------------
    a    ----*---+------------   a and not x, for the low child
    |0>  ----+---*---*---Z----   a and x, for the high child
    y    ------------+--------

The high label is a CX onto each variable that it flips, and a Z for a complement. Tokens that meet
at a node are XORed. Then everything runs backwards without the phases. That is 8 T and an ancilla
for a node, or 4 T with measurement. Outputs take turns.
"""

import heapq
from collections.abc import Iterator
from functools import partial

from xmdd.circuit.builder import Builder, Estimate, wire
from xmdd.diagram.labels import COMPLEMENT, TERMINAL
from xmdd.synthesis.options import Options
from xmdd.synthesis.ordering import cheapest_order
from xmdd.synthesis.task import Control, Plan, Task

_ORDER_WORK = 600


def plans(task: Task, options: Options) -> Iterator[Plan]:
    """The circuit, in the cheapest order found."""

    def cost(candidate: Task) -> tuple[int, ...]:
        return options.rank(Plan(partial(_write, candidate), measure=False).estimate(task.qubits))

    if options.reorder is not False and not task.is_dense:
        task = cheapest_order(task, cost, _ORDER_WORK * options.effort)
    store = task.store
    forks = sum(low != high for low, high in zip(store.lows, store.highs, strict=True))
    for measure in options.measurement_choices:
        ands = max(forks - len(task.roots), 0)
        yield Plan(partial(_write, task), measure, Estimate(ands * (4 if measure else 8), 4 * ands))


def _write(task: Task, builder: Builder) -> None:
    for token, (label, root) in zip(task.control_qubits, task.roots, strict=True):
        with builder.scope():
            builder.phase(label & COMPLEMENT, token)
            for qubit in task.flipped(label):
                builder.compute("x", qubit)
            _pass_down(task, builder, root, token)


def _pass_down(task: Task, builder: Builder, root: int, root_token: Control) -> None:
    store = task.store
    tokens: dict[int, Control] = {}
    waiting: list[tuple[int, int]] = []

    def send(token: Control, node: int) -> None:
        # A constant token is alone in the diagram, so it never meets another.
        if token is not None and (earlier := tokens.get(node)) is not None:
            builder.compute("cx", token, earlier)
        elif node != TERMINAL:
            tokens[node] = token
            heapq.heappush(waiting, (-store.heights[node], node))

    send(root_token, root)
    while waiting:
        node = heapq.heappop(waiting)[1]
        token, x = tokens.pop(node), task.qubit(node)
        low, high, label = store.lows[node], store.highs[node], store.labels[node]
        if low == high and label == COMPLEMENT:
            builder.phase(wire(x), token)
            send(token, low)
            continue
        high_token = x if token is None else builder.conjoin(token, x)
        for qubit in task.flipped(label):
            builder.compute("cx", high_token, qubit)
        builder.phase(label & COMPLEMENT, high_token)
        if low not in (high, TERMINAL):
            if token is None:
                token = builder.ancilla()
                builder.compute("x", token)
            builder.compute("cx", high_token, token)
        send(token, low)
        if low != high:
            send(high_token, high)
