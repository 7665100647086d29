"""What `synthesize` returns."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

from xmdd.backends import require
from xmdd.circuit.block import Block, Specification
from xmdd.circuit.cost import Cost, count
from xmdd.circuit.gate_table import CLIFFORD_T
from xmdd.circuit.gates import Circuit, Gate, Objective, check_gates
from xmdd.circuit.passes.certificates import Certificate, Replacement, Replacements
from xmdd.circuit.passes.pipeline import certificates_of
from xmdd.circuit.passes.toffolis import count_toffolis, to_toffolis
from xmdd.circuit.signature import Kind, Signature
from xmdd.errors import InputError
from xmdd.limits import Limits, limits_or_default
from xmdd.model import Model
from xmdd.netlist.derivation import Derivation
from xmdd.oracle.controls import with_more_controls
from xmdd.oracle.exports import Exports
from xmdd.oracle.html import cost_table
from xmdd.oracle.storage import Saved, read_oracle, write_oracle
from xmdd.support.files import FilePath
from xmdd.synthesis.options import Options
from xmdd.verify.verification import Verification, verify


@dataclass(frozen=True, repr=False)
class Oracle(Exports):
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
    """For the result of `clifford_t()` or `optimize()`, the logic gates that it was made from."""
    replacements: tuple[Replacement, ...] = field(default=(), compare=False)
    """For the result of `optimize()`, what it did to the lowered gates, which `verify()` checks."""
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
        return self._block.circuit

    @cached_property
    def _block(self) -> Block:
        signature = Signature.of(self.kind, len(self.inputs), len(self.outputs))
        specification = Specification(
            self.model, signature, self.derivation, self.controls, self.partial_model
        )
        return Block(specification, tuple(self.gates), self.ancillas, self.strategy)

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
        if _is_clifford_t(self.gates):
            return None
        return replace(self, gates=self._block.clifford_t, lowered_from=self.gates, replacements=())

    @property
    def toffolis(self) -> int:
        """The Toffolis of `toffoli_level()`. An AND that is measured away counts once."""
        return count_toffolis(self.toffoli_level().gates)

    def toffoli_level(self) -> "Oracle":
        """The same oracle in exact Toffolis and Clifford gates, as `level="toffoli"` exports it.

        >>> import xmdd
        >>> oracle = xmdd.synthesize(xmdd.from_expression("a & b & c"))
        >>> oracle.toffolis, oracle.toffoli_level().verify().proved
        (3, True)
        """
        return self._toffoli_level or self

    @cached_property
    def _toffoli_level(self) -> "Oracle | None":
        gates = to_toffolis(self._logic_gates, self.circuit.qubits)
        if gates == self.gates:
            return None
        return replace(self, gates=gates, lowered_from=None, replacements=())

    @property
    def _logic_gates(self) -> tuple[Gate, ...]:
        return tuple(self.gates if self.lowered_from is None else self.lowered_from)

    def verify(self, seconds: float = 60) -> Verification:
        """Check the oracle against its model, and say how that was done.

        The proof starts from the model. That a model is its Python function was tested, and not
        proved, and the result says on which inputs.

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
        lowered = self.clifford_t()
        if lowered is self and self.lowered_from is not None:
            circuit = replace(circuit, gates=tuple(self.lowered_from))
            check_gates(circuit)
        certificates = _certificates(circuit, lowered.replacements)
        verification = verify(
            circuit, lowered.circuit, certificates, self._block.specification, seconds
        )
        if self.model.check:
            verification = replace(verification, model_check=self.model.check)
        vars(self)["verification"] = verification
        return verification

    def optimize(
        self, method: str = "auto", effort: float = 1, objective: Objective | None = None
    ) -> "Oracle":
        """The same oracle in Clifford+T gates after PyZX, with the same unitary and no more T.

        Args:
            method: "auto" never adds two-qubit gates. "basic", "merge", "teleport", "full_reduce"
                and "todd" each apply one optimiser, which may add them to save T gates.
            effort: Multiplies the work allowed. When it is spent, the best so far is returned.
            objective: With "cx", no method adds two-qubit gates. By default it is the oracle's.

        >>> import xmdd
        >>> oracle = xmdd.synthesize(xmdd.from_truth_table(0x2265B1F5, n=5), strategy="paper")
        >>> oracle.optimize().cost.t < oracle.cost.t
        True
        """
        require("pyzx")
        from xmdd.backends import pyzx_optimizer

        goal = self.objective if objective is None else objective
        lowered = self.clifford_t()
        circuit, certificate = pyzx_optimizer.optimize(lowered.circuit, method, effort, goal)
        return replace(
            lowered,
            gates=circuit.gates,
            lowered_from=lowered._logic_gates,
            replacements=lowered.replacements + certificate.steps,
        )

    def controlled(self, controls: int = 1) -> "Oracle":
        """The oracle with that many more inputs in front, which acts only where all are 1.

        It is what `synthesize(controls=)` gives, and takes more ancillas. A bit oracle keeps its
        gates; any other is synthesised again. It measures only if this one does.

        >>> import xmdd
        >>> xmdd.synthesize(xmdd.from_expression("a & b | c")).controlled().inputs
        ('control', 'a', 'b', 'c')
        """
        options = Options(self.kind, objective=self.objective, controls=controls)
        if not controls:
            return self
        block = replace(self._block, gates=self._logic_gates)
        return oracle_of(with_more_controls(block, options), self.objective)

    def save(self, path: FilePath) -> None:
        """Write the gates and the model as JSON, for `xmdd.load_oracle`.

        The file holds all that `verify()` needs. A path that ends in `.gz`, `.bz2` or `.xz` gets a
        compressed file.

        >>> import tempfile, xmdd
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     xmdd.synthesize(xmdd.from_expression("a & b")).save(f"{folder}/and.json")
        """
        write_oracle(path, Saved(self._block, self.objective, self.lowered_from, self.replacements))

    def _repr_html_(self) -> str:
        """The cost table that a notebook shows."""
        names = {"inputs": self.inputs, "outputs": self.outputs, "strategy": (self.strategy,)}
        return cost_table(f"{self.kind} oracle", names, self.cost)


