"""One record for each gate. The passes, the builder and the costs all read this table.

Clifford+T gates are all that a backend sees, except at the Toffoli level. A *logic gate* has a
`lowering` into those. A gate's target is its last qubit.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from string import ascii_lowercase
from typing import NamedTuple


class Part(NamedTuple):
    """One gate of a lowering or a definition."""

    name: str
    places: tuple[int, ...]
    """Which of the logic gate's qubits it acts on."""
    has_bit: bool = False
    """Whether it writes, or depends on, the lowering's one measured bit."""


@dataclass(frozen=True)
class GateType:
    """All that synthesis knows of a gate."""

    arity: int
    lowering: tuple[Part, ...] | None = None
    """For a logic gate, the Clifford+T gates that it stands for."""
    inverse: str | None = None
    """The gate that undoes it on the same qubits, if that is not itself."""
    axes: str = ""
    """The axis along which it acts on each qubit, if any. Gates along one axis commute."""
    eighths: int = 0
    """For a diagonal gate on one qubit, the phase that it gives to |1>, in eighths of a turn."""
    definition: tuple[Part, ...] = ()
    """What a logic gate means, in gates that have no definition and are no Hadamard. The proof and
    the Toffoli level read this in its place. With none, a new gate means its lowering."""
    flip: str | None = None
    """The gate that it becomes between two Hadamards on any one of its qubits, the new target."""
    exact: str | None = None
    """The gate that stands for it at the Toffoli level, if that is not itself."""
    toffolis: int = 0
    """What it counts as at the Toffoli level."""
    may_be_conditioned: bool = False
    """Whether it may depend on a measured bit."""

    @cached_property
    def is_diagonal(self) -> bool:
        """Whether it changes only phases."""
        return set(self.axes) == {"z"}

    @cached_property
    def measures(self) -> bool:
        """Whether its lowering takes a classical bit of its own."""
        return any(part.has_bit for part in self.lowering or ())

    @cached_property
    def t(self) -> int:
        """Its T gates and their inverses, once it is lowered."""
        return self.eighths % 2 + sum(GATES[part.name].t for part in self.lowering or ())

    @cached_property
    def cx(self) -> int:
        """Its two-qubit gates, once it is lowered."""
        parts = self.lowering
        return int(self.arity == 2) if parts is None else sum(GATES[p.name].cx for p in parts)


def _parts(text: str) -> tuple[Part, ...]:
    """Gates on the qubits a, b, c and so on. A `?` marks those that use the measured bit."""
    steps = (step.split() for step in text.split(","))
    return tuple(
        Part(name.rstrip("?"), tuple(map(ascii_lowercase.index, qubits)), name.endswith("?"))
        for name, *qubits in steps
    )


_ON_TARGET = "t c, cx b c, tdg c, cx a c, t c, cx b c, tdg c"
"""T gates on the four parities that hold the target."""
_CCZ = f"{_ON_TARGET}, cx a c, t a, t b, cx a b, tdg b, cx a b"
_RCCX = f"h c, {_ON_TARGET}, h c"
_SHALLOW = "h c, t c, cx a c, cx c b, cx b a, tdg a, t b, tdg c, cx b a, cx c b, h c"
"""The same four T gates, of which the three that read a control stand side by side."""
_MARKER = GateType(1, lowering=())

GATES: dict[str, GateType] = {
    "x": GateType(1, axes="x", may_be_conditioned=True),
    "z": GateType(1, axes="z", eighths=4, flip="x", may_be_conditioned=True),
    "h": GateType(1, axes="h"),
    "s": GateType(1, inverse="sdg", axes="z", eighths=2),
    "sdg": GateType(1, inverse="s", axes="z", eighths=6),
    "t": GateType(1, inverse="tdg", axes="z", eighths=1),
    "tdg": GateType(1, inverse="t", axes="z", eighths=7),
    # It writes its classical bit, and each bit is written once.
    "measure": GateType(1),
    "cx": GateType(2, axes="zx"),
    "cz": GateType(2, axes="zz", flip="cx", may_be_conditioned=True),
    "ccx": GateType(3, _parts(f"h c, {_CCZ}, h c"), toffolis=1),
    "ccz": GateType(3, _parts(_CCZ), axes="zzz", flip="ccx", toffolis=1),
    # A Toffoli times the phase i^(ab) (-1)^(ac), which its mirror image takes back.
    "rccx": GateType(3, _parts(_RCCX), exact="ccx"),
    # A Toffoli onto a qubit that is 0. The phase is then i^(ab), which the result can take back.
    "and": GateType(3, _parts(f"{_RCCX}, sdg c"), inverse="unand", toffolis=1),
    # A Toffoli that leaves its target 0. Measuring in the X basis leaves at most (-1)^(ab).
    "unand": GateType(3, _parts("h c, measure? c, cz? a b, x? c"), inverse="and"),
    "rccx_shallow": GateType(3, _parts(_SHALLOW), definition=_parts("rccx a b c")),
    "and_shallow": GateType(
        3, _parts(f"{_SHALLOW}, sdg c"), inverse="unand", definition=_parts("and a b c")
    ),
    # No operation. Between the two, a qubit's value serves only as scratch.
    "borrow": replace(_MARKER, inverse="release"),
    "release": replace(_MARKER, inverse="borrow"),
}

CLIFFORD_T = {name: gate for name, gate in GATES.items() if gate.lowering is None}
MARKERS = frozenset(name for name, gate in GATES.items() if gate.lowering == ())
EIGHTHS = {name: gate.eighths for name, gate in GATES.items() if gate.eighths}
PHASE_GATES = ((), ("t",), ("s",), ("s", "t"), ("z",), ("z", "t"), ("sdg",), ("tdg",))
"""The gates that give each number of eighths."""
