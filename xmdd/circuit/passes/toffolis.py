"""From logic gates to the Toffoli level: exact Toffolis among Clifford gates.

A relative-phase Toffoli becomes an exact one, since its phase is lost with its mirror image's.
"""

from collections.abc import Iterable, Sequence

from xmdd.circuit.gate_table import GATES, MARKERS
from xmdd.circuit.gates import Gate, unfolded
from xmdd.circuit.passes.cancellation import cancel_inverses, fuse_hadamards
from xmdd.circuit.passes.ccz_recovery import recover_cczs
from xmdd.circuit.passes.lowering import lower


def to_toffolis(gates: Sequence[Gate], qubits: int) -> tuple[Gate, ...]:
    """The same oracle with no relative-phase gate, and with CCZs for the T gates that make them."""
    gates = unfolded(gates)
    exact = {gate: _at_toffoli_level(gate) for gate in set(gates)}
    gates = [step for gate in gates for step in exact[gate]]
    if not any(GATES[step.name].eighths % 2 for steps in exact.values() for step in steps):
        return tuple(gates)
    return recover_cczs(gates, qubits)


def _at_toffoli_level(gate: Gate) -> list[Gate]:
    """The gate, or the exact Toffoli that stands for it. One that is no Toffoli is lowered."""
    kind = GATES[gate.name]
    if kind.exact:
        return [gate._replace(name=kind.exact)]
    is_kept = not kind.lowering or kind.toffolis or kind.measures
    return [gate] if is_kept else lower([gate])


def count_toffolis(gates: Iterable[Gate]) -> int:
    """The Toffolis of a Toffoli-level circuit. An AND that is measured away counts once."""
    return sum(GATES[gate.name].toffolis for gate in gates)


def with_one_kind_of_toffoli(gates: Sequence[Gate], qubits: int) -> tuple[Gate, ...]:
    """Toffoli-level gates as a backend takes them: no markers, and a `ccx` for each `ccz`."""
    gates = [gate for gate in gates if gate.name not in MARKERS]
    if all(gate.bit is None for gate in gates):
        gates = fuse_hadamards(gates)
    written: list[Gate] = []
    for gate in gates:
        kind = GATES[gate.name]
        if kind.toffolis and kind.flip:
            hadamard = Gate("h", gate.qubits[-1:])
            written += [hadamard, gate._replace(name=kind.flip), hadamard]
        else:
            written.append(gate)
    return tuple(cancel_inverses(written, qubits))


def with_plain_ands(gates: Sequence[Gate]) -> tuple[Gate, ...]:
    """The gates with a `ccx` for each `and`, and a measurement and its fix-up for each `unand`."""
    written: list[Gate] = []
    bit = 1 + max((gate.bit for gate in gates if gate.bit is not None), default=-1)
    for gate in gates:
        if GATES[gate.name].measures:
            written += (
                step if step.bit is None else step._replace(bit=bit) for step in lower([gate])
            )
            bit += 1
        else:
            written.append(gate._replace(name="ccx") if gate.name == "and" else gate)
    return tuple(written)
