"""Whether a condition can hold: by simulation, and then by a SAT solver within a fixed budget."""

import random
from enum import Enum, auto

from xmdd.bdd.tables import variable_table
from xmdd.errors import LimitError
from xmdd.frontend.arithmetic.lowering import lower
from xmdd.frontend.arithmetic.values import Number, trailing_zeros
from xmdd.limits import Limits
from xmdd.netlist.graph import Netlist

_MOST_GATES = Limits(signals=200_000)
_MOST_TABULATED = 16
_PATTERNS = 1024
_PROPAGATIONS = 3_000_000
"""About a second of the solver's work."""


class Verdict(Enum):
    """Why there is no witness."""

    NEVER = auto()
    UNKNOWN = auto()


def witness(truth: Number) -> int | Verdict:
    """An assignment of the inputs on which a truth value is 1."""
    if isinstance(truth, int):
        return 0 if truth else Verdict.NEVER
    try:
        netlist = lower(truth.graph, [(truth, 1)], _MOST_GATES)
    except LimitError:
        return Verdict.UNKNOWN
    support = netlist.support()
    is_whole = len(support) <= _MOST_TABULATED
    patterns, rng = [0] * netlist.width, random.Random(0)
    for rank, position in enumerate(support):
        patterns[position] = (
            variable_table(rank, len(support)) if is_whole else rng.getrandbits(_PATTERNS) & ~1
        )
    (holds,) = netlist.simulate(patterns, (1 << (1 << len(support) if is_whole else _PATTERNS)) - 1)
    if holds:
        first = trailing_zeros(holds)
        return sum((patterns[position] >> first & 1) << position for position in support)
    return Verdict.NEVER if is_whole else _solved(netlist)


def _solved(netlist: Netlist) -> int | Verdict:
    from pysat.solvers import Glucose4

    def variable(literal: int) -> int:
        return -(literal >> 1) if literal & 1 else literal >> 1

    spare = netlist.first_node + len(netlist.nodes)
    with Glucose4() as solver:
        for signal, (is_xor, operands) in netlist.items():
            a, *others = terms = [variable(literal) for literal in operands]
            if not is_xor:
                solver.append_formula([[-signal, term] for term in terms])
                solver.add_clause([signal, *(-term for term in terms)])
                continue
            for b in others:
                c, spare = signal if b == others[-1] else spare, spare + 1
                solver.append_formula([[-a, -b, -c], [a, b, -c], [a, -b, c], [-a, b, c]])
                a = c
        solver.add_clause([variable(netlist.roots[0])])
        solver.prop_budget(_PROPAGATIONS)
        is_found = solver.solve_limited()
        if not is_found:
            return Verdict.UNKNOWN if is_found is None else Verdict.NEVER
        return sum(1 << each - 1 for each in solver.get_model() if 0 < each <= netlist.width)
