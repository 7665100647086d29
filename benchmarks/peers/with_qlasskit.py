"""qlasskit compiles Python source. Qiskit then lowers its multi-controlled gates."""

from collections.abc import Iterator
from typing import Any

from qlasskit import qlassf

from benchmarks.peers import Attempt
from benchmarks.peers.circuits import transpiled

_WIDEST = 16
"""Its widest integer."""


def factoring(bits: int, number: int) -> Iterator[Attempt]:
    if 2 * bits <= _WIDEST:
        yield _compiled(f"x: Qint[{bits}], y: Qint[{bits}]", [f"return x * y == {number}"])


def subset_sum(weights: list[int], goal: int) -> Iterator[Attempt]:
    steps = [f"total += Qint16({w}) if items[{at}] else Qint16(0)" for at, w in enumerate(weights)]
    body = ["total = Qint16(0)", *steps, f"return total == {goal}"]
    yield _compiled(f"items: Qlist[bool, {len(weights)}]", body)


def colouring(nodes: int, edges: list[Any], banned: list[Any]) -> Iterator[Attempt]:
    tests = [f"c[{a}] != c[{b}]" for a, b in edges] + [f"c[{a}] != {b}" for a, b in banned]
    yield _compiled(f"c: Qlist[Qint[2], {nodes}]", [f"return {' and '.join(tests)}"])


def cnf(variables: int, clauses: list[list[int]]) -> Iterator[Attempt]:
    texts = (" or ".join(f"{'not ' * (v < 0)}x[{abs(v) - 1}]" for v in each) for each in clauses)
    body = [f"return {' and '.join(f'({text})' for text in texts)}"]
    yield _compiled(f"x: Qlist[bool, {variables}]", body)


def key_search(plain: list[int], rounds: int, cipher: list[int]) -> Iterator[Attempt]:
    body = [f"x = Qint8({plain[0]})", f"y = Qint8({plain[1]})"]
    for turn in range(rounds):
        body.append(f"x = (((x >> 3) | (x << 5)) + y) ^ k{turn % 2} ^ Qint8({turn})")
        body.append("y = ((y << 2) | (y >> 6)) ^ x")
    body.append(f"return x == {cipher[0]} and y == {cipher[1]}")
    yield _compiled("k0: Qint[8], k1: Qint[8]", body)


def _compiled(arguments: str, body: list[str]) -> Attempt:
    function = qlassf(f"def f({arguments}) -> bool:\n" + "".join(f"    {line}\n" for line in body))
    return transpiled(function.export("qiskit"), [*function.input_qubits, *function.output_qubits])
