"""Cancels inverse gates, and Hadamards around a target. The unitary stays exactly as it is."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from xmdd.circuit.gate_table import CLIFFORD_T, GATES
from xmdd.circuit.gates import Circuit, Gate
from xmdd.circuit.passes.certificates import Cancellations
from xmdd.support import progress

_INVERSES = {name: gate.inverse for name, gate in CLIFFORD_T.items() if gate.inverse}
_AXES = {name: gate.axes for name, gate in CLIFFORD_T.items() if gate.axes}
"""Gates commute on a qubit where both act along the same axis. Other gates let nothing pass."""
_SYMMETRIC = {name for name, axes in _AXES.items() if axes == "zz"}


def cancel_pairs(circuit: Circuit) -> tuple[Circuit, Cancellations]:
    """The pass that does what `cancel_inverses` does, and says which pairs went."""
    kept: list[Gate | None] = list(circuit.gates)
    firsts, seconds = array("I"), array("I")
    for first, second in inverse_pairs(circuit.gates, circuit.qubits):
        kept[first] = kept[second] = None
        firsts.append(first)
        seconds.append(second)
    if firsts:
        circuit = replace(circuit, gates=tuple(filter(None, kept)))
    return circuit, Cancellations(firsts, seconds)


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
            key = (name, on[::-1], None) if name in _SYMMETRIC and on[0] > on[1] else gate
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
            kinds = [GATES[found.name] for found in inside]
            flips = [kind.flip for kind in kinds if kind.flip and (len(kinds) == 1 or not kind.t)]
            if len(flips) == len(inside):
                fused[opening] = None
                for position, found, flip in zip(positions, inside, flips, strict=True):
                    controls = (other for other in found.qubits if other != qubit)
                    fused[position] = Gate(flip, (*controls, qubit))
                continue
        fused.append(gate)
    return [gate for gate in fused if gate]
