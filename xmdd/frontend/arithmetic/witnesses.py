"""Inputs on which conditions hold: by simulation, and then by a SAT solver within a budget."""

import random
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import TypeAlias

from xmdd.bdd import FALSE, TRUE
from xmdd.bdd.tables import variable_table
from xmdd.errors import LimitError
from xmdd.frontend.arithmetic.lowering import lower
from xmdd.frontend.arithmetic.values import Number, Value, ValueGraph, trailing_zeros, width
from xmdd.limits import Limits
from xmdd.netlist.graph import Netlist
from xmdd.netlist.solver import NetlistSolver

_MOST_GATES = Limits(signals=600_000)
_MOST_OVERSIZED = 8
"""After so many conditions that have too many gates for the solver, the rest are not tried."""
_MOST_TABULATED = 16
_MOST_PATTERN_BITS = 1 << 31
"""Patterns times gates, in one simulation: 256 MB."""
_PATTERN_BITS = 10
PROPAGATIONS = 3_000_000
"""About a second of the solver's work."""
_PROPAGATIONS_PER_GATE = 30
"""So many take the solver as long as it takes to make one gate, or to hand it one."""
_SIMULATED_PER_GATE = 20


class Verdict(Enum):
    """Why there is no witness."""

    NEVER = auto()
    UNKNOWN = auto()


Witness: TypeAlias = int | Verdict
"""An assignment of the inputs, or the reason that there is none."""


def witness(truth: Number) -> Witness:
    """An assignment of the inputs on which `truth` is 1, or the `Verdict` on why there is none."""
    return witnesses([truth])[0]


def witnesses(truths: Sequence[Number], propagations: int = PROPAGATIONS) -> list[Witness]:
    """A `witness` for each truth value. They share their gates, and the solver's budget."""
    variables = list(dict.fromkeys(each for each in truths if isinstance(each, Value)))
    found: dict[Number, Witness] = {0: Verdict.NEVER, 1: 0}
    if variables:
        graph = variables[0].graph
        if netlist := _lowered(graph, [(each, 1) for each in variables]):
            found.update(zip(variables, root_witnesses(graph, netlist, propagations), strict=True))
    return [found.get(truth, Verdict.UNKNOWN) for truth in truths]


def root_witnesses(graph: ValueGraph, netlist: Netlist, propagations: int) -> list[Witness]:
    """For each output of a netlist, an assignment on which it is 1."""
    patterns, ones, is_whole = _patterns(netlist)
    found: dict[int, Witness] = {FALSE: Verdict.NEVER, TRUE: 0}
    for root, holds in zip(netlist.roots, netlist.simulate(patterns, ones), strict=True):
        if holds:
            found[root] = _column(patterns, trailing_zeros(holds))
        elif is_whole:
            found[root] = Verdict.NEVER
    rare = [root for root in dict.fromkeys(netlist.roots) if root not in found]
    if rare and propagations:
        found.update(_solved(graph, netlist, rare, propagations))
    return [found.get(root, Verdict.UNKNOWN) for root in netlist.roots]


def values_taken(number: Value, where: Number, most: int) -> list[int] | None:
    """The values of `number` on the inputs where `where` is 1, sorted, or None if over `most`.

    If the solver cannot tell, the result is the number's whole range, provided that is short
    enough.
    """
    graph, size = number.graph, width(number)
    netlist = _lowered(graph, [(where, 1), (number, size)])
    found = None if netlist is None else _words_taken(graph, netlist, most)
    if found is None:
        is_short = number.high - number.low < most
        return list(range(number.low, number.high + 1)) if is_short else None
    sign = 1 << size - 1 if number.low < 0 else 0
    return sorted((word ^ sign) - sign for word in found)


def _words_taken(graph: ValueGraph, netlist: Netlist, most: int) -> set[int] | None:
    """The words that outputs 1 and up can form where output 0 is 1.

    The result is None if there are more than `most`, or if the solver runs out of work.
    """
    patterns, ones, is_whole = _patterns(netlist, at_least=2 * most)
    holds, *bits = netlist.simulate(patterns, ones)
    rows = [format(row, "b").zfill(ones.bit_length()) for row in (holds, *reversed(bits))]
    found = {int("".join(word), 2) for flag, *word in zip(*rows, strict=True) if flag == "1"}
    if is_whole or len(found) > most:
        return found if len(found) <= most else None
    if len(found) == 1 << len(bits):
        return found
    (condition, *literals), is_met = netlist.roots, None
    with NetlistSolver(netlist) as solver:
        solver.load(netlist.roots)
        fresh = list(found)
        while len(found) <= most and solver.propagations < PROPAGATIONS:
            for word in fresh:
                solver.require(literal ^ word >> at & 1 for at, literal in enumerate(literals))
            is_met = solver.solve([condition], propagations=PROPAGATIONS - solver.propagations)
            if not is_met:
                break
            fresh = [netlist.evaluate(solver.assignment()) >> 1]
            found.update(fresh)
            graph.searched += len(netlist.nodes) // _SIMULATED_PER_GATE
        _count_work(graph, solver)
    return found if is_met is False else None


def _lowered(graph: ValueGraph, words: Sequence[tuple[Number, int]]) -> Netlist | None:
    try:
        netlist = lower(graph, words, _MOST_GATES)
    except LimitError:
        graph.searched += _MOST_GATES.signals
        return None
    graph.searched += len(netlist.nodes)
    return netlist


def _patterns(netlist: Netlist, at_least: int = 0) -> tuple[list[int], int, bool]:
    """Assignments to simulate: all if they are few, and else `at_least` random ones or more.

    Returns the arguments of `Netlist.simulate`, and whether every assignment is among them.
    """
    support, patterns, rng = netlist.support(), [0] * netlist.width, random.Random(0)
    is_whole = (
        len(support) <= _MOST_TABULATED and len(netlist.nodes) << len(support) <= _MOST_PATTERN_BITS
    )
    count = 1 << len(support) if is_whole else max(1 << _PATTERN_BITS, at_least)
    for rank, position in enumerate(support):
        patterns[position] = (
            variable_table(rank, len(support)) if is_whole else rng.getrandbits(count) & ~1
        )
    return patterns, (1 << count) - 1, is_whole


def _column(patterns: list[int], place: int) -> int:
    return int("".join("01"[row >> place & 1] for row in reversed(patterns)), 2)


def _solved(
    graph: ValueGraph, netlist: Netlist, roots: list[int], propagations: int
) -> Iterator[tuple[int, Witness]]:
    """Ask the solver for a witness of each root, and yield those that it decides.

    Each root but the last may use half of the `propagations` that are left.
    """
    with NetlistSolver(netlist) as solver:
        oversized = 0
        for to_come, root in zip(range(len(roots))[::-1], roots, strict=True):
            left = propagations - solver.propagations
            if left <= 1 or oversized > _MOST_OVERSIZED:
                break
            if not solver.load([root], propagations // _PROPAGATIONS_PER_GATE):
                oversized += 1
                continue
            is_met = solver.solve([root], propagations=left // 2 if to_come else left)
            if is_met is not None:
                yield root, solver.assignment() if is_met else Verdict.NEVER
        _count_work(graph, solver)


def _count_work(graph: ValueGraph, solver: NetlistSolver) -> None:
    graph.searched += len(solver.loaded) + solver.propagations // _PROPAGATIONS_PER_GATE
