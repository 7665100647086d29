"""Each speed that xmdd promises beside the one measured. It fails if any is missed.

Each is a ratio of CPU times taken side by side, with default options. The parts that --only can
choose are "Qiskit, n = 8", "Qiskit, n = 10", "reduction" and "command".
"""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

import xmdd
from benchmarks.cases.case import Case, function, is_chosen, sample
from benchmarks.harness.tables import Report, Table, judged
from benchmarks.harness.timing import timed
from benchmarks.harness.worker import in_fresh_process
from benchmarks.peers import QISKIT
from benchmarks.peers.expressions import minterms, nested, values_of
from benchmarks.peers.qiskit_oracles import oracle_gate, transpiled
from xmdd.bdd.managers import new_manager

_SMALL_FILE_INPUTS = (3, 6)


def faster(work: str, ours: float, theirs: float, least: float) -> list[object]:
    """The row of `work` at which xmdd must be at `least` so many times as fast."""
    verdict = judged(f"{theirs / ours:.1f} times as fast", theirs >= least * ours)
    return [work, 1000 * ours, 1000 * theirs, verdict, least]


def slower(work: str, ours: float, theirs: float, most: float) -> list[object]:
    """The row of `work` for which xmdd may take at `most` so many times as long."""
    verdict = judged(f"{ours / theirs:.1f} times as long", ours <= most * theirs)
    return [work, 1000 * ours, 1000 * theirs, verdict, most]


def _our_seconds(case: Sequence[Any]) -> float:
    import qiskit  # noqa: F401 - both sides need it, so it is loaded off the clock

    return timed(lambda: xmdd.synthesize(Case(*case).model()).to_qiskit())[0]


def _qiskit_seconds(form: Callable[[list[int]], str], case: Case) -> float:
    expression, n = form(values_of(**case.data)), case.data["n"]
    return timed(lambda: transpiled(oracle_gate(expression, n), n, level=0))[0]


def against_qiskit(repeats: int, n: int, floor: float) -> Iterator[list[object]]:
    """Medians over different functions, so that no cache knows the function that is timed."""
    if not QISKIT.version():
        print(QISKIT.missing, file=sys.stderr)
        return
    warm_up, *cases = sample(n, repeats + 1)
    _our_seconds(warm_up)
    _qiskit_seconds(nested, warm_up)
    ours = {
        "later calls": median(map(_our_seconds, cases)),
        "first call": median(in_fresh_process(_our_seconds, case) for case in cases),
    }
    for form in (minterms, nested):
        theirs = median(_qiskit_seconds(form, case) for case in cases)
        for calls, seconds in ours.items():
            work = f"n = {n}, {calls}, against Qiskit given {form.__name__}"
            yield faster(work, seconds, theirs, floor)


def bare_walk(root: Any) -> int:
    """Visit each node of a `dd` function once, and count them."""
    # A complement is the sign of a node's number in dd.autoref, and its lowest bit in CUDD.
    is_cudd = type(root).__module__ == "dd.cudd"
    seen, stack = set(), [root]
    while stack:
        node = stack.pop()
        number = int(node) >> 1 if is_cudd else abs(int(node))
        if number not in seen:
            seen.add(number)
            if node.var is not None:
                stack += node.low, node.high
    return len(seen)


def reduction(repeats: int, n: int = 18) -> Iterator[list[object]]:
    (root,) = xmdd.reduce(sample(n, 1)[0].model()).to_bdd(new_manager())
    seconds = _alternately(
        lambda: timed(lambda: xmdd.reduce(xmdd.from_bdd(root)))[0],
        lambda: timed(lambda: bare_walk(root))[0],
        repeats,
    )
    yield slower(f"`reduce(from_bdd(f))`, n = {n}, against a bare walk", *seconds, 6)


def command(repeats: int) -> Iterator[list[object]]:
    with TemporaryDirectory() as folder:
        # Both sides run from compiled modules, as an installed package does.
        environment = {**os.environ, "PYTHONPYCACHEPREFIX": folder, "PYTHONDONTWRITEBYTECODE": ""}
        baseline = partial(_process_seconds, environment, "-c", "import dd.cudd")
        for n in _SMALL_FILE_INPUTS:
            source = Path(folder, "small.pla")
            source.write_text(_pla(function(3, 0xE8) if n == 3 else sample(n, 1)[0]))
            arguments = ("-m", "xmdd", "synth", str(source), "-o", f"{folder}/small.qasm")
            synth = partial(_process_seconds, environment, *arguments)
            seconds = _alternately(synth, baseline, repeats + 1)
            yield slower(f"`xmdd synth`, PLA of {n} inputs, against `import dd.cudd`", *seconds, 2)


def _pla(case: Case) -> str:
    n, values = case.data["n"], values_of(**case.data)
    rows = (f"{k:0{n}b}"[::-1] + f" {value}" for k, value in enumerate(values))
    return "\n".join([f".i {n}", ".o 1", *rows, ".e\n"])


def _process_seconds(environment: dict[str, str], *arguments: str) -> float:
    run = partial(subprocess.run, env=environment, check=True, capture_output=True)
    return timed(partial(run, [sys.executable, *arguments]))[0]


def _alternately(
    ours: Callable[[], float], theirs: Callable[[], float], repeats: int
) -> tuple[float, float]:
    """The best time of each, taken in turns so that both meet the same load."""
    mine, other = zip(*((ours(), theirs()) for _ in range(repeats)), strict=True)
    return min(mine), min(other)


_PARTS: dict[str, Callable[[int], Iterator[list[object]]]] = {
    "Qiskit, n = 8": partial(against_qiskit, n=8, floor=5),
    "Qiskit, n = 10": partial(against_qiskit, n=10, floor=20),
    "reduction": reduction,
    "command": command,
}


def report(only: Sequence[str] = (), repeats: int = 5) -> Report:
    parts = [part for name, part in _PARTS.items() if is_chosen(name, only)]
    rows = (row for part in parts for row in part(repeats))
    yield Table("Speed", ["Work", "xmdd, ms", "Other, ms", "Measured", "Floor"], rows)
