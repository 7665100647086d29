"""Simplifies a product of literals, each on the assumption that those before it are 1.

This sees through a conditionally clean ancilla (Khattar and Gidney, arXiv:2407.17966): a qubit
that held k and now holds 1 + k + a b counts as a b in any product that has k for a factor.
"""

from xmdd.verify.kit.products import Products


def propagated(graph: Products, factors: list[int], foreign: int) -> list[int]:
    """Factors with the same product. Only the nodes from `foreign` up are opened."""
    kept: list[int] = []
    implied = _Implied(graph)
    opened: set[int] = set()
    pending = factors[::-1]
    while pending:
        literal = pending.pop()
        if literal in implied:
            continue
        parts = None
        if literal >> 1 >= foreign and literal not in opened:
            opened.add(literal)
            parts = graph.factors.get(literal, (0,))[:0:-1] or _rest(graph, literal, implied)
        if parts:
            pending += parts
        else:
            kept.append(literal)
            implied.add(literal)
    return kept


def _rest(graph: Products, literal: int, implied: "_Implied") -> tuple[int] | None:
    """What is left of an XOR of which one operand is known."""
    pair = graph.operands[literal >> 1]
    for known, rest in (pair, pair[::-1]) if graph.is_xor[literal >> 1] else ():
        for value in (0, 1):
            if known + 1 - value in implied:
                return (rest + (literal & 1 ^ value),)
    return None


class _Implied:
    """The literals that are 1 where the kept factors are."""

    def __init__(self, graph: Products) -> None:
        self._factors = graph.factors
        self._true: set[int] = set()

    def add(self, literal: int) -> None:
        pending = [literal]
        while pending:
            literal = pending.pop()
            if literal not in self._true:
                self._true.add(literal)
                pending += self._factors.get(literal, (0,))[1:]

    def __contains__(self, literal: int) -> bool:
        seen: set[int] = set()
        pending = [literal]
        while pending:
            literal = pending.pop()
            if literal not in self._true and literal not in seen:
                if literal not in self._factors:
                    return False
                seen.add(literal)
                pending += self._factors[literal][1:]
        self._true |= seen
        return True
