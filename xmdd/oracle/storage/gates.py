"""The gate lists of a saved oracle."""

import json
import sys
from collections.abc import Iterable
from functools import cache
from typing import Any

from xmdd.circuit.gate_table import GATES
from xmdd.circuit.gates import Gate
from xmdd.circuit.passes.certificates import Replacement
from xmdd.limits import Limits
from xmdd.oracle.storage.document import Members, Rows, are_indices, wrong

_MOST_ROWS_PER_COUNTED_GATE = 4
"""`Limits.gates` leaves out one-qubit Cliffords, and no lowering has as many as three to each."""


def gate_rows(gates: Iterable[Gate]) -> Rows:
    """The gates as JSON."""

    @cache
    def row(gate: Gate) -> str:
        if gate.bit is None and gate.name in GATES:
            return f'["{gate.name}", [{", ".join(map(str, gate.qubits))}]]'
        return json.dumps(gate)

    return Rows(map(row, gates))


def read_gates(members: Members, key: str, qubits: int, limits: Limits) -> tuple[Gate, ...]:
    """The gates under a key, which must be a circuit on that many qubits."""
    rows = members.rows(key)
    _check_size(len(rows), limits)
    return _gates(rows, members.place(key), qubits)


def replacement_rows(replacements: Iterable[Replacement]) -> Rows:
    """The replacements as JSON."""
    return Rows(
        f"[{start}, {stop}, [{', '.join(gate_rows(gates))}]]" for start, stop, gates in replacements
    )


def read_replacements(members: Members, qubits: int, limits: Limits) -> tuple[Replacement, ...]:
    """The replacements, on that many qubits. Only the proof checks that they hold."""
    replacements, size = [], 0
    for index, row in enumerate(members.rows("replacements")):
        place = f"replacements[{index}]"
        is_row = isinstance(row, list) and len(row) == 3 and isinstance(row[2], list)
        if not (is_row and are_indices(row[:2], sys.maxsize) and row[0] <= row[1]):
            raise wrong(place, "[start, stop, gates], with 0 <= start <= stop", row)
        size += len(row[2])
        _check_size(size, limits)
        replacements.append(Replacement(row[0], row[1], _gates(row[2], f"{place}[2]", qubits)))
    return tuple(replacements)


def _check_size(rows: int, limits: Limits) -> None:
    least = rows // _MOST_ROWS_PER_COUNTED_GATE
    limits.check("gates", least, f"the saved oracle has {rows:,} gates")


def _gates(rows: list[Any], place: str, qubits: int) -> tuple[Gate, ...]:
    gates = []
    written: set[int] = set()
    for index, row in enumerate(rows):
        expected = _lack(row, qubits, written, len(rows))
        if expected:
            raise wrong(f"{place}[{index}]", expected, row)
        name, operands, *bits = row
        written.update(bits)
        gates.append(Gate(name, tuple(operands), *bits))
    return tuple(gates)


def _lack(row: object, qubits: int, written: set[int], most_bits: int) -> str | None:
    """What a row would have to be, if it is no gate."""
    if not (isinstance(row, list) and len(row) in (2, 3) and isinstance(row[0], str)):
        return "[name, qubits] or [name, qubits, bit]"
    name, operands, *bits = row
    if name not in GATES:
        return f"one of the gates {' '.join(GATES)}"
    arity = GATES[name].arity
    if not are_indices(operands, qubits, arity) or len(set(operands)) < arity:
        return f"on {arity} of the {qubits} qubits"
    if name == "measure":
        if not are_indices(bits, most_bits, 1) or bits[0] in written:
            return "a measurement into a fresh bit"
    elif bits and not (
        GATES[name].may_be_conditioned and type(bits[0]) is int and bits[0] in written
    ):
        return "x, z or cz under a bit already measured"
    return None
