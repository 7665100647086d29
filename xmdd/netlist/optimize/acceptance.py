"""Decides whether the nodes on trial are worth keeping."""

from collections.abc import Iterable

from xmdd.netlist.optimize.graph import EditableGraph, Saving

XORS_PER_AND = 8
"""The XORs that may be spent to save an AND. An AND takes about as many CX as four of them, so
this bounds what the CX count can lose."""


def is_harmless(saving: Saving) -> bool:
    """Whether no ANDs are added, and no more XORs than the ANDs saved are worth."""
    return saving.ands >= 0 and saving.xors >= -XORS_PER_AND * saving.ands


def merit(graph: EditableGraph, signal: int, new: int) -> tuple[int, int, int] | None:
    """The ANDs, XORs and AND depth saved by replacing `signal` with the literal `new`.

    The result is None if that is not allowed: it could close a loop, or costs more than it saves.
    """
    if graph.is_reused(signal) or new >> 1 == signal:
        return None
    ands, xors = saving = graph.saving([2 * signal], [new])
    depth = graph.depth[signal] - graph.depth[new >> 1]
    if not is_harmless(saving) or (ands == 0 and depth < 0):
        return None
    return ands, xors, depth


def replace_if_better(
    graph: EditableGraph, signal: int, new: int, leaves: Iterable[int], *, or_equal: bool = False
) -> bool:
    """Replace `signal` with the literal `new` if that saves anything, and say whether it did.

    Otherwise the nodes on trial are discarded. The two must be equal as functions of `leaves`. With
    `or_equal`, a change that saves nothing is made too, since it may open up others.
    """
    saved = merit(graph, signal, new)
    if saved is None or not (or_equal or any(saved)):
        graph.discard()
        return False
    graph.replace([2 * signal], [new], leaves)
    return True