def _is_clifford_t(gates: tuple[Gate, ...]) -> bool:
    return all(gate.name in CLIFFORD_T for gate in gates)


def _certificates(logic: Circuit, replacements: tuple[Replacement, ...]) -> Iterator[Certificate]:
    """What `clifford_t()` and then `optimize()` did to the logic gates."""
    if not _is_clifford_t(logic.gates):
        yield from certificates_of(logic)
    if replacements:
        yield Replacements(replacements)


def oracle_of(
    block: Block,
    objective: Objective,
    lowered_from: tuple[Gate, ...] | None = None,
    replacements: tuple[Replacement, ...] = (),
) -> Oracle:
    """The oracle that holds a finished block."""
    specification = block.specification
    oracle = Oracle(
        specification.model,
        specification.signature.kind,
        block.gates,
        block.ancillas,
        block.strategy,
        objective,
        controls=specification.controls,
        partial_model=specification.partial_model,
        derivation=specification.derivation,
        lowered_from=lowered_from,
        replacements=replacements,
    )
    # The planner may have lowered the block already, to compare it with its rivals.
    vars(oracle)["_block"] = block
    return oracle


def load_oracle(path: FilePath, *, limits: Limits | None = None) -> Oracle:
    """Read what `Oracle.save` wrote. The file's form is checked; `verify()` checks its circuit.

    >>> import tempfile, xmdd
    >>> oracle = xmdd.synthesize(xmdd.from_expression("a & b"))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     oracle.save(f"{folder}/and.json")
    ...     xmdd.load_oracle(f"{folder}/and.json") == oracle
    True
    """
    return oracle_of(*read_oracle(path, limits_or_default(limits)))
