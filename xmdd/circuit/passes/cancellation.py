"""Passes that remove and merge gates. Each keeps the unitary, global phase included."""

import random
from collections.abc import Iterable, Sequence
from functools import cache

from xmdd.circuit.gates import EIGHTHS, PHASE_GATES, Gate, global_phase

_INVERSES = {"s": "sdg", "sdg": "s", "t": "tdg", "tdg": "t"}
_AXES = {**dict.fromkeys((*EIGHTHS, "cz"), "zz"), "x": "x", "cx": "zx", "h": "h"}
"""Gates commute on a qubit where both act along the same axis. Other gates let nothing pass."""
_WITHOUT_HADAMARDS = {"z": "x", "cz": "cx", "ccz": "ccx"}
_FINGERPRINT_BITS = 128


def simplify(gates: Sequence[Gate], qubits: int) -> list[Gate]:
    """Cancel and merge Clifford+T gates. No count rises but that of one-qubit Cliffords."""
    gates = cancel_inverses(gates, qubits)
    folded = fold_phases(gates, qubits)
    return gates if folded is None else cancel_inverses(folded, qubits)


def cancel_inverses(gates: Sequence[Gate], qubits: int) -> list[Gate]:
    """Drop each pair of inverse gates that commute with all that stands between them.

    A qubit's gates fall into runs along one axis. Two gates meet if they share their runs, and a
    run that empties lets the one before it go on.
    """
    axes = [[""] for _ in range(qubits)]
    starts = [[-1] for _ in range(qubits)]
    sizes = [[1] for _ in range(qubits)]
    latest: dict[tuple[str, tuple[int, ...]], list[int]] = {}
    kept: list[Gate | None] = list(gates)
    for position, (name, on, bit) in enumerate(gates):
        if bit is None and name in _AXES:
            if name == "cz" and on[0] > on[1]:
                on = on[::-1]
            earlier = latest.get((_INVERSES.get(name, name), on))
            if earlier and starts[on[0]][-1] <= earlier[-1] >= starts[on[-1]][-1]:
                kept[position] = kept[earlier.pop()] = None
                for qubit in on:
                    sizes[qubit][-1] -= 1
                    if not sizes[qubit][-1]:
                        del axes[qubit][-1], starts[qubit][-1], sizes[qubit][-1]
                continue
            latest.setdefault((name, on), []).append(position)
        for qubit, axis in zip(on, _AXES.get(name, "---"), strict=False):
            if axes[qubit][-1] == axis:
                sizes[qubit][-1] += 1
            else:
                axes[qubit].append(axis)
                starts[qubit].append(position)
                sizes[qubit].append(1)
    return [gate for gate in kept if gate]


def fold_phases(gates: Sequence[Gate], qubits: int) -> list[Gate] | None:
    """Merge the phase gates that act on the same parity, or return None if no two do.

    Between Hadamards a qubit holds a parity of earlier values, known here by the XOR of their
    random fingerprints. Bit 0 of a fingerprint says that the parity is negated.
    """
    draw = random.Random(0).getrandbits
    parities = [draw(_FINGERPRINT_BITS) << 1 for _ in range(qubits)]
    first_seen: dict[int, int] = {}
    changes: dict[int, int] = {}
    overall = 0
    for position, (name, on, bit) in enumerate(gates):
        if name == "cx":
            parities[on[1]] ^= parities[on[0]]
        elif name == "x" and bit is None:
            parities[on[0]] ^= 1
        elif name in ("h", "x"):
            parities[on[0]] = draw(_FINGERPRINT_BITS) << 1
        elif name in EIGHTHS and bit is None:
            parity, eighths = parities[on[0]], EIGHTHS[name]
            first = first_seen.get(parity)
            if first is None:
                first = first_seen.get(parity ^ 1)
                if first is None:
                    first_seen[parity] = position
                    continue
                # A phase on "not p" is a global phase less the same phase on p.
                overall += eighths
                eighths = -eighths
            changes[first] = changes.get(first, EIGHTHS[gates[first].name]) + eighths
            changes[position] = 0
    if not changes:
        return None
    folded: list[Gate] = []
    for position, gate in enumerate(gates):
        if position in changes:
            folded += _phase_gates(changes[position] % 8, gate.qubits)
        else:
            folded.append(gate)
    return folded + global_phase(overall, 0)


@cache
def _phase_gates(eighths: int, on: tuple[int, ...]) -> list[Gate]:
    return [Gate(name, on) for name in PHASE_GATES[eighths]]


def between_hadamards(gates: Sequence[Gate], qubits: Iterable[int]) -> list[Gate]:
    """The gates with each of these qubits between two Hadamards, at its first and last use.

    Outputs that take turns are then in superposition one at a time, which simulators prefer. No
    Hadamard goes between a pair of the gates' own, so that the pairs stay nested.
    """
    conjugated = set(qubits)
    first: dict[int, int] = {}
    last: dict[int, int] = {}
    inside: set[int] = set()
    start, used = 0, set[int]()
    for position, (name, on, _) in enumerate(gates):
        if name == "h":
            inside ^= {on[0]}
        used.update(conjugated.intersection(on))
        if not inside:
            while used:
                qubit = used.pop()
                first.setdefault(qubit, start)
                last[qubit] = position + 1
            start = position + 1
    result: list[Gate] = []
    done = 0
    for position, qubit in sorted((at, q) for places in (first, last) for q, at in places.items()):
        result += [*gates[done:position], Gate("h", (qubit,))]
        done = position
    return [*result, *gates[done:]]


def fuse_hadamards(gates: Iterable[Gate]) -> list[Gate]:
    """Turn Z and CZ gates between two Hadamards into X and CX gates, and a lone CCZ into CCX.

    Several CCZs keep their Hadamards, because their T gates can then merge.
    """
    fused: list[Gate | None] = []
    windows: dict[int, list[int]] = {}
    for gate in gates:
        qubit = gate.qubits[0]
        if gate.name != "h":
            for qubit in gate.qubits:
                if qubit in windows:
                    windows[qubit].append(len(fused))
        elif qubit not in windows:
            windows[qubit] = [len(fused)]
        else:
            opening, *positions = windows.pop(qubit)
            inside = [found for position in positions if (found := fused[position])]
            allowed = _WITHOUT_HADAMARDS if len(inside) == 1 else ("z", "cz")
            if all(found.name in allowed for found in inside):
                fused[opening] = None
                for position, found in zip(positions, inside, strict=True):
                    controls = (other for other in found.qubits if other != qubit)
                    fused[position] = Gate(_WITHOUT_HADAMARDS[found.name], (*controls, qubit))
                continue
        fused.append(gate)
    return [gate for gate in fused if gate]
