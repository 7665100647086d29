"""How one netlist was rewritten into another, as plain data from which a proof can be replayed.

Nothing here is trusted: `xmdd.verify.rewrites` checks every claim.
"""

from typing import Any, NamedTuple, TypeAlias

from xmdd.netlist.graph import Netlist


class Lemma(NamedTuple):
    """The claim that a literal before a step equals one after it."""

    before: int
    after: int
    leaves: tuple[int, ...] = ()
    """A window on which the claim holds, as signals before the step: inputs, or ones that earlier
    lemmas matched. With none, the checker looks for a window."""


class Step(NamedTuple):
    """A netlist with the outputs of the one before it, and the lemmas that show so, in order."""

    netlist: Netlist
    lemmas: tuple[Lemma, ...] = ()


Derivation: TypeAlias = tuple[Step, ...]


def derived(start: Netlist, derivation: Derivation) -> Netlist:
    """The netlist at which a derivation ends."""
    return derivation[-1].netlist if derivation else start


def to_json(derivation: Derivation) -> list[Any]:
    """The derivation as lists and integers."""
    raise NotImplementedError


def from_json(rows: Any, start: Netlist) -> Derivation:
    """What `to_json` gave. A malformed value is an `InputError`."""
    raise NotImplementedError
