"""The gates whose meaning the verifier knows by itself, whatever the gate table says.

Any other gate means what its definition does or, if it has none, what its lowering does. So a new
record in the table needs no change here. With neither, a gate cannot be checked at all.
"""

from collections.abc import Iterable, Sequence
from itertools import count

from xmdd.circuit.gate_table import GATES
from xmdd.circuit.gates import Gate, placed, unfolded
from xmdd.errors import UndecidedError

EIGHTHS = {"t": 1, "s": 2, "z": 4, "sdg": 6, "tdg": 7}
"""The phase that each diagonal gate on one qubit gives to |1>, in eighths of a turn."""
_UNITARY = frozenset({*EIGHTHS, "x", "h", "cx", "cz"})
_WITH_BIT = frozenset({"measure", "x", "z", "cz"})
_THREE_QUBIT = frozenset({"ccx", "ccz", "rccx", "and", "unand"})
_KNOWN = _UNITARY | _WITH_BIT | _THREE_QUBIT | {"borrow", "release"}


def check_clifford_t(gates: Iterable[Gate]) -> None:
    """Raise `UndecidedError` unless the simulators know what each of `gates` does."""
    for name, has_bit in {(name, bit is not None) for name, _, bit in gates}:
        if name not in (_WITH_BIT if has_bit else _UNITARY):
            raise _unknown(name, has_bit)


def means_its_lowering(name: str) -> bool:
    """Whether the gate is unknown and has no definition, so that only its lowering is left."""
    return name not in _KNOWN and not GATES[name].definition


def in_known_gates(gates: Sequence[Gate]) -> list[Gate]:
    """The same circuit in the gates that are known here, or else `UndecidedError`."""
    # No measurement of the circuit's own has a negative bit.
    new_bits = count(-1, -1)
    result: list[Gate] = []
    if conditioned := {gate.name for gate in gates if gate.bit is not None} - _WITH_BIT:
        raise _unknown(min(conditioned), has_bit=True)
    for gate in unfolded(gates):
        if gate.name in _KNOWN:
            result.append(gate)
        elif (lowering := GATES[gate.name].lowering) is None:
            raise _unknown(gate.name, has_bit=False)
        else:
            parts = placed(lowering, gate.qubits, next(new_bits))
            check_clifford_t(parts)
            result += parts
    return result


def _unknown(name: str, has_bit: bool) -> UndecidedError:
    return UndecidedError(
        f"undecided: the verifier does not know the gate {name!r}"
        f"{' with a classical bit' if has_bit else ''}; give it a lowering into Clifford+T gates"
    )
