"""An oracle's exports. Each imports its framework when it is called."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, get_args

from xmdd.backends import qasm, require
from xmdd.circuit.block import Block
from xmdd.circuit.gates import Circuit, Level
from xmdd.circuit.passes.toffolis import with_one_kind_of_toffoli, with_plain_ands
from xmdd.errors import InputError, LimitError
from xmdd.model import Model
from xmdd.oracle.ports import word_ports

if TYPE_CHECKING:
    import cirq
    import pyzx
    import qiskit

    from xmdd import backends

MOST_DRAWN = 400
"""Gates, or qubits. More fill several screens, and take the drawer many seconds."""


class Exports(ABC):
    """The methods of `Oracle` that hand it to a framework.

    `level` is "clifford_t" for the gates that `cost` counts, or "toffoli" for those that
    `toffolis` counts. Either is exact.
    """

    model: Model

    @property
    @abstractmethod
    def _block(self) -> Block: ...

    @property
    @abstractmethod
    def circuit(self) -> Circuit: ...

    @abstractmethod
    def clifford_t(self) -> "Exports": ...

    @abstractmethod
    def toffoli_level(self) -> "Exports": ...

    @abstractmethod
    def controlled(self, controls: int = 1) -> "Exports": ...

    def to_qasm(
        self,
        version: int | None = None,
        *,
        level: Level = "clifford_t",
        dialect: "qasm.Dialect" = "standard",
    ) -> str:
        """The circuit as OpenQASM 2 or 3. This needs no framework.

        The dialects "braket" and "pennylane" are of version 3. Otherwise the default is 2.

        >>> import xmdd
        >>> xmdd.synthesize(xmdd.from_expression("a ^ b")).to_qasm().splitlines()[-3:]
        ['qreg q[3];', 'cx q[0],q[2];', 'cx q[1],q[2];']
        """
        return qasm.to_qasm(self._exported(level), version, dialect)

    def to_qiskit(self, *, level: Level = "clifford_t") -> "qiskit.QuantumCircuit":
        """The circuit as a `qiskit.QuantumCircuit`, with a register for each role.

        >>> import xmdd
        >>> circuit = xmdd.synthesize(xmdd.from_expression("a & b & c")).to_qiskit()
        >>> [(register.name, register.size) for register in circuit.qregs]
        [('inputs', 3), ('outputs', 1), ('ancillas', 1)]
        """
        require("qiskit")
        from xmdd.backends import qiskit as backend

        return backend.to_qiskit(self._exported(level))

    def to_cirq(
        self,
        qubits: "Iterable[cirq.Qid] | None" = None,
        *,
        key: str = "uncompute",
        level: Level = "clifford_t",
    ) -> "cirq.Circuit":
        """The circuit as a `cirq.Circuit`, on `qubits` or else on line qubits.

        `qubits` lists the inputs, the outputs and the ancillas. Measurement i has the key
        `{key}_{i}`.

        >>> import xmdd
        >>> list(xmdd.synthesize(xmdd.from_expression("a")).to_cirq().all_operations())
        [cirq.CNOT(cirq.LineQubit(0), cirq.LineQubit(1))]
        """
        require("cirq")
        from xmdd.backends import cirq as backend

        return backend.to_cirq(self._exported(level), qubits, key)

    def to_cirq_gate(self, *, key: str = "uncompute", level: Level = "clifford_t") -> "cirq.Gate":
        """The oracle as one `cirq.Gate`, which is its own inverse and takes controls cheaply.

        >>> import xmdd
        >>> xmdd.synthesize(xmdd.from_expression("a & b")).to_cirq_gate().num_qubits()
        3
        """
        require("cirq")
        from xmdd.backends import cirq as backend

        add_controls = partial(self._exported, level, False)
        return backend.OracleGate(self._exported(level), add_controls, key)

    def to_pyzx(self) -> "pyzx.Circuit":
        """The Clifford+T circuit of a unitary oracle as a `pyzx.Circuit`.

        >>> import xmdd
        >>> xmdd.synthesize(xmdd.from_expression("a & b")).to_pyzx().tcount()
        7
        """
        require("pyzx")
        from xmdd.backends import pyzx as backend

        return backend.to_pyzx(self.clifford_t().circuit)

    def to_qualtran(
        self, *, level: Level = "clifford_t", registers: bool = False
    ) -> "backends.qualtran.OracleBloq":
        """The oracle as a `qualtran.Bloq`, which is its own adjoint and takes controls cheaply.

        Its registers are two arrays of bits, `inputs` and `outputs`. With `registers=True` they
        are the model's words: a `QUInt` or `QInt` for each, and a `QBit` for a bool or a lone bit.

        >>> import xmdd
        >>> xmdd.synthesize(xmdd.from_expression("a & b")).to_qualtran().t_complexity().t
        7
        """
        if registers not in (True, False):
            raise InputError(f"registers must be True or False, not {registers!r}")
        require("qualtran")
        from xmdd.backends import qualtran as backend

        return backend.OracleBloq(
            self._exported(level, keep_ands=True),
            self.model.evaluate,
            partial(self._exported, level, True),
            word_ports(self.model, self._block.signature) if registers else None,
        )

    def to_pennylane(self, *, level: Level = "clifford_t") -> "backends.pennylane.OracleFunction":
        """The oracle as a quantum function of `wires=`: the inputs, the outputs and the ancillas.

        >>> import xmdd
        >>> xmdd.synthesize(xmdd.from_expression("a & b")).to_pennylane()
        <OracleFunction on 3 wires>
        """
        require("pennylane")
        from xmdd.backends import pennylane as backend

        return backend.OracleFunction(self._exported(level))

    def draw(
        self, *, level: Level = "toffoli", max_gates: int = MOST_DRAWN
    ) -> "backends.qiskit_drawing.CircuitPicture":
        """A picture of a small circuit, by Qiskit's drawer. A notebook shows it; `print` it too.

        >>> import xmdd
        >>> print(xmdd.synthesize(xmdd.from_expression("a")).draw())
        ... # doctest: +NORMALIZE_WHITESPACE
        a: ──■──
           ┌─┴─┐
        f: ┤ X ├
           └───┘
        """
        if not isinstance(max_gates, int) or max_gates < 1:
            raise InputError(f"max_gates must be a whole number from 1 up, not {max_gates!r}")
        require("qiskit", extra="draw")
        from xmdd.backends import qiskit_drawing

        circuit = self._exported(level, keep_ands=True)
        if max(len(circuit.gates), circuit.qubits) > max_gates:
            raise LimitError(
                f"a picture takes at most {max_gates:,} gates and as many qubits, but this circuit "
                f"has {len(circuit.gates):,} on {circuit.qubits:,}; draw a smaller model, or call "
                "Oracle.draw with a larger max_gates"
            )
        return qiskit_drawing.CircuitPicture(circuit)

    def _exported(self, level: Level, keep_ands: bool = False, controls: int = 0) -> Circuit:
        """The gates that a backend sees. Only some backends have `and` and `unand`."""
        if level not in get_args(Level):
            raise InputError(f"level must be 'clifford_t' or 'toffoli', not {level!r}")
        if controls:
            if controls not in self._by_controls:
                self._by_controls[controls] = self.controlled(controls)
            return self._by_controls[controls]._exported(level, keep_ands)
        if level == "clifford_t":
            return self.clifford_t().circuit
        circuit = self.toffoli_level().circuit
        gates = with_one_kind_of_toffoli(circuit.gates, circuit.qubits)
        return replace(circuit, gates=gates if keep_ands else with_plain_ands(gates))

    @cached_property
    def _by_controls(self) -> "dict[int, Exports]":
        """Frameworks ask for a controlled oracle again and again."""
        return {}
