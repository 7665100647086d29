"""From logic gates to exact Clifford+T, gate by gate."""

from collections.abc import Callable, Iterable

from xmdd.circuit.gates import CLIFFORD_T_ARITY, MARKERS, Gate

_Steps = list[tuple[str, tuple[int, ...]]]


def _ccz(a: int, b: int, c: int) -> _Steps:
    """7 T, one on each parity of the three qubits."""
    return [
        *[("t", (c,)), ("cx", (b, c)), ("tdg", (c,)), ("cx", (a, c))],
        *[("t", (c,)), ("cx", (b, c)), ("tdg", (c,)), ("cx", (a, c))],
        *[("t", (a,)), ("t", (b,)), ("cx", (a, b)), ("tdg", (b,)), ("cx", (a, b))],
    ]


def _ccx(a: int, b: int, target: int) -> _Steps:
    return [("h", (target,)), *_ccz(a, b, target), ("h", (target,))]


def _rccx(a: int, b: int, target: int) -> _Steps:
    """4 T. A Toffoli times the phase i^(ab) (-1)^(a target), and its own inverse."""
    return [("h", (target,)), *_ccz(a, b, target)[:7], ("h", (target,))]


def _and(a: int, b: int, target: int) -> _Steps:
    """4 T. On a clean target the relative phase is i^(ab), which the result can take back."""
    return [*_rccx(a, b, target), ("sdg", (target,))]


def _rccx_shallow(a: int, b: int, target: int) -> _Steps:
    """The same four T gates, of which the three that read a control stand side by side."""
    return [
        *[("h", (target,)), ("t", (target,)), ("cx", (a, target)), ("cx", (target, b))],
        *[("cx", (b, a)), ("tdg", (a,)), ("t", (b,)), ("tdg", (target,)), ("cx", (b, a))],
        *[("cx", (target, b)), ("h", (target,))],
    ]


def _and_shallow(a: int, b: int, target: int) -> _Steps:
    return [*_rccx_shallow(a, b, target), ("sdg", (target,))]


_EXPANSIONS: dict[str, Callable[..., _Steps]] = {
    "ccz": _ccz,
    "ccx": _ccx,
    "rccx": _rccx,
    "and": _and,
    "rccx_shallow": _rccx_shallow,
    "and_shallow": _and_shallow,
}


def _unand(a: int, b: int, target: int, bit: int) -> list[Gate]:
    """No T. Measuring in the X basis leaves at most the phase (-1)^(ab), which a CZ takes back."""
    return [
        Gate("h", (target,)),
        Gate("measure", (target,), bit),
        Gate("cz", (a, b), bit),
        Gate("x", (target,), bit),
    ]


def lower(gates: Iterable[Gate]) -> list[Gate]:
    """The same circuit in Clifford+T gates, on the same qubits."""
    gates = tuple(gates)
    next_bit = 1 + max((gate.bit for gate in gates if gate.bit is not None), default=-1)
    # A circuit repeats few distinct gates, so they are made once and shared.
    expansions: dict[Gate, list[Gate]] = {}
    shared: dict[tuple[str, tuple[int, ...]], Gate] = {}
    lowered: list[Gate] = []
    for gate in gates:
        if gate.name in CLIFFORD_T_ARITY:
            lowered.append(gate)
        elif gate.name == "unand":
            a, b, target = gate.qubits
            lowered += _unand(a, b, target, next_bit)
            next_bit += 1
        elif gate.name not in MARKERS:
            if gate not in expansions:
                expansions[gate] = [
                    shared.get(step) or shared.setdefault(step, Gate(*step))
                    for step in _EXPANSIONS[gate.name](*gate.qubits)
                ]
            lowered += expansions[gate]
    return lowered
