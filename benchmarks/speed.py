"""Print each speed that xmdd promises beside the one measured, and fail if any is missed.

    python -m benchmarks.speed [--only qiskit|reduction|command] [--repeats N]

Each is a ratio of CPU times taken side by side, with default options.
"""

import os
import resource
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import xmdd
from benchmarks.comparison.peers import QISKIT
from benchmarks.comparison.peers.qiskit import CLIFFORD_T, oracle_gate, transpiled
from benchmarks.expressions import minterms, nested
from benchmarks.functions import Function, sample
from benchmarks.markdown import header, row
from benchmarks.options import parser_for, positive
from benchmarks.timing import in_fresh_process, machine, timed
from xmdd.bdd.managers import new_manager

AS_FAST_AS_QISKIT = {8: (5, 20), 10: (20, 100)}
"""The floor and the aim, by the number of inputs."""
_SMALL_FILE_INPUTS = (3, 6)


class Ratio(NamedTuple):
    work: str
    ours: float
    theirs: float
    floor: float
    aim: float

    @property
    def is_speedup(self) -> bool:
        return self.aim > self.floor

    @property
    def measured(self) -> float:
        return self.theirs / self.ours if self.is_speedup else self.ours / self.theirs

    @property
    def missed(self) -> bool:
        return self.measured < self.floor if self.is_speedup else self.measured > self.floor

    def cells(self) -> list[object]:
        measured = f"{self.measured:.1f} times as {'fast' if self.is_speedup else 'long'}"
        verdict = measured + " MISSED" * self.missed
        return [self.work, 1000 * self.ours, 1000 * self.theirs, verdict, self.floor, self.aim]


def our_circuit(function: Function) -> Any:
    return xmdd.synthesize(function.model()).to_qiskit()


def qiskit_circuit(expression: str, n: int) -> Any:
    return transpiled(oracle_gate(expression, n), n, CLIFFORD_T, level=0)


def _first_call(function: Function) -> float:
    import qiskit  # noqa: F401 - both sides need it, so it is loaded off the clock

    return timed(partial(our_circuit, function))[0]


def against_qiskit(repeats: int) -> Iterator[Ratio]:
    """Medians over different functions, so that no cache knows the function that is timed."""
    if not QISKIT.version():
        print(f"Qiskit is missing: {QISKIT.install}", file=sys.stderr)
        return
    for n, bounds in AS_FAST_AS_QISKIT.items():
        warm_up, *functions = sample(n, repeats + 1)
        our_circuit(warm_up)
        qiskit_circuit(nested(warm_up), n)
        ours = {
            "later calls": median(timed(partial(our_circuit, f))[0] for f in functions),
            "first call": median(in_fresh_process(_first_call, f) for f in functions),
        }
        for form in (minterms, nested):
            theirs = median(timed(partial(qiskit_circuit, form(f), n))[0] for f in functions)
            for calls, seconds in ours.items():
                work = f"n = {n}, {calls}, against Qiskit given {form.__name__}"
                yield Ratio(work, seconds, theirs, *bounds)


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


def reduction(repeats: int, n: int = 18) -> Iterator[Ratio]:
    (root,) = xmdd.reduce(sample(n, 1)[0].model()).to_bdd(new_manager())
    seconds = _alternately(
        lambda: timed(lambda: xmdd.reduce(xmdd.from_bdd(root)))[0],
        lambda: timed(lambda: bare_walk(root))[0],
        repeats,
    )
    yield Ratio(f"`reduce(from_bdd(f))`, n = {n}, against a bare walk", *seconds, 6, 3)


def command(repeats: int) -> Iterator[Ratio]:
    with TemporaryDirectory() as folder:
        # Both sides run from compiled modules, as an installed package does.
        environment = {**os.environ, "PYTHONPYCACHEPREFIX": folder, "PYTHONDONTWRITEBYTECODE": ""}
        baseline = partial(_process_seconds, environment, "-c", "import dd.cudd")
        for n in _SMALL_FILE_INPUTS:
            source = Path(folder, "small.pla")
            source.write_text(_pla(Function(3, 0, 0xE8) if n == 3 else sample(n, 1)[0]))
            arguments = ("-m", "xmdd", "synth", str(source), "-o", f"{folder}/small.qasm")
            synth = partial(_process_seconds, environment, *arguments)
            seconds = _alternately(synth, baseline, repeats + 1)
            yield Ratio(
                f"`xmdd synth`, PLA of {n} inputs, against `import dd.cudd`", *seconds, 2, 1.3
            )


def _pla(function: Function) -> str:
    rows = (f"{k:0{function.n}b}"[::-1] + f" {value}" for k, value in enumerate(function.values()))
    return "\n".join([f".i {function.n}", ".o 1", *rows, ".e\n"])


def _process_seconds(environment: dict[str, str], *arguments: str) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([sys.executable, *arguments], env=environment, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def _alternately(
    ours: Callable[[], float], theirs: Callable[[], float], repeats: int
) -> tuple[float, float]:
    """The best time of each, taken in turns so that both meet the same load."""
    mine, other = zip(*((ours(), theirs()) for _ in range(repeats)), strict=True)
    return min(mine), min(other)


def main(argv: Sequence[str] | None = None) -> int:
    groups: dict[str, Callable[[int], Iterator[Ratio]]] = {
        "qiskit": against_qiskit,
        "reduction": reduction,
        "command": command,
    }
    parser = parser_for(__doc__)
    parser.add_argument("--only", choices=groups)
    parser.add_argument("--repeats", type=positive, default=5)
    arguments = parser.parse_args(argv)
    print(header(["Work", "xmdd, ms", "Other, ms", "Measured", "Floor", "Aim"]))
    missed = False
    for name in [arguments.only] if arguments.only else groups:
        for ratio in groups[name](arguments.repeats):
            missed |= ratio.missed
            print(row(ratio.cells()), flush=True)
    print(f"\n{machine()}")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
