"""OpenQASM 2 and 3, in the subset that Qiskit, Cirq and PyZX all read, and in two dialects.

All qubits share one register, because Cirq orders the qubits of a file by register name. Each
classical bit has a register to itself, because OpenQASM 2 can only test a whole register.

Braket names some gates otherwise, and reports a program only if all its measurements go to one
register. PennyLane takes no `include` and no register.
"""

import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cache
from typing import Literal, NamedTuple

from xmdd.circuit.gates import Circuit, Gate
from xmdd.circuit.wires import idle_qubits
from xmdd.errors import InputError

Dialect = Literal["standard", "braket", "pennylane"]


class _Syntax(NamedTuple):
    header: str
    declare: Callable[[int, int], Iterable[str]]
    """The declarations of that many qubits and bits."""
    qubit: str = "q[{}]"
    measure: str = "m{bit}[0] = measure {qubit};"
    condition: str = "if(m{}==1) "
    names: Mapping[str, str] = {}


def _registers(qubits: str, bit: str) -> Callable[[int, int], list[str]]:
    return lambda count, bits: (
        [qubits.format(count)] * bool(count) + [*map(bit.format, range(bits))]
    )


def _scalars(qubits: int, bits: int) -> list[str]:
    return [*map("qubit q{};".format, range(qubits)), *map("bit m{};".format, range(bits))]


def _one_register_each(qubits: int, bits: int) -> list[str]:
    """A measured oracle has a bit for every qubit, so that `c = measure q;` can follow it."""
    return [f"qubit[{qubits}] q;"] * bool(qubits) + [f"bit[{max(qubits, bits)}] c;"] * bool(bits)


_SYNTAXES = {
    (2, "standard"): _Syntax(
        'OPENQASM 2.0;\ninclude "qelib1.inc";',
        _registers("qreg q[{}];", "creg m{}[1];"),
        measure="measure {qubit} -> m{bit}[0];",
    ),
    (3, "standard"): _Syntax(
        'OPENQASM 3.0;\ninclude "stdgates.inc";', _registers("qubit[{}] q;", "bit[1] m{};")
    ),
    (3, "braket"): _Syntax(
        "OPENQASM 3.0;",
        _one_register_each,
        measure="c[{bit}] = measure {qubit};",
        condition="if (c[{}] == 1) ",
        names={"cx": "cnot", "ccx": "ccnot", "sdg": "si", "tdg": "ti"},
    ),
    (3, "pennylane"): _Syntax(
        "OPENQASM 3.0;", _scalars, qubit="q{}", measure="m{bit} = measure {qubit};"
    ),
}


def to_qasm(circuit: Circuit, version: int | None = None, dialect: Dialect = "standard") -> str:
    """The circuit as an OpenQASM program. Names appear only in comments.

    >>> print(to_qasm(Circuit((Gate("cx", (0, 1)),), ("a",), ("f",), ancillas=0)), end="")
    OPENQASM 2.0;
    include "qelib1.inc";
    // inputs: q[0] "a"
    // outputs: q[1] "f"
    qreg q[2];
    cx q[0],q[1];
    """
    syntax = _syntax(version, dialect)
    if dialect == "braket":
        circuit = _for_braket(circuit)

    @cache
    def statement(gate: Gate) -> str:
        operands = ",".join(map(syntax.qubit.format, gate.qubits))
        if gate.name == "measure":
            return syntax.measure.format(qubit=operands, bit=gate.bit)
        condition = "" if gate.bit is None else syntax.condition.format(gate.bit)
        return f"{condition}{syntax.names.get(gate.name, gate.name)} {operands};"

    lines = [syntax.header, *_legend(circuit, syntax.qubit.format)]
    lines += syntax.declare(circuit.qubits, circuit.bits)
    lines += map(statement, circuit.gates)
    lines.append("")
    return "\n".join(lines)


def _syntax(version: int | None, dialect: Dialect) -> _Syntax:
    dialects = list(dict.fromkeys(name for _, name in _SYNTAXES))
    if dialect not in dialects:
        raise InputError(f"dialect must be one of {', '.join(dialects)}, not {dialect!r}")
    if version is None:
        version = 2 if dialect == "standard" else 3
    if not isinstance(version, int) or version not in (2, 3):
        raise InputError(f"the OpenQASM version must be 2 or 3, not {version!r}")
    if (version, dialect) not in _SYNTAXES:
        raise InputError(f"{dialect} is a dialect of OpenQASM 3; give version 3, or no dialect")
    return _SYNTAXES[version, dialect]


def _for_braket(circuit: Circuit) -> Circuit:
    """The circuit with an identity on each idle qubit, which Braket would drop, and few bits.

    A measurement takes the bit with its qubit's number, unless that is still to be read.
    """
    gates = [Gate("i", (qubit,)) for qubit in idle_qubits(circuit)]
    last_use = {gate.bit: position for position, gate in enumerate(circuit.gates)}
    places: dict[int, int] = {}
    busy_until: dict[int, int] = {}
    for position, gate in enumerate(circuit.gates):
        if gate.bit is not None and gate.bit not in places:
            place = gate.qubits[0]
            while busy_until.get(place, -1) > position:
                place = max(place + 1, circuit.qubits)
            places[gate.bit], busy_until[place] = place, last_use[gate.bit]
        gates.append(gate if gate.bit is None else gate._replace(bit=places[gate.bit]))
    return replace(circuit, gates=tuple(gates))


def _legend(circuit: Circuit, wire: Callable[[int], str]) -> list[str]:
    """Comments that say what each qubit is."""
    lines = []
    first = 0
    for role, names in (("inputs", circuit.inputs), ("outputs", circuit.outputs)):
        if names:
            entries = (f"{wire(qubit)} {_quoted(name)}" for qubit, name in enumerate(names, first))
            lines.append(f"// {role}: {', '.join(entries)}")
        first += len(names)
    if circuit.ancillas:
        last = f" to {wire(circuit.qubits - 1)}" if circuit.ancillas > 1 else ""
        lines.append(f"// ancillas, which start and end as 0: {wire(first)}{last}")
    return lines


def _quoted(name: str) -> str:
    """A JSON string in ASCII, harmless even to a reader that splits at semicolons first."""
    return json.dumps(name).replace(";", r"\u003b")
