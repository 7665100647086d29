"""The spread of models, budgets and strategies that a change to xmdd must not make dearer."""

import random

from benchmarks.cases.case import Case, public_file

_NETLIST = {"strategy": "netlist"}
SETTINGS: dict[str, dict[str, object]] = {
    "default": {},
    "phase": {"kind": "phase"},
    "a1": {"ancillas": 1},
    "a4m": {"ancillas": 4, "measure": True, "kind": "phase"},
    "a12": {"ancillas": 12},
    "anym": {"ancillas": "any", "measure": True},
    "cx": {"ancillas": "any", "objective": "cx"},
    "depth": {"ancillas": "any", "measure": True, "objective": "t_depth"},
    "ctl": {"controls": 2, "kind": "phase"},
    "net": _NETLIST,
    "net10": {**_NETLIST, "ancillas": 10, "kind": "phase"},
    "net24m": {**_NETLIST, "ancillas": 24, "measure": True},
    "net40": {**_NETLIST, "ancillas": 40},
    "network6": {"strategy": "network", "ancillas": 6},
    "network16m": {"strategy": "network", "ancillas": 16, "measure": True, "kind": "phase"},
}
"""By label. In a label, a number is the ancillas, and a last "m" the leave to measure."""


def random_table(name: str, inputs: int, bits: int) -> Case:
    rng = random.Random(inputs)
    rows = [rng.getrandbits(bits) for _ in range(1 << inputs)]
    return Case(name, "table", {"rows": rows, "bits": bits})


def _random_cnf(variables: int, clauses: int) -> Case:
    rng = random.Random(0)
    texts = (
        " | ".join(f"{rng.choice(['', '~'])}x{v}" for v in rng.sample(range(variables), 3))
        for _ in range(clauses)
    )
    return Case(f"cnf{variables}", "expression", {"text": " & ".join(f"({t})" for t in texts)})


_WEIGHTS = [random.Random(item).randrange(1, 200) for item in range(14)]
CASES = {
    case.name: case
    for case in (
        random_table("table4x3", 4, 3),
        random_table("table5", 5, 1),
        random_table("table6x2", 6, 2),
        random_table("table8", 8, 1),
        random_table("table8x8", 8, 8),
        Case("majority11", "majority", {"n": 11}),
        Case("count9", "count", {"n": 9}),
        _random_cnf(8, 20),
        _random_cnf(16, 50),
        Case("add8", "arithmetic", {"text": "x + y", "bits": 8}),
        Case("less12", "sum_below", {"bits": 12}),
        Case("mul3", "factoring", {"bits": 3, "number": 8}),
        Case("mul5", "arithmetic", {"text": "x * y", "bits": 5}),
        Case("factor7", "factoring", {"bits": 7, "number": 7387}),
        Case("arx", "sliding_key_search", {}),
        Case("subset", "subset_sum", {"weights": _WEIGHTS, "goal": 555}),
        public_file("dddmp/bdd4va_Truck.dddmp", "truck"),
        public_file("dddmp/oxidd_b02.dddmp", "b02"),
        public_file("pla/5xp1.pla"),
        public_file("aiger/ctrl.aig"),
        public_file("bench/c432.bench"),
    )
}
_FEWER_LABELS = {
    "c432": ("default", "net", "net24m", "net40"),
    "arx": ("default", "net", "net10", "net24m", "net40"),
    "less12": ("default", "a1", "a12", "anym", "depth", "net", "net10", "net24m"),
    "b02": ("default", "a12", "anym"),
    "subset": ("default", "anym", "net", "net10", "net24m", "net40"),
}
"""The models on which the other settings take too long."""


def labels_of(name: str) -> tuple[str, ...]:
    """The labels of the settings with which the case of this `name` is recorded."""
    return _FEWER_LABELS.get(name, tuple(SETTINGS))
