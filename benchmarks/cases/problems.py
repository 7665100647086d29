"""The problems of the benchmark on real work."""

import random
from itertools import combinations, product
from typing import Any

from benchmarks.cases.builders import encrypt
from benchmarks.cases.case import Case, public_file
from benchmarks.cases.files import NETLISTS, model_path

_SUDOKU = "1....3....2....4"
_CLAUSES_PER_VARIABLE = 4.26
"""Where random 3-CNFs are hardest."""


def problems(seed: int = 0) -> list[Case]:
    """All of them, drawn by `seed`. The two public CNFs are left out if they are not at hand."""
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
        Case("factoring, 8 bits", "factoring", {"bits": 8, "number": 143}),
        Case("factoring, 16 bits", "factoring", {"bits": 16, "number": 65_521 * 40_009}),
        Case("x + y < z, 32 bits", "sum_below", {"bits": 32}),
        Case("subset sum, 16 items", "subset_sum", {"weights": weights, "goal": sum(weights[::3])}),
        Case("Sudoku, 4 by 4", "colouring", _sudoku()),
        Case("4-colouring, 24 edges", "colouring", {"nodes": 12, "edges": edges, "banned": []}),
        Case("random 3-CNF, 170 clauses", "cnf", {"variables": 40, "clauses": clauses}),
        Case("ARX key search, 6 rounds", "key_search", {**cipher, "cipher": ciphertext}),
    ]
    for inputs, bits in ((6, 16), (8, 8)):
        rows = [rng.getrandbits(bits) for _ in range(1 << inputs)]
        data = {"rows": rows, "bits": bits}
        found.append(Case(f"table, {len(rows)} by {bits} bits", "table", data))
    for name in ("uf50-01", "flat50-1"):
        if path := model_path(f"cnf/{name}.cnf"):
            found.append(Case(name, "cnf", _dimacs(path.read_text())))
    return found + [public_file(file) for file in (*NETLISTS, "bristol/aes_128.txt.xz")]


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
