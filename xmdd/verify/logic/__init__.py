"""The second link of a proof: the logic gates compute the model, or the netlist derived from it."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from traceback import clear_frames
from typing import TypeVar

from xmdd.bdd import Bdd
from xmdd.bdd.managers import deep_operations
from xmdd.circuit.block import Specification
from xmdd.circuit.gates import Circuit
from xmdd.errors import LimitError, VerificationError
from xmdd.model.model import Logic
from xmdd.model.transforms import without_controls
from xmdd.netlist.derivation import derived
from xmdd.verify.logic.algebra import Algebra, DecisionDiagrams, TruthTables
from xmdd.verify.logic.hashed_ands import HashedAnds
from xmdd.verify.logic.symbolic_run import SymbolicRun
from xmdd.verify.rewrites import is_derived
from xmdd.verify.specification import OutOfRoomError, deadline_after, fail, quick_bdd

_Result = TypeVar("_Result")

_MOST_TABLE_INPUTS = 18
"""A table of 32 KB on each qubit."""
_MOST_TABLE_BITS = 1 << 33
"""The tables on all the qubits together may take 1 GB."""
_SECONDS_PER_STEP = 0.001
"""Added to the time allowed for each gate or node, where the work is linear. It is a hundred times
the usual, so that a large circuit on a busy machine is still proved."""


def prove_gates(circuit: Circuit, specification: Specification, seconds: float) -> str | None:
    """How the gates were proved to be the oracle, or None if no method had room."""
    for method in _methods(circuit, specification, seconds) if seconds else ():
        with suppress(OutOfRoomError):
            return method()
    return None


def prove_cared_rows(specification: Specification, seconds: float) -> bool:
    """Whether the model was proved to agree with the partial one, wherever that one cares."""
    model, partial_model = specification.model, specification.partial_model
    if partial_model is None:
        return True
    width = len(model.inputs)

    def check(algebra: Algebra) -> bool:
        chosen, given = algebra.outputs_of(model.logic), algebra.outputs_of(partial_model.logic)
        free = partial_model.dont_cares
        frees = [algebra.zero] * len(given) if free is None else algebra.outputs_of(free)
        for name, a, b, is_free in zip(model.outputs, chosen, given, frees, strict=True):
            wrong = algebra.both(algebra.xor(a, b), algebra.xor(is_free, algebra.one))
            if wrong != algebra.zero:
                fault = f"the output {name!r} differs from the partial model's"
                algebra.require_zero(wrong, partial(fail, specification, fault))
        algebra.conclude()
        return True

    if width <= _MOST_TABLE_INPUTS:
        return check(TruthTables(width))
    if isinstance(model.logic, Bdd):
        with suppress(OutOfRoomError):
            return _with_bdds(model.logic, seconds, check)
    with suppress(OutOfRoomError):
        return check(HashedAnds(width, seconds))
    return False


def _methods(
    circuit: Circuit, specification: Specification, seconds: float
) -> Iterator[Callable[[], str]]:
    """The likeliest first. A BDD is built only if that is quick, or the gates were made from it."""
    model, width = specification.model, len(specification.signature.inputs)
    run = partial(_run, circuit, specification, seconds)
    if width <= _MOST_TABLE_INPUTS and circuit.qubits << width <= _MOST_TABLE_BITS:
        yield partial(run, model.logic, TruthTables(width))
        return
    is_from_bdd = specification.derivation is None
    if not is_from_bdd:
        yield partial(_by_hashing, circuit, specification, seconds)
    bdd = quick_bdd(model)
    if bdd is not None:
        yield partial(_with_bdds, bdd, seconds, partial(run, bdd))
    elif is_from_bdd:
        with suppress(LimitError):
            bdd = model.bdd
            yield partial(_with_bdds, bdd, seconds, partial(run, bdd))
    if is_from_bdd:
        yield partial(_by_hashing, circuit, specification, seconds)


def _run(
    circuit: Circuit,
    specification: Specification,
    seconds: float,
    logic: Logic,
    algebra: Algebra,
    controls: int = 0,
) -> str:
    results = algebra.outputs_of(logic)
    SymbolicRun(circuit, specification, algebra, controls).prove(results, deadline_after(seconds))
    algebra.conclude()
    return f"the gates were run on all inputs, with {algebra.name}"


def _with_bdds(bdd: Bdd, seconds: float, work: Callable[[Algebra], _Result]) -> _Result:
    try:
        with deep_operations(len(bdd.order)):
            return work(DecisionDiagrams(bdd.order, deadline_after(seconds)))
    except (RuntimeError, ValueError):  # CUDD reports that it is out of memory by these two.
        raise OutOfRoomError from None
    except VerificationError as error:
        # The caller may keep the error. Its frames would keep the whole manager, and `dd.autoref`
        # complains aloud if the garbage collector ends a manager before its nodes.
        clear_frames(error.__traceback__)
        raise


def _by_hashing(circuit: Circuit, specification: Specification, seconds: float) -> str:
    """Match the gates with the derived netlist or, if the derivation fails, the model's own."""
    model, derivation = specification.model, specification.derivation or ()
    width = len(model.inputs)
    if not (derivation and derivation[0].netlist.width == width):
        model = without_controls(model, specification.controls) or model
    netlist = model.netlist.with_one_output() if specification.signature.is_phase else model.netlist
    nodes = len(netlist.nodes) * len(derivation)
    how = ""
    if derivation and is_derived(
        netlist, derivation, deadline_after(seconds + nodes * _SECONDS_PER_STEP)
    ):
        netlist, how = derived(netlist, derivation), "the netlist's rewrites were checked; "
    algebra, allowed = HashedAnds(width, seconds), seconds + len(circuit.gates) * _SECONDS_PER_STEP
    return how + _run(circuit, specification, allowed, netlist, algebra, width - netlist.width)
