"""The problems: plain data for the peers, and a Python function or a file for xmdd."""

import random
from collections.abc import Callable
from itertools import combinations, product
from typing import Any, NamedTuple

import xmdd
from benchmarks.fetch import model_path

EPFL = ("max", "sin", "square", "sqrt", "multiplier", "arbiter", "voter")
ISCAS = ("c432", "c1355", "c1908", "c2670", "c6288", "c7552")
_SUDOKU = "1....3....2....4"
_CLAUSES_PER_VARIABLE = 4.26
"""Where random 3-CNFs are hardest."""


class Problem(NamedTuple):
    """`kind` names the function that builds it, here and in each peer's module."""

    name: str
    kind: str
    data: dict[str, Any]
    is_search: bool = True
    """If so, xmdd may not build its BDD, which would solve it."""

    def model(self) -> xmdd.Model:
        return _MODELS[self.kind](**self.data)


def problems(seed: int = 0) -> list[Problem]:
    """All of them. Those from public files are left out if the files are not at hand."""
    rng = random.Random(seed)
    weights = [rng.randrange(1, 4096) for _ in range(16)]
    edges = rng.sample(list(combinations(range(12), 2)), 24)
    clauses = [
        [rng.choice((-1, 1)) * v for v in rng.sample(range(1, 41), 3)]
        for _ in range(round(40 * _CLAUSES_PER_VARIABLE))
    ]
    cipher = {"plain": [0x65, 0x74], "rounds": 6}
    ciphertext = list(encrypt(0x19, 0xA8, **cipher))
    found = [
        Problem("factoring, 8 bits", "factoring", {"bits": 8, "number": 143}),
        Problem("factoring, 16 bits", "factoring", {"bits": 16, "number": 65_521 * 40_009}),
        Problem("x + y < z, 32 bits", "sum_below", {"bits": 32}),
        Problem(
            "subset sum, 16 items", "subset_sum", {"weights": weights, "goal": sum(weights[::3])}
        ),
        Problem("Sudoku, 4 by 4", "colouring", _sudoku()),
        Problem("4-colouring, 24 edges", "colouring", {"nodes": 12, "edges": edges, "banned": []}),
        Problem("random 3-CNF, 170 clauses", "cnf", {"variables": 40, "clauses": clauses}),
        Problem("ARX key search, 6 rounds", "key_search", {**cipher, "cipher": ciphertext}),
    ]
    for inputs, bits in ((6, 16), (8, 8)):
        rows = [rng.getrandbits(bits) for _ in range(1 << inputs)]
        data = {"rows": rows, "bits": bits}
        found.append(Problem(f"table, {len(rows)} by {bits} bits", "table", data, is_search=False))
    for name in ("uf50-01", "flat50-1"):
        if path := model_path(f"cnf/{name}.cnf"):
            found.append(Problem(name, "cnf", _dimacs(path.read_text())))
    files = [f"bench/{name}.bench" for name in ISCAS] + [f"aiger/{name}.aig" for name in EPFL]
    for file in [*files, "bristol/aes_128.txt.xz"]:
        if model_path(file):
            found.append(Problem(file.split("/")[1].split(".")[0], "netlist", {"file": file}))
    return found


def encrypt(k0: int, k1: int, plain: list[int], rounds: int) -> tuple[int, int]:
    """A toy cipher in the manner of Speck, on two bytes."""
    x, y = plain
    for turn in range(rounds):
        x = ((x >> 3 | x << 5) + y) & 255 ^ (k0, k1)[turn % 2] ^ turn
        y = (y << 2 | y >> 6) & 255 ^ x
    return x, y


def _sudoku() -> dict[str, Any]:
    """The empty cells are nodes, and the clues ban colours."""
    empty = [cell for cell in range(16) if _SUDOKU[cell] == "."]

    def meet(a: int, b: int) -> bool:
        return a // 4 == b // 4 or a % 4 == b % 4 or (a // 8, a % 4 // 2) == (b // 8, b % 4 // 2)

    edges = [(empty.index(a), empty.index(b)) for a, b in combinations(empty, 2) if meet(a, b)]
    pairs = product(enumerate(empty), enumerate(_SUDOKU))
    banned = {(at, int(clue) - 1) for (at, a), (b, clue) in pairs if clue != "." and meet(a, b)}
    return {"nodes": len(empty), "edges": edges, "banned": sorted(banned)}


def _dimacs(text: str) -> dict[str, Any]:
    lines = [line.split() for line in text.partition("%")[0].splitlines()]
    clauses = [[*map(int, words[:-1])] for words in lines if words and words[0] not in "cp"]
    return {"variables": max(abs(v) for clause in clauses for v in clause), "clauses": clauses}


def _factoring(bits: int, number: int) -> xmdd.Model:
    return xmdd.from_program(lambda x, y: x * y == number, {"x": bits, "y": bits})


def _sum_below(bits: int) -> xmdd.Model:
    return xmdd.from_program(lambda x, y, z: x + y < z, dict.fromkeys("xyz", bits))


def _subset_sum(weights: list[int], goal: int) -> xmdd.Model:
    def is_solution(items: list[int]) -> bool:
        return sum(weight for weight, item in zip(weights, items, strict=True) if item) == goal

    return xmdd.from_program(is_solution, {"items": [1] * len(weights)})


def _colouring(nodes: int, edges: list[Any], banned: list[Any]) -> xmdd.Model:
    def is_proper(colours: list[int]) -> bool:
        is_allowed = all(colours[node] != colour for node, colour in banned)
        return is_allowed and all(colours[a] != colours[b] for a, b in edges)

    return xmdd.from_program(is_proper, {"colours": [2] * nodes})


def _cnf(variables: int, clauses: list[list[int]]) -> xmdd.Model:
    texts = (" | ".join(f"{'~' * (v < 0)}x{abs(v)}" for v in clause) for clause in clauses)
    names = [f"x{v}" for v in range(1, variables + 1)]
    return xmdd.from_expression(" & ".join(f"({text})" for text in texts), names)


def _key_search(plain: list[int], rounds: int, cipher: list[int]) -> xmdd.Model:
    return xmdd.from_program(
        lambda k0, k1: encrypt(k0, k1, plain, rounds) == tuple(cipher), {"k0": 8, "k1": 8}
    )


def _table(rows: list[int], bits: int) -> xmdd.Model:
    return xmdd.from_truth_table(rows, outputs=[f"f{bit}" for bit in range(bits)])


def _netlist(file: str) -> xmdd.Model:
    path = model_path(file)
    assert path is not None
    return xmdd.load(path)


_MODELS: dict[str, Callable[..., xmdd.Model]] = {
    make.__name__[1:]: make
    for make in (
        _factoring,
        _sum_below,
        _subset_sum,
        _colouring,
        _cnf,
        _key_search,
        _table,
        _netlist,
    )
}
