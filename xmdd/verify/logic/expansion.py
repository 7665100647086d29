"""Shows that a residue is 0 by multiplying it out.

A circuit may apply a (b + c) as a b + a c, or a run of CCZ gates as one cubic form. So take the
ANDs that it stored for variables, open the others, and compare polynomials. The variables are a
basis of the parities that occur, which keeps the products short.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from math import prod

from xmdd.gf2 import bits
from xmdd.verify.kit.products import Products

_Terms = set[frozenset[int]]
"""A sum of products of literals."""

_MOST_TERMS = 256
"""Of one AND when it is opened. A CCZ gives a few; more come from a ladder of Toffoli gates."""
_MOST_DEPTH = 40
"""Nodes from an AND down to stored ones. The same holds: a CCZ is never so deep."""
_MOST_MONOMIALS = 2_000_000
"""Made for one residue: about a second."""


class _TooLongError(Exception):
    pass


def vanishing(graph: Products, residues: list[int], stored: set[int], foreign: int) -> set[int]:
    """The residues that multiply out to 0. The nodes below `foreign` are the netlist's."""
    if not residues:
        return set()
    opener = _Opener(graph, stored, foreign)
    sums: dict[int, _Terms] = {}
    for residue in residues:
        try:
            sums[residue] = opener.terms(residue)
        except _TooLongError:
            continue
    nodes = {factor >> 1 for terms in sums.values() for term in terms for factor in term}
    vectors = _vectors(graph, nodes)
    return {residue for residue, terms in sums.items() if _is_zero(terms, vectors)}


class _Opener:
    """Opens every AND that is not stored, down to parities of inputs and stored ANDs."""

    def __init__(self, graph: Products, stored: set[int], foreign: int) -> None:
        self._graph = graph
        # An AND may have been stored with some of its operands XORed to it.
        stored = stored | {graph.latest_unknown(node) for node in stored}
        self._is_plain = is_plain = bytearray(len(graph))
        self._opened: dict[int, _Terms] = {}
        for node in sorted(range(len(is_plain)), key=graph.ranks.__getitem__):
            operands = graph.operands[node]
            if graph.is_xor[node]:
                is_plain[node] = is_plain[operands[0] >> 1] and is_plain[operands[1] >> 1]
            else:
                is_plain[node] = not operands or (node in stored and node < foreign)

    def terms(self, residue: int) -> _Terms:
        total: _Terms = {frozenset()} if residue & 1 else set()
        for node in self._graph.unknowns_of([residue >> 1]):
            total ^= self._of(2 * node, _MOST_DEPTH)
        return total

    def _of(self, literal: int, depth: int) -> _Terms:
        node, graph = literal >> 1, self._graph
        if self._is_plain[node]:
            return {frozenset([literal])}
        if not depth:
            raise _TooLongError
        if node not in self._opened:
            first, second = (self._of(each, depth - 1) for each in graph.operands[node])
            if graph.is_xor[node]:
                terms = first ^ second
            else:
                if len(first) * len(second) > _MOST_TERMS:
                    raise _TooLongError
                terms = _odd(a | b for a in first for b in second)
            self._opened[node] = terms
        return self._opened[node] ^ {frozenset()} if literal & 1 else self._opened[node]


def _odd(terms: Iterable[frozenset[int]]) -> _Terms:
    return {term for term, times in Counter(terms).items() if times & 1}


def _addends(graph: Products, node: int) -> list[int]:
    """The nodes that `node` is the XOR of. An unknown has none."""
    return [each >> 1 for each in graph.operands[node]] if graph.is_xor[node] else []


def _vectors(graph: Products, nodes: set[int]) -> dict[int, int]:
    """Each node as a vector over the unknowns. Those of the XORs below are dropped once read."""
    readers = Counter(nodes)
    pending = list(nodes)
    while pending:
        for child in _addends(graph, pending.pop()):
            readers[child] += 1
            if readers[child] == 1:
                pending.append(child)
    vectors: dict[int, int] = {}
    places: dict[int, int] = {}

    def take(node: int) -> int:
        if not graph.is_xor[node]:
            return 1 << places.setdefault(node, len(places))
        readers[node] -= 1
        return vectors[node] if readers[node] else vectors.pop(node)

    for node in sorted(readers, key=graph.ranks.__getitem__):
        if pair := _addends(graph, node):
            vectors[node] = take(pair[0]) ^ take(pair[1])
    return {node: take(node) for node in nodes}


def _in_basis(nodes: list[int], vectors: dict[int, int]) -> dict[int, int]:
    """Each node as a sum of variables, from bit 1 up. A node that no earlier ones give is one."""
    pivots: dict[int, tuple[int, int]] = {}
    forms = {}
    for node in nodes:
        rest, form = vectors[node], 0
        while pivot := pivots.get(rest.bit_length()):
            rest, form = rest ^ pivot[0], form ^ pivot[1]
        forms[node] = 2 << len(pivots) if rest else form
        if rest:
            pivots[rest.bit_length()] = rest, form ^ forms[node]
    return forms


def _is_zero(terms: _Terms, vectors: dict[int, int]) -> bool:
    # Bit 0 of a form is the constant. The netlist's parities come first, and so are variables.
    forms = _in_basis(sorted({factor >> 1 for term in terms for factor in term}), vectors)
    # The longest factor of each product stays a vector, since most of it will cancel.
    rows: defaultdict[int, int] = defaultdict(int)
    left = _MOST_MONOMIALS
    for term in terms:
        *short, longest = _shortened([forms[each >> 1] ^ each & 1 for each in term] or [1])
        left -= prod(form.bit_count() for form in short)
        if left < 0:
            return False
        monomials = [0]
        for form in short:
            monomials = [each | 1 << place for each in monomials for place in bits(form)]
        for monomial in monomials:
            rows[monomial & ~1] ^= longest
    if sum(row.bit_count() for row in rows.values()) > left:
        return False
    counts = Counter((each | 1 << place) & ~1 for each, row in rows.items() for place in bits(row))
    return not any(times & 1 for times in counts.values())


def _shortened(forms: list[int]) -> list[int]:
    """Factors with the same product, shortest first. Where a is 1, b equals a + b + 1."""
    forms.sort(key=int.bit_count)
    for first in range(len(forms)):
        for second in range(first + 1, len(forms)):
            forms[second] = min(forms[second], forms[first] ^ forms[second] ^ 1, key=int.bit_count)
    return sorted(forms, key=int.bit_count)
