"""What `synthesize` returns."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

from xmdd.backends import qasm, require
from xmdd.circuit.cost import Cost, count
from xmdd.circuit.gates import CLIFFORD_T_ARITY, Circuit, Gate, Kind, Objective, check_gates
from xmdd.circuit.passes import to_clifford_t
from xmdd.errors import InputError
from xmdd.limits import Limits, limits_or_default
from xmdd.model import Model
from xmdd.netlist.derivation import Derivation
from xmdd.oracle.storage import OracleFields, read_oracle, write_oracle
from xmdd.support.files import FilePath
from xmdd.verify.specification import Specification
from xmdd.verify.verification import Verification, verify

if TYPE_CHECKING:
    import cirq
    import pyzx
    import qiskit
    import qualtran

_NAMES_SHOWN = 12


@dataclass(frozen=True, repr=False)
class Oracle:
    """An exact circuit for a model, on its inputs, then its outputs, then the ancillas.

    >>> import xmdd
    >>> xmdd.synthesize(xmdd.from_expression("a & b")).gates
    (Gate(name='ccx', qubits=(0, 1, 2), bit=None),)
    """

    model: Model
    kind: Kind
    gates: tuple[Gate, ...]
    ancillas: int
    strategy: str
    """The strategy that made it."""
    objective: Objective
    controls: int = 0
    """How many of the first inputs are controls: the oracle acts only where all are 1."""
    partial_model: Model | None = None
    """Under `dont_cares=True`, the model that was given. `model` is the function chosen."""
    derivation: Derivation | None = field(default=None, compare=False)
    """For gates that were made from a netlist, the rewrites that `verify()` replays."""
    lowered_from: tuple[Gate, ...] | None = field(default=None, compare=False)
    """For the result of `clifford_t()`, the logic gates through which `verify()` proves it."""
    verification: Verification | None = field(default=None, init=False, compare=False)
    """What `verify()` last found, if it has run."""

    def __repr__(self) -> str:
        cost = self.cost
        return f"<{self.kind} Oracle of {cost.t} T and {cost.cx} CX on {cost.qubits} qubits>"

    @property
    def inputs(self) -> tuple[str, ...]:
        """The names of the model's inputs. Input i is qubit i."""
        return self.model.inputs

    @property
    def outputs(self) -> tuple[str, ...]:
        """The names of the model's outputs. Only a bit oracle gives them qubits."""
        return self.model.outputs

    @property
    def circuit(self) -> Circuit:
        """The gates with the names of their qubits, as a backend sees them."""
        outputs = self.outputs if self.kind == "bit" else ()
        return Circuit(tuple(self.gates), self.inputs, outputs, self.ancillas)

    @cached_property
    def cost(self) -> Cost:
        """The counts of the gates in `clifford_t()`, which every export holds."""
        return count(self.clifford_t().circuit)

    def clifford_t(self) -> "Oracle":
        """The same oracle in Clifford+T gates, with what cancels taken out.

        >>> import xmdd
        >>> lowered = xmdd.synthesize(xmdd.from_expression("a & b")).clifford_t()
        >>> sorted({gate.name for gate in lowered.gates})
        ['cx', 'h', 't', 'tdg']
        """
        return self._lowered or self

    @cached_property
    def _lowered(self) -> "Oracle | None":
        if all(gate.name in CLIFFORD_T_ARITY for gate in self.gates):
            return None
        gates = to_clifford_t(self.gates, self.circuit.qubits)
        return replace(self, gates=gates, lowered_from=self.gates)

    def verify(self, seconds: float = 60) -> Verification:
        """Check the oracle against its model, and say how that was done.

        Raises `VerificationError`, with a counterexample, if it is wrong, and `UndecidedError` if
        no method has room. A proof that takes more than `seconds` gives way to sampled inputs.

        >>> import xmdd
        >>> xmdd.synthesize(xmdd.from_expression("a & b | c")).verify().proved
        True
        """
        if isinstance(seconds, bool) or not isinstance(seconds, int | float) or not seconds >= 0:
            raise InputError(f"seconds must be a number from 0 up, not {seconds!r}")
        circuit = self.circuit
        check_gates(circuit)
        specification = Specification(
            self.model, self.kind, self.derivation, self.controls, self.partial_model
        )
        verification = verify(circuit, self.clifford_t().circuit, specification, seconds)
        vars(self)["verification"] = verification
        return verification

    def optimize(
        self, method: str = "auto", effort: float = 1, objective: Objective | None = None
    ) -> "Oracle":
        """The same oracle in Clifford+T gates after PyZX, with the same unitary and no more T.

        method     "auto" never adds two-qubit gates. "basic", "merge", "teleport", "full_reduce"
                   and "todd" each apply one optimiser, which may add them to save T gates.
        effort     Multiplies the work allowed. When it is spent, the best so far is returned.
        objective  With "cx", no method adds two-qubit gates. By default it is the oracle's own.

        >>> import xmdd
        >>> oracle = xmdd.synthesize(xmdd.from_truth_table(0x2265B1F5, n=5), strategy="paper")
        >>> oracle.optimize().cost.t < oracle.cost.t
        True
        """
        require("pyzx")
        from xmdd.backends import pyzx_optimizer

        goal = self.objective if objective is None else objective
        return replace(
            self,
            gates=pyzx_optimizer.optimize(self.clifford_t().circuit, method, effort, goal).gates,
        )

    def to_qasm(self, version: int = 2) -> str:
        """The Clifford+T circuit as OpenQASM 2 or 3. This needs no framework.

        >>> import xmdd
        >>> xmdd.synthesize(xmdd.from_expression("a ^ b")).to_qasm().splitlines()[-3:]
        ['qreg q[3];', 'cx q[0],q[2];', 'cx q[1],q[2];']
        """
        return qasm.to_qasm(self.clifford_t().circuit, version)

    def to_qiskit(self) -> "qiskit.QuantumCircuit":
        """The Clifford+T circuit as a `qiskit.QuantumCircuit`, with a register for each role.

        >>> import xmdd
        >>> circuit = xmdd.synthesize(xmdd.from_expression("a & b & c")).to_qiskit()
        >>> [(register.name, register.size) for register in circuit.qregs]
        [('inputs', 3), ('outputs', 1), ('ancillas', 1)]
        """
        require("qiskit")
        from xmdd.backends import qiskit as backend

        return backend.to_qiskit(self.clifford_t().circuit)

    def to_cirq(
        self, qubits: "Iterable[cirq.Qid] | None" = None, *, key: str = "uncompute"
    ) -> "cirq.Circuit":
        """The Clifford+T circuit as a `cirq.Circuit`, on `qubits` or else on line qubits.

        `qubits` lists the inputs, the outputs and the ancillas. Measurement i has the key
        `{key}_{i}`.

        >>> import xmdd
        >>> list(xmdd.synthesize(xmdd.from_expression("a")).to_cirq().all_operations())
        [cirq.CNOT(cirq.LineQubit(0), cirq.LineQubit(1))]
        """
        require("cirq")
        from xmdd.backends import cirq as backend

        return backend.to_cirq(self.clifford_t().circuit, qubits, key)

    def to_cirq_gate(self) -> "cirq.Gate":
        """A unitary oracle as one `cirq.Gate`, which decomposes into the Clifford+T circuit.

        >>> import xmdd
        >>> xmdd.synthesize(xmdd.from_expression("a & b")).to_cirq_gate().num_qubits()
        3
        """
        require("cirq")
        from xmdd.backends import cirq as backend

        return backend.OracleGate(self.clifford_t().circuit)

    def to_pyzx(self) -> "pyzx.Circuit":
        """The Clifford+T circuit of a unitary oracle as a `pyzx.Circuit`.

        >>> import xmdd
        >>> xmdd.synthesize(xmdd.from_expression("a & b")).to_pyzx().tcount()
        7
        """
        require("pyzx")
        from xmdd.backends import pyzx as backend

        return backend.to_pyzx(self.clifford_t().circuit)

    def to_qualtran(self) -> "qualtran.Bloq":
        """The oracle as a `qualtran.Bloq`, which decomposes into the Clifford+T circuit.

        >>> import xmdd
        >>> xmdd.synthesize(xmdd.from_expression("a & b")).to_qualtran().t_complexity().t
        7
        """
        require("qualtran")
        from xmdd.backends import qualtran as backend

        return backend.OracleBloq(self.clifford_t().circuit, self.model.evaluate)

    def save(self, path: FilePath) -> None:
        """Write the gates and the model as JSON, for `xmdd.load_oracle`.

        The file holds all that `verify()` needs. A path that ends in `.gz`, `.bz2` or `.xz` gets a
        compressed file.

        >>> import tempfile, xmdd
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     xmdd.synthesize(xmdd.from_expression("a & b")).save(f"{folder}/and.json")
        """
        fields = OracleFields(
            model=self.model,
            kind=self.kind,
            gates=self.gates,
            ancillas=self.ancillas,
            strategy=self.strategy,
            objective=self.objective,
            controls=self.controls,
            partial_model=self.partial_model,
            derivation=self.derivation,
            lowered_from=self.lowered_from,
        )
        write_oracle(path, fields)

    def _repr_html_(self) -> str:
        """The cost table that a notebook shows."""
        rows = {
            "inputs": _names_as_html(self.inputs),
            "outputs": _names_as_html(self.outputs),
            "strategy": _names_as_html((self.strategy,)),
            **{name: f"{value:,}" for name, value in asdict(self.cost).items()},
        }
        body = "".join(f"<tr><th>{name}</th><td>{value}</td></tr>" for name, value in rows.items())
        return f"<table><caption>{self.kind} oracle</caption>{body}</table>"


def load_oracle(path: FilePath, *, limits: Limits | None = None) -> Oracle:
    """Read what `Oracle.save` wrote. The file's form is checked; `verify()` checks its circuit.

    >>> import tempfile, xmdd
    >>> oracle = xmdd.synthesize(xmdd.from_expression("a & b"))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     oracle.save(f"{folder}/and.json")
    ...     xmdd.load_oracle(f"{folder}/and.json") == oracle
    True
    """
    return Oracle(**read_oracle(path, limits_or_default(limits)))


def _names_as_html(names: tuple[str, ...]) -> str:
    """Notebooks typeset what stands between dollar signs, except inside a `code` element."""
    from html import escape

    shown = ", ".join(
        f"<code>{escape(name if name.isprintable() else ascii(name))}</code>"
        for name in names[:_NAMES_SHOWN]
    )
    return shown + (f", … ({len(names):,} in all)" if len(names) > _NAMES_SHOWN else "")
