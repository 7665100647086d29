"""An XMDD written as a sum of few products, by the best of three forms at each branch.

Shannon           f = ~x & low ^ x & high
positive Davio    f = low ^ x & (low ^ high)
negative Davio    f = high ^ ~x & (low ^ high)

A free choice at each node makes it a pseudo-Kronecker expansion. A node with one successor needs
no branch at all: its label becomes CX gates, and a term of the affine part.
"""

from dataclasses import dataclass
from typing import NamedTuple

from xmdd.circuit.builder import ONE, Parity, wire
from xmdd.diagram.labels import COMPLEMENT, TERMINAL, Edge
from xmdd.support.recursion import Recursive, run
from xmdd.synthesis.task import Task


class Branch(NamedTuple):
    """A summand: a step on flipped inputs, times a literal of the variable."""

    literal: bool | None
    """The value that the variable must have, or None if the summand does not test it."""
    flips: list[int]
    step: "ExpansionStep"


@dataclass(eq=False, repr=False, slots=True)
class ExpansionStep:
    """A function: after some CX gates, it is an affine term plus its branches."""

    cnots: list[tuple[int, int]]
    """The control and target of each."""
    affine: Parity
    variable: int
    branches: list[Branch]
    terms: int
    """The products in the whole sum."""
    literals: int
    """The factors of all those products."""
    forks: int
    """The steps with branches in the whole sum."""
    depth: int
    """The most literals on one path."""


def expand(task: Task, room: int, shannon: bool = True) -> list[Branch]:
    """A branch for each output. Davio forms are tried until `room` XORs have been worked out."""
    expander = _Expander(task, room, shannon)
    return [run(expander.branch(None, root)) for root in task.roots]


class _Expander:
    """Expands each node once for each sign, however many edges reach it."""

    def __init__(self, task: Task, room: int, shannon: bool) -> None:
        self._shannon = shannon
        self._task, self._store, self._room = task, task.store, room
        self._steps: dict[tuple[int, int], ExpansionStep] = {}

    def branch(self, literal: bool | None, edge: Edge) -> Recursive[Branch]:
        label, node = self._store.edge(*edge)
        key = (node, label & COMPLEMENT)
        if key not in self._steps:
            self._steps[key] = yield self._step(*key)
        return Branch(literal, self._task.flipped(label), self._steps[key])

    def _step(self, node: int, complement: int) -> Recursive[ExpansionStep]:
        store, task = self._store, self._task
        cnots, affine = [], 0
        while node != TERMINAL and store.lows[node] == store.highs[node]:
            x, label = task.qubit(node), store.labels[node]
            cnots += [(x, qubit) for qubit in task.flipped(label)]
            affine ^= wire(x) * (label & COMPLEMENT)
            node = store.lows[node]
        if affine or node == TERMINAL:
            affine, complement = affine ^ ONE * complement, 0
        branches: list[Branch] = []
        if node != TERMINAL:
            branches = yield self._cheapest_form(node, complement)
        terms, literals = _size(branches)
        return ExpansionStep(
            cnots,
            affine,
            task.qubit(node) if branches else -1,
            branches,
            terms + (affine > 0),
            literals + (affine > ONE),
            bool(branches) + sum(branch.step.forks for branch in branches),
            max((b.step.depth + (b.literal is not None) for b in branches), default=0),
        )

    def _cheapest_form(self, node: int, complement: int) -> Recursive[list[Branch]]:
        low_edge, high_edge = self._store.cofactors(complement, node, self._store.heights[node])
        low: Branch = yield self.branch(False, low_edge)
        high: Branch = yield self.branch(True, high_edge)
        forms = [[low, high]]
        if (edge := self._store.xor(low_edge, high_edge, self._room)) is not None:
            difference: Branch = yield self.branch(True, edge)
            forms.append([low._replace(literal=None), difference])
            forms.append([high._replace(literal=None), difference._replace(literal=False)])
        return [
            branch
            for branch in min(forms if self._shannon else forms[1:] or forms, key=_size)
            if branch.step.terms
        ]


def _size(branches: list[Branch]) -> tuple[int, int]:
    """The products of a form, and their factors."""
    terms = literals = 0
    for literal, _, step in branches:
        terms += step.terms
        literals += step.literals + (0 if literal is None else step.terms)
    return terms, literals
