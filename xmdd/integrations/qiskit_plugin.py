"""Qiskit's synthesis plugins `Bit-flip Oracle.xmdd` and `Phase Oracle.xmdd`.

With clean ancillas, a plugin returns what `synthesize` builds within their number. With none, it
takes the cheaper of two routes:

- Clifford+T circuits that borrow a qubit, from the transpiler or from among the inputs. What can
  remain is one gate on all the oracle's qubits. That is left to Qiskit, which then finds no qubit
  of the oracle to mistake for a clean ancilla.
- A diagonal gate, which Qiskit turns into 2^q - 2 CX on q qubits, and rotations by small angles.
"""

import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from qiskit import QuantumCircuit, transpile
from qiskit.circuit.library import DiagonalGate, MCXGate
from qiskit.transpiler.passes.synthesis.plugin import HighLevelSynthesisPlugin

from xmdd.api import synthesize
from xmdd.bdd.managers import Function, copy_to_manager, deep_operations, new_manager
from xmdd.circuit.signature import Kind
from xmdd.errors import BudgetError, InputError
from xmdd.frontend.constructors import from_bdd, from_expression
from xmdd.model import Model
from xmdd.oracle import Oracle

_PASSED_ON = ("objective", "strategy", "effort", "reorder", "limits")
_MOST_DIAGONAL_QUBITS = 16

_Synthesizer = Callable[..., Oracle]


class _OraclePlugin(HighLevelSynthesisPlugin):
    kind: Kind

    def run(
        self,
        high_level_object: Any,
        coupling_map: Any = None,
        target: Any = None,
        qubits: Any = None,
        **options: Any,
    ) -> QuantumCircuit | None:
        """A circuit on the gate's qubits and then the ancillas, or None for a foreign gate."""
        expression = getattr(high_level_object, "boolean_expression", None)
        if expression is None:
            return None
        if options.get("measure"):
            raise InputError("a Qiskit plugin cannot measure; use xmdd.synthesize(measure=True)")
        counts_t = getattr(options.get("optimization_metric"), "name", None) == "COUNT_T"
        settings: dict[str, Any] = {"objective": "t" if counts_t else "cx"}
        settings |= {name: options[name] for name in _PASSED_ON if name in options}
        build: _Synthesizer = partial(synthesize, kind=self.kind, **settings)
        model = _model_of(expression)
        clean, dirty = _ancillas(options)
        if clean:
            return build(model, ancillas=clean).to_qiskit()
        return _without_clean_ancillas(model, self.kind, build, dirty, settings["objective"])


class BitOraclePlugin(_OraclePlugin):
    """Synthesises a `BitFlipOracleGate`.

    >>> from qiskit.circuit.library import BitFlipOracleGate
    >>> dict(BitOraclePlugin().run(BitFlipOracleGate("a & b | ~a & b")).count_ops())
    {'cx': 1}
    """

    kind: Kind = "bit"


class PhaseOraclePlugin(_OraclePlugin):
    """Synthesises a `PhaseOracleGate`.

    >>> from qiskit.circuit.library import PhaseOracleGate
    >>> dict(PhaseOraclePlugin().run(PhaseOracleGate("a & b")).count_ops())
    {'cz': 1}
    """

    kind: Kind = "phase"


def _model_of(expression: Any) -> Model:
    """Qiskit's expressions are Python, so a name such as `true` or `xor` must be replaced."""
    names = {name: f"x{position}" for position, name in enumerate(expression.args)}
    code = unicodedata.normalize("NFKC", re.sub(r"#.*|\\\r?\n|;", " ", expression.expression))
    text = re.sub(r"[^\s()&|^~]+", lambda word: names.get(word[0], word[0]), code)
    return from_expression(text, inputs=list(names.values()))


def _ancillas(options: dict[str, Any]) -> tuple[int, int]:
    """The clean and dirty ancillas on offer, within the user's own limit."""
    clean, dirty = options.get("num_clean_ancillas", 0), options.get("num_dirty_ancillas", 0)
    limit = options.get("ancillas", "any")
    # Qiskit offers ancillas for the base of an annotated operation too, and then fails on them.
    if "annotated" in getattr(options.get("hls_data"), "device_insts", ()):
        clean = dirty = 0
    if limit == "any":
        return clean, dirty
    if type(limit) is not int or limit < 0:
        raise InputError(f"the plugin's ancillas must be a count or 'any', not {limit!r}")
    return min(clean, limit), min(dirty, limit)


def _without_clean_ancillas(
    model: Model, kind: Kind, build: _Synthesizer, dirty: int, objective: str
) -> QuantumCircuit:
    qubits = len(model.bdd.support()) + (kind == "bit")
    allows_diagonal = objective == "cx" and 3 < qubits <= _MOST_DIAGONAL_QUBITS
    try:
        circuit = _borrowing(model, build) if dirty else _alone(model, kind, build)
    except BudgetError:
        if not allows_diagonal:
            raise
        return _diagonal(model, kind)
    if allows_diagonal and 2**qubits - 2 < _count_cx(circuit):
        return _diagonal(model, kind)
    return circuit


