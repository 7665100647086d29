"""OpenQASM 2 and 3, in the subset that Qiskit, Cirq and PyZX all read.

All qubits share one register, because Cirq orders the qubits of a file by register name. Each
classical bit has a register to itself, because OpenQASM 2 can only test a whole register.
"""

import json
from functools import cache
from typing import NamedTuple

from xmdd.circuit.gates import Circuit, Gate
from xmdd.errors import InputError


class _Dialect(NamedTuple):
    header: str
    qubits: str
    bit: str
    measure: str


_DIALECTS = {
    2: _Dialect(
        header='OPENQASM 2.0;\ninclude "qelib1.inc";',
        qubits="qreg q[{count}];",
        bit="creg m{bit}[1];",
        measure="measure {qubit} -> m{bit}[0];",
    ),
    3: _Dialect(
        header='OPENQASM 3.0;\ninclude "stdgates.inc";',
        qubits="qubit[{count}] q;",
        bit="bit[1] m{bit};",
        measure="m{bit}[0] = measure {qubit};",
    ),
}


def to_qasm(circuit: Circuit, version: int = 2) -> str:
    """The circuit as an OpenQASM program. Names appear only in comments.

    >>> print(to_qasm(Circuit((Gate("cx", (0, 1)),), ("a",), ("f",), ancillas=0)), end="")
    OPENQASM 2.0;
    include "qelib1.inc";
    // inputs: q[0] "a"
    // outputs: q[1] "f"
    qreg q[2];
    cx q[0],q[1];
    """
    if not isinstance(version, int) or version not in _DIALECTS:
        raise InputError(f"the OpenQASM version must be 2 or 3, not {version!r}")
    dialect = _DIALECTS[version]

    @cache
    def statement(gate: Gate) -> str:
        operands = ",".join([f"q[{qubit}]" for qubit in gate.qubits])
        if gate.name == "measure":
            return dialect.measure.format(qubit=operands, bit=gate.bit)
        condition = "" if gate.bit is None else f"if(m{gate.bit}==1) "
        return f"{condition}{gate.name} {operands};"

    lines = [dialect.header, *_legend(circuit)]
    if circuit.qubits:
        lines.append(dialect.qubits.format(count=circuit.qubits))
    lines += (dialect.bit.format(bit=bit) for bit in range(circuit.bits))
    lines += map(statement, circuit.gates)
    lines.append("")
    return "\n".join(lines)


def _legend(circuit: Circuit) -> list[str]:
    """Comments that say what each qubit is."""
    lines = []
    first = 0
    for role, names in (("inputs", circuit.inputs), ("outputs", circuit.outputs)):
        if names:
            entries = (f"q[{qubit}] {_quoted(name)}" for qubit, name in enumerate(names, first))
            lines.append(f"// {role}: {', '.join(entries)}")
        first += len(names)
    if circuit.ancillas:
        last = f" to q[{circuit.qubits - 1}]" if circuit.ancillas > 1 else ""
        lines.append(f"// ancillas, which start and end as 0: q[{first}]{last}")
    return lines


def _quoted(name: str) -> str:
    """A JSON string in ASCII, harmless even to a reader that splits at semicolons first."""
    return json.dumps(name).replace(";", r"\u003b")
