"""Gates that XOR a parity or a product onto outputs, or apply it as a phase."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from xmdd.circuit.builder import ONE, Emitter, NoCircuitError, Parity, wire
from xmdd.circuit.gadgets.costs import CCZ, TOFFOLI
from xmdd.circuit.gadgets.multi_control import mcz
from xmdd.circuit.gadgets.shared_control import SharedControl
from xmdd.circuit.gates import Gate, global_phase
from xmdd.gf2 import bits
from xmdd.synthesis.allocation.layout import Term
from xmdd.synthesis.allocation.register import Register

AND_T, CCZ_T = TOFFOLI.t, CCZ.t
RUN_T = CCZ_T - AND_T
"""What each CCZ after the first saves in a run with a shared control."""


def product_gates(
    controls: Sequence[int],
    targets: Sequence[int],
    clean: Sequence[int],
    idle: Iterable[int],
    measure: bool,
) -> list[Gate]:
    """Flip the targets where all the controls are 1, or with no target apply -1 there.

    It uses the first `clean_wanted` of the clean qubits. With none, it borrows an idle one.
    """
    qubits = [*controls, *targets[:1]]
    width = len(qubits)
    if width > 3 and not clean:
        busy = {*controls, *targets}
        borrowed = next((qubit for qubit in idle if qubit not in busy), None)
        if borrowed is None:
            raise NoCircuitError
        qubits.append(borrowed)
    gadget = _mcz(width, len(qubits), len(clean), measure)
    qubits += clean
    gates = []
    for name, places, _ in gadget:
        on = [qubits[place] for place in places]
        if not targets or on[-1] != targets[0]:
            gates.append(Gate(name, tuple(on)))
        elif name == "ccz":
            fan = [Gate("cx", (targets[0], other)) for other in targets[1:]]
            gates += [*fan, Gate("ccx", tuple(on)), *fan]
        else:
            gates += [Gate(name.replace("z", "x"), (*on[:-1], target)) for target in targets]
    return gates


def clean_wanted(width: int, measure: bool) -> int:
    """The clean qubits on which a Z of so many qubits is cheapest."""
    return max(width - 2, 0) if measure else int(width > 3)


def product_t(width: int, clean: int, measure: bool) -> int:
    """The T gates of a Z on so many qubits, with that many clean ones."""
    if width < 3:
        return 0
    if not clean:
        return CCZ_T if width == 3 else 16 * width - 42
    measured = min(clean, width - 2) if measure else 0
    return AND_T * measured + max(2 * AND_T * (width - 2 - measured) - 1, 0)


@lru_cache(maxsize=256)
def _mcz(width: int, qubits: int, clean: int, measure: bool) -> list[Gate]:
    emitter = Emitter(qubits, measure)
    mcz(emitter, range(width), clean)
    return emitter.gates


def write_parity(register: Register, literal: int, targets: list[int]) -> None:
    """XOR a literal onto the targets, or with no target apply it as a phase."""
    qubits = sorted(register.parities[literal >> 1])
    is_negated = register.negated[literal >> 1] != literal & 1
    for target in targets:
        for qubit in qubits:
            register.apply("cx", qubit, target)
        if is_negated:
            register.apply("x", target)
    if not targets:
        for qubit in qubits:
            register.apply("z", qubit)
        register.gates += global_phase(4 * is_negated, 0)


def write_run(
    register: Register, control: int, terms: list[Term], first_output: int | None
) -> None:
    """Write CCZ gates that share a literal or their outputs, as `Layout.runs` gives them."""

    def outputs_of(term: Term) -> list[int]:
        return [] if first_output is None else [first_output + bit for bit in bits(term.outputs)]

    fan: list[Gate] = []
    if control < 0:
        qubit, *others = outputs_of(terms[0])
        fan = [Gate("cx", (qubit, other)) for other in others]
        turned = [qubit]
    else:
        gathered, _ = register.gather([control])
        assert gathered
        (qubit,) = gathered
        turned = sorted({output for term in terms for output in outputs_of(term)})

    def parity(literal: int) -> Parity:
        qubits = register.parities[literal >> 1]
        constant = (register.negated[literal >> 1] ^ literal ^ (qubit in qubits)) & ONE
        return sum(wire(other) for other in qubits if other != qubit) | constant

    def pair(term: Term) -> tuple[Parity, Parity]:
        sides = [parity(factor) for factor in term.factors if factor != control]
        return sides[0], sides[1] if len(sides) > 1 else sum(map(wire, outputs_of(term)))

    emitter = Emitter(0, measure=False)
    with emitter.hadamard_basis(*turned):
        run = SharedControl(emitter, qubit)
        run.apply(map(pair, terms))
        run.close()
    register.gates += [*fan, *emitter.gates, *fan]
    for term in terms:
        for factor in term.factors:
            register.release(factor >> 1)
