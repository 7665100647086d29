"""What `synth` does to one model: synthesis, optimisation and verification."""

from argparse import ArgumentParser, Namespace
from contextlib import suppress

from xmdd.api import synthesize
from xmdd.cli.interrupts import abruptly
from xmdd.cli.parser import whole_number
from xmdd.cli.sources import Given, read_model
from xmdd.cli.synthesis_options import add_synthesis_arguments, synthesis_options
from xmdd.errors import UndecidedError
from xmdd.frontend.tables import from_truth_table
from xmdd.oracle import Oracle
from xmdd.support import progress
from xmdd.verify.verification import Verification


def add_pipeline_arguments(parser: ArgumentParser) -> None:
    """Add the options of all three steps."""
    add_synthesis_arguments(
        parser,
        ancillas="auto",
        ancillas_help="a hard limit; any for none; or auto, the default, for least cost x qubits",
    )
    add = parser.add_argument_group("optimisation, with the pyzx extra").add_argument
    add("--optimize", action="store_true", help="pass the circuit through PyZX")
    add("--optimize-method", metavar="NAME", help="use this method of Oracle.optimize, not auto")
    add("--optimize-effort", type=float, metavar="X", help="let PyZX work X times as long")
    add = parser.add_argument_group("verification").add_argument
    add("--no-verify", action="store_true", help="write the circuit unchecked")
    add(
        "--verify-seconds",
        type=whole_number(0),
        default=60,
        metavar="N",
        help="give up a proof for sampled inputs after N seconds, not 60",
    )


def check_pipeline(arguments: Namespace) -> None:
    """Refuse a missing PyZX or a bad method now, and not after a long synthesis."""
    if _is_optimized(arguments):
        _optimized(arguments, synthesize(from_truth_table([0, 1])))


def checked_oracle(arguments: Namespace, file: Given | None) -> tuple[Oracle, Verification | None]:
    """The oracle to write, and how it was verified."""
    model = read_model(arguments, file)
    with abruptly():
        oracle = synthesize(model, **synthesis_options(arguments))
    progress.report("lowering", 0)
    oracle.clifford_t()
    final = _optimized(arguments, oracle) if _is_optimized(arguments) else oracle
    if arguments.no_verify:
        return final, None
    progress.report("verifying", 0)
    with abruptly():
        if final is oracle:
            return final, oracle.verify(arguments.verify_seconds)
        return final, _verify_optimized(final, oracle, arguments.verify_seconds)


def _is_optimized(arguments: Namespace) -> bool:
    settings = (arguments.optimize_method, arguments.optimize_effort)
    return bool(arguments.optimize) or settings != (None, None)


def _optimized(arguments: Namespace, oracle: Oracle) -> Oracle:
    method, effort = arguments.optimize_method, arguments.optimize_effort
    with abruptly():
        return oracle.optimize(
            "auto" if method is None else method, 1 if effort is None else effort
        )


def _verify_optimized(final: Oracle, original: Oracle, seconds: float) -> Verification:
    """Where PyZX's circuit has no proof, the one that went in may still have one."""
    after = "each piece that PyZX changed was checked against the piece that it replaced"
    with suppress(UndecidedError):
        verification = final.verify(seconds)
        if verification.proved:
            return verification
        after = verification.method
    return Verification(False, f"{after}. Before optimisation it was {original.verify(seconds)}")