def _borrowing(model: Model, build: _Synthesizer) -> QuantumCircuit:
    """An oracle that may use one more qubit, in any state: to it, that is an idle input."""
    bdd, spare = model.bdd, len(model.inputs)
    wider = replace(bdd, order=(*bdd.order, spare), levels=(spare + 1, *bdd.levels[1:]))
    oracle = build(Model((*model.inputs, "spare"), model.outputs, wider), ancillas=0).to_qiskit()
    wires = list(range(oracle.num_qubits))
    wires.insert(spare, wires.pop())
    return QuantumCircuit(len(wires)).compose(oracle, wires)


def _alone(model: Model, kind: Kind, build: _Synthesizer) -> QuantumCircuit:
    """An oracle on its own qubits only, as a product of oracles for functions that XOR to it."""
    with suppress(BudgetError):
        return build(model, ancillas=0).to_qiskit()
    circuit = QuantumCircuit(len(model.inputs) + (kind == "bit"))
    if model.solutions()[0] % 2:
        minterm, model = _split_minterm(model)
        _append_minterm(circuit, minterm)
        with suppress(BudgetError):
            return circuit.compose(build(model, ancillas=0).to_qiskit())
    for term in _terms_with_idle_inputs(model):
        circuit.compose(build(term, ancillas=0).to_qiskit(), inplace=True)
    return circuit


def _split_minterm(model: Model) -> tuple[list[bool], Model]:
    """An input on which the function has its rarer value, and the function with that flipped."""
    function = _function_of(model)
    manager, minterm = function.bdd, {}
    rarer = function if 2 * model.solutions()[0] < 2 ** len(model.inputs) else ~function
    with deep_operations(len(model.inputs)):
        for name in model.inputs:
            minterm[name] = manager.let({name: False}, rarer) == manager.false
            rarer = manager.let({name: minterm[name]}, rarer)
        rest = manager.apply("xor", function, manager.cube(minterm))
    return list(minterm.values()), from_bdd(rest, inputs=model.inputs)


def _terms_with_idle_inputs(model: Model) -> list[Model]:
    """Functions that XOR to one with an even number of solutions, each free of some input.

    Davio's expansion f = f0 ^ x (f0 ^ f1) gives f0, which is free of x, and goes on with the rest.
    What is left after the last input is the parity of the number of solutions.
    """
    function = _function_of(model)
    manager, prefix, terms = function.bdd, function.bdd.true, []
    with deep_operations(len(model.inputs)):
        for name in model.inputs:
            low, high = (manager.let({name: value}, function) for value in (False, True))
            if low != manager.false:
                terms.append(from_bdd(prefix & low, inputs=model.inputs))
            function, prefix = manager.apply("xor", low, high), prefix & manager.var(name)
    return terms


def _function_of(model: Model) -> Function:
    manager = new_manager()
    manager.declare(*(model.inputs[position] for position in model.bdd.order))
    return copy_to_manager(model.bdd, manager, model.inputs)[0]


def _append_minterm(circuit: QuantumCircuit, values: list[bool]) -> None:
    """Flip the output where the inputs have these values; with no output, flip the phase."""
    *controls, last = range(circuit.num_qubits)
    frame = QuantumCircuit(circuit.num_qubits)
    for qubit, value in enumerate(values):
        if not value:
            frame.x(qubit)
    if last < len(values):
        frame.h(last)
    circuit.compose(frame, inplace=True)
    circuit.append(MCXGate(len(controls)), [*controls, last])
    circuit.compose(frame.inverse(), inplace=True)


def _diagonal(model: Model, kind: Kind) -> QuantumCircuit:
    """The oracle as a diagonal gate on the inputs that matter, and on the output in the X basis."""
    wires = model.bdd.support()
    assignments = [0]
    for position in wires:
        assignments += [assignment | 1 << position for assignment in assignments]
    signs = [(-1) ** model.evaluate(assignment) for assignment in assignments]
    output = len(model.inputs)
    circuit = QuantumCircuit(output + (kind == "bit"))
    if kind == "phase":
        circuit.append(DiagonalGate(signs), wires)
    else:
        circuit.h(output)
        circuit.append(DiagonalGate([1] * len(signs) + signs), [*wires, output])
        circuit.h(output)
    return circuit


def _count_cx(circuit: QuantumCircuit) -> int:
    unrolled = transpile(circuit, basis_gates=["cx", "u"], optimization_level=0)
    return int(unrolled.count_ops().get("cx", 0))
