"""ABC. It has no quantum back end, so it gets ours.

A netlist is mapped to a library in which XORs are free, in six runs: three mappers, each with and
without restructuring first. A function becomes an exclusive sum of products, by exorcism.
"""

import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import xmdd
from benchmarks.cases.case import public_file
from benchmarks.peers import ABC_PROGRAM, Attempt, abc
from xmdd.circuit.emitter import Emitter
from xmdd.circuit.gadgets.multi_control import mcz
from xmdd.circuit.passes.cancellation import cancel_inverses, fuse_hadamards
from xmdd.circuit.signature import Signature
from xmdd.netlist.graph import Netlist, NetlistBuilder
from xmdd.synthesis.allocation import plans_of
from xmdd.synthesis.budget import Budget

_FREE, _ONE_AND = 0.01, 1
_CELLS: dict[str, tuple[float, str, Callable[..., int]]] = {
    "zero": (0, "CONST0", lambda _: 0),
    "one": (0, "CONST1", lambda _: 1),
    "buf": (_FREE, "a", lambda _, a: a),
    "inv": (_FREE, "!a", lambda _, a: a ^ 1),
    "xor2": (_FREE, "a*!b+!a*b", NetlistBuilder.xor),
    "xor3": (_FREE, "a*b*c+a*!b*!c+!a*b*!c+!a*!b*c", lambda n, *ins: n.parity_of(ins)),
    "and2": (_ONE_AND, "a*b", NetlistBuilder.both),
    "maj": (_ONE_AND, "a*b+a*c+b*c", lambda n, a, b, c: n.xor(n.both(n.xor(a, c), n.xor(b, c)), c)),
    "mux": (_ONE_AND, "!a*b+a*c", NetlistBuilder.choice),
    "andxor": (_ONE_AND, "a*(b*!c+!b*c)", lambda n, a, b, c: n.both(a, n.xor(b, c))),
    "xorand": (_ONE_AND, "a*!(b*c)+!a*b*c", lambda n, a, b, c: n.xor(a, n.both(b, c))),
}
_PREPARATIONS = ("strash", "strash; dc2; dc2; dch")
_MAPPERS = ("map -a", "amap -m", "&get -n; &nf -a; &put")
_EXORCISMS = ("-Q 2", "-Q 20", "-Q 20 -q")
"""The default, a longer search, and that search for the least quantum cost."""


def netlist(file: str) -> Iterator[Attempt]:
    model = public_file(file).model()
    best = min(mapped_netlists(model), key=lambda each: each.ands)
    signature = Signature.of("bit", best.width, len(best.roots))
    plans = plans_of(best, signature, None, Budget(ancillas="any", measure=True))
    builder = Emitter(signature.qubits, measure=True)
    next(plan for plan in plans if plan.measure).write(builder)
    yield Attempt(builder.ancillas, [(name, list(on), bit) for name, on, bit in builder.gates])


def mapped_netlists(model: xmdd.Model) -> Iterator[Netlist]:
    """What each of the six runs makes of a model."""
    with TemporaryDirectory() as name:
        folder = Path(name)
        xmdd.save(model, folder / "given.aig")
        (folder / "cells.genlib").write_text(
            "".join(
                f"GATE {cell} {area} y={formula}; {'PIN * UNKNOWN 1 999 1 0 1 0' * bool(area)}\n"
                for cell, (area, formula, _) in _CELLS.items()
            )
        )
        for preparation in _PREPARATIONS:
            for mapper in _MAPPERS:
                script = f"read_library cells.genlib; read given.aig; {preparation}; {mapper}"
                command = [ABC_PROGRAM, "-c", f"{script}; topo; write_blif mapped.blif"]
                # `amap` aborts on some files. The other runs still count.
                if not subprocess.run(command, cwd=folder, capture_output=True).returncode:
                    yield _read((folder / "mapped.blif").read_text())
                    (folder / "mapped.blif").unlink()


def _read(text: str) -> Netlist:
    lines = [line.split() for line in text.replace("\\\n", " ").splitlines() if line.strip()]
    ports = {words[0]: words[1:] for words in lines if words[0] in (".inputs", ".outputs")}
    builder = NetlistBuilder(len(ports[".inputs"]))
    literals = dict(zip(ports[".inputs"], builder.inputs, strict=True))
    for keyword, *words in lines:
        if keyword == ".gate":
            *operands, output = (pin.split("=", 1)[1] for pin in sorted(words[1:]))
            literals[output] = _CELLS[words[0]][2](builder, *(literals[each] for each in operands))
        elif keyword == ".barbuf":
            literals[words[1]] = literals[words[0]]
    return builder.finish(literals[name] for name in ports[".outputs"])


def function(n: int, table: int, measure: bool) -> Iterator[Attempt]:
    """A circuit for each cover: on one ancilla, or with `measure` on as many as help."""
    return (circuit_of(n, cover, measure) for cover in covers(n, table))


def covers(n: int, table: int) -> list[tuple[str, ...]]:
    """The distinct covers that the settings give. Character i of a cube is input i."""
    if table in (0, (1 << (1 << n)) - 1):
        # ABC refuses a constant.
        return [("-" * n,) * (table & 1)]
    with TemporaryDirectory() as folder:
        Path(folder, "f.txt").write_text(f"{table:0{1 << n}b}\n")
        searches = (f"&exorcism {flags} {place}.esop" for place, flags in enumerate(_EXORCISMS))
        abc("; ".join(["read_truth -x -f f.txt; strash; &get", *searches]), folder)
        texts = [Path(folder, f"{place}.esop").read_text() for place in range(len(_EXORCISMS))]
    return sorted(set(map(_cubes, texts)))


def _cubes(text: str) -> tuple[str, ...]:
    # Sorted, neighbours begin with the same literals, and more of their gates cancel.
    return tuple(sorted(line.split()[0] for line in text.splitlines() if line[:1] in list("01-")))


def circuit_of(n: int, cover: tuple[str, ...], measure: bool) -> Attempt:
    """One of our MCX gates for each cube of the `cover`, cancelled just as our own are."""
    output = n
    emitter = Emitter(output + 1, measure)
    with emitter.hadamard_basis(output):
        for cube in cover:
            controls = [qubit for qubit, literal in enumerate(cube) if literal != "-"]
            with emitter.scope():
                for qubit in controls:
                    if cube[qubit] == "0":
                        emitter.compute("x", qubit)
                mcz(emitter, [*controls, output], clean=n if measure else 1)
    gates = cancel_inverses(fuse_hadamards(emitter.gates), emitter.peak)
    return Attempt(emitter.ancillas, [(name, list(on), bit) for name, on, bit in gates])
