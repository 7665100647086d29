"""What netlists, clauses, counts and arithmetic cost within budgets, and how long they take.

Each row runs in a fresh process, from the source to a proved circuit.
"""

import random
from collections.abc import Sequence

from benchmarks.cases.case import Case, chosen, public_file
from benchmarks.harness.runner import Runner
from benchmarks.harness.runs import Settings, described
from benchmarks.harness.tables import Report, Table, judged

FREE: Settings = {"ancillas": "any", "measure": True}
SHALLOW = {**FREE, "objective": "t_depth"}


def _table(name: str, inputs: int, free: int = 0) -> Case:
    rng = random.Random(0)
    rows: list[int | None] = [rng.getrandbits(1) for _ in range(1 << inputs)]
    for place in rng.sample(range(len(rows)), free):
        rows[place] = None
    return Case(name, "table", {"rows": rows, "bits": 1})


def _words(text: str) -> Case:
    return Case(f"{text}, 64 bits", "arithmetic", {"text": text, "bits": 64})


_CASES: list[tuple[Case, list[Settings]]] = [
    (public_file("bristol/adder64.txt"), [FREE]),
    (public_file("bristol/mult64.txt.xz"), [FREE, {**FREE, "ancillas": 600}]),
    (public_file("bristol/FP-add.txt.xz"), [FREE]),
    (public_file("bristol/aes_128.txt.xz"), [FREE, {**FREE, "ancillas": 2500}, SHALLOW]),
    (public_file("bristol/sha256.txt.xz"), [FREE]),
    (public_file("bench/c6288.bench"), [FREE, {"ancillas": 200}]),
    (public_file("bench/c432.bench"), [{"ancillas": 40}]),
    (Case("3-CNF, 2,000 clauses", "random_dimacs", {"size": 2000}), [FREE, {"ancillas": 26}]),
    (Case("majority of 101, a BDD", "majority_bdd", {"inputs": 101}), [FREE, {"ancillas": 10}]),
    (_words("x + y"), [FREE, SHALLOW]),
    (_words("x < y"), [FREE, SHALLOW]),
    (_words("x * y"), [FREE]),
    (_words("x * x"), [FREE]),
    (_table("one table, 8 inputs", 8), [FREE, SHALLOW, {**FREE, "controls": 2}]),
    (
        _table("one table, 10 inputs, half free", 10, 512),
        [{**FREE, "dont_cares": True}, {"ancillas": 1, "dont_cares": True}],
    ),
]


def report(runner: Runner, only: Sequence[str] = ()) -> Report:
    jobs = [(case, each) for case, settings in _CASES if chosen([case], only) for each in settings]
    rows = []
    for (case, settings), found in zip(jobs, runner.ours(jobs, fresh=True), strict=True):
        name = judged(case.name, found.check == "proved")
        counts = found.ancillas, found.t, found.cx, found.t_depth
        spent = found.loaded_seconds, found.checked_seconds, found.checked_megabytes
        rows.append([name, described(settings), *counts, *spent])
    columns = ["Model", "Options", "Ancillas", "T", "CX", "T-depth", "Loaded, s", "Proved, s", "MB"]
    yield Table("Within budgets", columns, rows, words=2)
