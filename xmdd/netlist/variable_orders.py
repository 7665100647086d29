"""Heuristic variable orders from a netlist's structure, to start a build from."""

from collections.abc import Iterator, Sequence
from math import fsum

from xmdd.netlist.graph import Netlist

_MOST_ROUNDS, _PLACEMENT_STEPS = 60, 2_000_000
"""FORCE may cycle, so its rounds and its work are bounded, to about a second."""
_WIDEST_GROUP = 200
"""A wider gate pulls all its inputs to the middle, and says nothing of which belong together."""


def starting_orders(
    netlist: Netlist, roots: Sequence[int], cone: Sequence[int]
) -> Iterator[list[int]]:
    """Distinct orders of the input signals that `roots` use, from the top, likeliest first.

    Structure says which inputs belong together, but not which end goes on top, so each order
    comes with its reverse.
    """
    seen = []
    for order in _candidates(netlist, roots, cone):
        for each in (order[::-1], order):
            if each not in seen:
                seen.append(each)
                yield each


def _candidates(netlist: Netlist, roots: Sequence[int], cone: Sequence[int]) -> Iterator[list[int]]:
    traversed = _depth_first(netlist, roots, cone)
    yield traversed
    declared = sorted(traversed)
    yield declared
    groups = _groups(netlist, cone)
    if groups:
        yield min(
            (_centres_of_gravity(start, groups) for start in (traversed, declared)),
            key=lambda order: _total_span(order, groups),
        )


def _depth_first(netlist: Netlist, roots: Sequence[int], cone: Sequence[int]) -> list[int]:
    """Inputs as a walk meets them, deepest logic first.

    A new input goes right after the one that the walk last passed, even where an earlier output
    placed that one. This interleaves the words of a datapath.
    """
    gates = dict(netlist.items())
    depth = dict.fromkeys(range(netlist.width + 1), 0)
    for signal in cone:
        depth[signal] = 1 + max([depth[literal >> 1] for literal in gates[signal].operands])

    def deepest_first(literals: Sequence[int]) -> list[int]:
        return sorted([literal >> 1 for literal in literals], key=depth.__getitem__, reverse=True)

    following: dict[int, int] = {0: 0}
    last_input: dict[int, int] = {}
    walk_of: dict[int, int] = {0: -1}
    last = 0
    for walk, root in enumerate(deepest_first(roots)):
        stack = [(0, iter([root]))]
        while stack:
            for signal in stack[-1][1]:
                if signal in walk_of:
                    last = last if walk_of[signal] == walk else last_input.get(signal, last)
                    walk_of[signal] = walk
                    continue
                walk_of[signal] = walk
                if signal in gates:
                    stack.append((signal, iter(deepest_first(gates[signal].operands))))
                    break
                following[signal], following[last] = following[last], signal
                last = last_input[signal] = signal
            else:
                last_input[stack.pop()[0]] = last
        del last_input[0]
    order = [following[0]]
    while order[-1]:
        order.append(following[order[-1]])
    return order[:-1]


def _groups(netlist: Netlist, cone: Sequence[int]) -> list[list[int]]:
    """The inputs that meet in one gate: the clauses of a CNF, the cubes of a cover."""
    groups = (
        [literal >> 1 for literal in netlist.node(signal).operands if literal >> 1 <= netlist.width]
        for signal in cone
    )
    useful = [group for group in groups if 1 < len(group) <= _WIDEST_GROUP]
    return useful if sum(map(len, useful)) <= _PLACEMENT_STEPS // 4 else []


def _centres_of_gravity(order: list[int], groups: list[list[int]]) -> list[int]:
    """Move each input to the mean centre of its groups until none moves: the FORCE heuristic."""
    for _ in range(min(_MOST_ROUNDS, _PLACEMENT_STEPS // sum(map(len, groups)))):
        place = {signal: position for position, signal in enumerate(order)}
        pulls: dict[int, list[float]] = {signal: [] for signal in order}
        for group in groups:
            centre = sum([place[signal] for signal in group]) / len(group)
            for signal in group:
                pulls[signal].append(centre)
        goal = {s: _mean(pull) if pull else place[s] for s, pull in pulls.items()}
        previous, order = order, sorted(order, key=goal.__getitem__)
        if order == previous:
            break
    return order


def _mean(values: list[float]) -> float:
    # `sum` rounds differently from one Python version to the next.
    return fsum(values) / len(values)


def _total_span(order: list[int], groups: list[list[int]]) -> int:
    place = {signal: position for position, signal in enumerate(order)}.__getitem__
    return sum(max(map(place, group)) - min(map(place, group)) for group in groups)
