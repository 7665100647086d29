"""Passes that remove and merge gates. Each keeps the unitary, global phase included."""

import random
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

from xmdd.circuit.gate_table import EIGHTHS, GATES, PHASE_GATES
from xmdd.circuit.gates import Gate, global_phase
from xmdd.support import progress

_INVERSES = {name: gate.inverse for name, gate in GATES.items() if gate.inverse}
_AXES = {name: gate.axes for name, gate in GATES.items() if gate.axes}
"""Gates commute on a qubit where both act along the same axis. Other gates let nothing pass."""
_WITHOUT_HADAMARDS = {"z": "x", "cz": "cx", "ccz": "ccx"}
_FINGERPRINT_BITS = 128
"""Enough that two different parities never meet by chance."""


class PhaseMerges(NamedTuple):
    """What folding does to a gate list."""

    eighths: dict[int, int]
    """The new turn of each phase gate that changes, by its position."""
    overall: int
    """The global phase to add."""


def simplify(gates: Sequence[Gate], qubits: int) -> list[Gate]:
    """Cancel and merge Clifford+T gates. No count rises but that of one-qubit Cliffords."""
    kept = cancel_inverses(gates, qubits)
    merges = phase_merges(kept, qubits)
    if not merges.eighths:
        return kept
    folded: list[Gate] = []
    done = 0
    for position, eighths in sorted(merges.eighths.items()):
        folded += kept[done:position]
        folded += _phase_gates(eighths, kept[position].qubits)
        done = position + 1
    return cancel_inverses([*folded, *kept[done:], *global_phase(merges.overall, 0)], qubits)


def cancel_inverses(gates: Sequence[Gate], qubits: int) -> list[Gate]:
    """Drop each pair of inverse gates that commute with all that stands between them."""
    kept: list[Gate | None] = list(gates)
    for first, second in inverse_pairs(gates, qubits):
        kept[first] = kept[second] = None
    return list(filter(None, kept))


def inverse_pairs(gates: Sequence[Gate], qubits: int) -> Iterator[tuple[int, int]]:
    """The positions of the pairs that cancel, each after those that stood in its way.

    A qubit's gates fall into runs along one axis. Two gates meet if they share their runs, and a
    run that empties lets the one before it go on.
    """
    # Each qubit's runs are a stack, with three entries for each: its axis, start and size.
    stacks: list[list[Any]] = [["", 0, 1] for _ in range(qubits)]
    latest: dict[tuple[str, tuple[int, ...], int | None], int] = {}
    equal_before = [-1] * len(gates)
    for position, gate in enumerate(progress.counted("cancelling", gates)):
        name, on, bit = gate
        axes = _AXES.get(name)
        if axes is None:
            for qubit in on:
                stacks[qubit] += "", position, 1
            continue
        first, last = stacks[on[0]], stacks[on[-1]]
        if bit is None:
            key = ("cz", on[::-1], None) if name == "cz" and on[0] > on[1] else gate
            if first[-3] == axes[0] and last[-3] == axes[-1]:
                inverse = (_INVERSES[name], on, None) if name in _INVERSES else key
                earlier = latest.get(inverse, -1)
                if first[-2] <= earlier >= last[-2]:
                    yield earlier, position
                    latest[inverse] = equal_before[earlier]
                    for qubit in on:
                        stacks[qubit][-1] -= 1
                        if not stacks[qubit][-1]:
                            del stacks[qubit][-3:]
                    continue
            equal_before[position] = latest.get(key, -1)
            latest[key] = position
        if first[-3] == axes[0]:
            first[-1] += 1
        else:
            first += axes[0], position, 1
        if last is first:
            continue
        if last[-3] == axes[1]:
            last[-1] += 1
        else:
            last += axes[1], position, 1


def phase_merges(gates: Sequence[Gate], qubits: int) -> PhaseMerges:
    """Merge the phase gates that act on the same parity into the first of them.

    Between Hadamards a qubit holds a parity of earlier values, known here by the XOR of their
    random fingerprints. Bit 0 of a fingerprint says that the parity is negated. This is the phase
    folding of Amy, Maslov and Mosca (arXiv:1303.2042). The proof checks each merge exactly.
    """
    draw = random.Random(0).getrandbits
    parities = [draw(_FINGERPRINT_BITS) << 1 for _ in range(qubits)]
    first_seen: dict[int, int] = {}
    changes: dict[int, int] = {}
    overall = 0
    for position, (name, on, bit) in enumerate(progress.counted("merging phases", gates)):
        if name == "cx":
            parities[on[1]] ^= parities[on[0]]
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
            changes[first] = (changes.get(first, EIGHTHS[gates[first].name]) + eighths) % 8
            changes[position] = 0
        elif name == "x" and bit is None:
            parities[on[0]] ^= 1
        elif name in ("h", "x"):
            parities[on[0]] = draw(_FINGERPRINT_BITS) << 1
    return PhaseMerges(changes, overall % 8)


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
