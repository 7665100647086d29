"""How one netlist was rewritten into another, as plain data from which a proof can be replayed.

Nothing here is trusted: `xmdd.verify.rewrites` checks every claim.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple, TypeAlias

from xmdd.errors import InputError
from xmdd.netlist.graph import Netlist, Node


class Lemma(NamedTuple):
    """The claim that a literal before a step equals one after it."""

    before: int
    after: int
    leaves: tuple[int, ...] = ()
    """A window on which the claim holds, as signals before the step: inputs, or ones that earlier
    lemmas matched. With none, the checker looks for a window."""


class Rewrite(NamedTuple):
    """New nodes, and the claim that each old literal equals a new one, which takes its place."""

    nodes: tuple[Node, ...]
    """They take the next free signals, after those of the netlist and of earlier rewrites."""
    old: tuple[int, ...]
    new: tuple[int, ...]
    leaves: tuple[int, ...] = ()
    """A window on which the claim holds, in a good order for a BDD. With none, SAT decides.
    A rewrite of no literals names the signals that SAT may take as free from then on."""


class Step(NamedTuple):
    """One step of a derivation: a netlist that has the same outputs as the one before it.

    Its lemmas and rewrites are hints for the proof, which checks them in order.
    """

    netlist: Netlist
    lemmas: tuple[Lemma, ...] = ()
    rewrites: tuple[Rewrite, ...] = ()
    """They are applied to the netlist before, ahead of any lemma."""


Derivation: TypeAlias = tuple[Step, ...]


def derived(start: Netlist, derivation: Derivation) -> Netlist:
    """The netlist at which a derivation ends."""
    return derivation[-1].netlist if derivation else start


def to_json(derivation: Derivation) -> list[Any]:
    """The derivation as lists and integers."""
    return [
        [
            _node_rows(netlist.nodes),
            list(netlist.roots),
            [[before, after, *leaves] for before, after, leaves in lemmas],
            [_rewrite_row(rewrite) for rewrite in rewrites],
        ]
        for netlist, lemmas, rewrites in derivation
    ]


def from_json(rows: Any, start: Netlist) -> Derivation:
    """What `to_json` gave. A malformed value is an `InputError`."""
    steps = []
    for row in _list(rows):
        nodes, roots, lemmas, rewrites = _list(row, length=4)
        netlist = Netlist(start.width, _nodes(nodes), _integers(roots))
        if len(netlist.roots) != len(start.roots) or not _is_well_formed(netlist):
            raise _damaged("a netlist in it is not one of the model's inputs and outputs")
        claims = [_integers(lemma, least=2) for lemma in _list(lemmas)]
        steps.append(
            Step(
                netlist,
                tuple(Lemma(claim[0], claim[1], claim[2:]) for claim in claims),
                tuple(map(_rewrite, _list(rewrites))),
            )
        )
    return tuple(steps)


def _node_rows(nodes: Iterable[Node]) -> list[list[int]]:
    return [[int(is_xor), *operands] for is_xor, operands in nodes]


def _rewrite_row(rewrite: Rewrite) -> list[Any]:
    nodes, old, new, leaves = rewrite
    return [_node_rows(nodes), list(old), list(new), list(leaves)]


def _rewrite(row: Any) -> Rewrite:
    nodes, old, new, leaves = _list(row, length=4)
    return Rewrite(_nodes(nodes), _integers(old), _integers(new), _integers(leaves))


def _nodes(rows: Any) -> tuple[Node, ...]:
    gates = [_integers(row, least=3) for row in _list(rows)]
    if any(gate[0] not in (0, 1) for gate in gates):
        raise _damaged("a node in it is neither an AND nor an XOR")
    return tuple(Node(gate[0] == 1, gate[1:]) for gate in gates)


def _is_well_formed(netlist: Netlist) -> bool:
    for signal, (is_xor, operands) in netlist.items():
        if min(operands) < 2 or max(operands) >= 2 * signal:
            return False
        if len({literal >> 1 for literal in operands}) < len(operands):
            return False
        if is_xor and any(literal & 1 for literal in operands):
            return False
    end = 2 * (netlist.first_node + len(netlist.nodes))
    if not all(0 <= root < end for root in netlist.roots):
        return False
    return len(netlist.with_roots(netlist.roots).nodes) == len(netlist.nodes)


def _list(value: Any, length: int | None = None) -> list[Any]:
    if not isinstance(value, list) or length not in (None, len(value)):
        raise _damaged("a list in it is missing or has the wrong length")
    return value


def _integers(value: Any, least: int = 0) -> tuple[int, ...]:
    if len(_list(value)) < least or any(type(each) is not int for each in value):
        raise _damaged("a list in it is too short or holds something other than integers")
    return tuple(value)


def _damaged(fault: str) -> InputError:
    return InputError(f"the derivation is damaged: {fault}; synthesise and save the oracle again")
