"""A change of basis after which one qubit holds an AND, and no other value depends on it."""

from xmdd.circuit.tracker import ParityTracker


def separating_qubits(tracker: ParityTracker, signal: int) -> set[int]:
    """Return qubits whose joint flip changes `signal` and no other live one.

    The signal must not be an XOR of the others. They are taken into the equations only as a
    solution is found to change them, so the search stays near the signal.
    """
    parities, holders = tracker.parities, tracker.holders
    rest = parities[signal].copy()
    rows: list[tuple[int, set[int]]] = []
    while True:
        qubits = {min(rest, key=lambda qubit: (len(holders[qubit]), qubit))}
        for pivot, row in reversed(rows):
            if len(row & qubits) & 1:
                qubits.add(pivot)
        changed = {signal}
        for qubit in qubits:
            changed ^= holders[qubit]
        if not changed:
            return qubits
        row = parities[min(changed, key=lambda other: (len(parities[other]), other))].copy()
        for pivot, earlier in rows:
            if pivot in row:
                row ^= earlier
        pivot = min(row, key=lambda qubit: (len(holders[qubit]), qubit in rest, qubit))
        rows.append((pivot, row))
        if pivot in rest:
            rest ^= row
