"""What `synth` writes: OpenQASM, a saved oracle or a picture."""

import os
from argparse import Namespace, _ArgumentGroup
from typing import get_args

from xmdd.backends import qasm, require
from xmdd.circuit.gates import Level
from xmdd.cli.destinations import content_suffix
from xmdd.cli.interrupts import abruptly
from xmdd.errors import InputError
from xmdd.oracle import Oracle
from xmdd.support import progress
from xmdd.support.files import compressed, write_whole
from xmdd.verify.verification import Verification

_IMAGES = (".svg", ".png", ".pdf")


def add_export_arguments(group: _ArgumentGroup) -> None:
    add = group.add_argument
    add("--qasm3", action="store_true", help="write OpenQASM 3, not 2")
    add("--dialect", choices=get_args(qasm.Dialect), help="write OpenQASM 3 as this tool reads it")
    add(
        "--level",
        choices=get_args(Level),
        help="the gates to write; by default clifford_t, but toffoli in a picture",
    )
    add("--draw", action="store_true", help="draw a small circuit in characters, with Qiskit")


def check_export(arguments: Namespace, path: str | None) -> None:
    """Refuse options that do not go with the path, or a missing extra, before any long work."""
    suffix = content_suffix(path or "")
    is_picture = arguments.draw or suffix in _IMAGES
    if suffix == ".json" and (arguments.level or arguments.draw):
        flag = "--level" if arguments.level else "--draw"
        raise InputError(f"a .json file holds the oracle itself; leave out {flag}")
    if (is_picture or suffix == ".json") and (arguments.qasm3 or arguments.dialect):
        what = "a picture" if is_picture else "a .json file"
        flag = "--qasm3" if arguments.qasm3 else "--dialect"
        raise InputError(f"{what} holds no OpenQASM; leave out {flag}, or name a .qasm file")
    if arguments.draw and suffix in (".qasm", ".qasm3"):
        raise InputError("--draw writes no OpenQASM; name a .txt file, or leave out --draw")
    if is_picture:
        for package in ("qiskit", "matplotlib", "pylatexenc") if suffix in _IMAGES else ("qiskit",):
            require(package, extra="draw")


def verify_toffoli_level(oracle: Oracle, seconds: float) -> Verification:
    """Check the gates that `--level toffoli` writes."""
    with abruptly():
        return oracle.toffoli_level().verify(seconds)


def exported_text(arguments: Namespace, oracle: Oracle, suffix: str = "") -> str:
    """OpenQASM, or the picture in characters."""
    progress.report("writing", 0)
    if arguments.draw:
        return f"{oracle.draw(level=arguments.level or 'toffoli')}\n"
    return oracle.to_qasm(
        3 if arguments.qasm3 or suffix == ".qasm3" else None,
        level=arguments.level or "clifford_t",
        dialect=arguments.dialect or "standard",
    )


def write_export(arguments: Namespace, oracle: Oracle, path: str) -> None:
    """Write what the path's suffix asks for."""
    suffix = content_suffix(path)
    if suffix == ".json":
        oracle.save(path)
        return
    if suffix in _IMAGES:
        content = oracle.draw(level=arguments.level or "toffoli").render(suffix[1:])
    else:
        content = exported_text(arguments, oracle, suffix).encode()
    write_whole(path, compressed(content, os.path.splitext(path)[1].lower()))
