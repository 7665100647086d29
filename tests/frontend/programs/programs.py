"""Writes the random program of a seed."""

import importlib.util
import random
import re
from dataclasses import dataclass
from textwrap import indent

import xmdd
from tests.frontend.programs.forms import ARITHMETIC, CONDITIONS, FLOW, RARE, TOPICS

KEY_BITS = 20
HAS_NUMPY = importlib.util.find_spec("numpy") is not None
HEADER = """\
import contextlib, dataclasses, functools, itertools, math, struct
import xmdd
from tests.frontend.programs.definitions import *
"""


@dataclass(frozen=True)
class Program:
    """The text of a module that defines `f`, and the value of `k` that `f` treats apart."""

    text: str
    widths: dict
    hidden: int


class Writer:
    """Draws on two topics only: with more, one refused form would hide all the others."""

    def __init__(self, rng):
        self.rng = rng
        self.hidden = rng.randrange(1 << KEY_BITS)
        # NumPy's place is kept, so that its absence changes only the seeds that would use it.
        chosen = rng.sample(list(TOPICS), 2)
        self.topics = [name for name in chosen if HAS_NUMPY or name != "numpy"]
        self.setups, results, self.expressions, self.statements = zip(
            *(TOPICS[name] for name in self.topics), strict=True
        )
        self.state = ", ".join(["t, row, other", *results])

    def pick(self, common, topical):
        return self.rng.choice(common if self.rng.random() < 0.45 else self.rng.choice(topical))

    def fill(self, form, depth):
        holes = {
            "e": lambda: self.expression(depth),
            "c": lambda: self.condition(depth),
            "v": lambda: self.rng.choice("xyt"),
            "r": lambda: str(self.hidden),
            "b": lambda: repr(self.hidden.to_bytes(3, "big")),
            "result": lambda: f"int({self.expression(depth)}), {self.state}",
        }
        return re.sub(r"\$(\w+)", lambda hole: holes[hole[1]](), form)

    def expression(self, depth):
        if depth <= 0 or self.rng.random() < 0.25:
            return self.rng.choice([*"xyzt", "(k & 7)", f"({self.rng.randint(-5, 9)})"])
        form = self.pick(ARITHMETIC, self.expressions)
        # Before Python 3.12, an f-string cannot hold its own kind of quote.
        return self.fill(form, 0 if "f'" in form else depth - 1)

    def condition(self, depth):
        forms = RARE if self.rng.random() < 0.3 else CONDITIONS
        return f"({self.fill(self.rng.choice(forms), depth)})"

    def statement(self, depth, in_loop):
        if in_loop and self.rng.random() < 0.3:
            return f"if {self.condition(1)}:\n    {self.rng.choice(['break', 'continue'])}"
        form = self.pick(FLOW, self.statements)
        while not depth and re.search(r"\$(body|loop)", form):
            form = self.pick(FLOW, self.statements)
        lines = []
        # A nested loop needs a counter of its own, or it might never end.
        for line in form.replace("$n", str(depth)).splitlines():
            if line.strip() in ("$body", "$loop"):
                block = self.block(depth - 1, in_loop or "$loop" in line)
                lines.append(indent(block, line.partition("$")[0]))
            else:
                lines.append(self.fill(line, self.rng.choice([1, 1, 2])))
        return "\n".join(lines)

    def block(self, depth, in_loop=False):
        return "\n".join(self.statement(depth, in_loop) for _ in range(self.rng.randint(1, 2)))

    def body(self):
        rare = self.fill(self.rng.choice(RARE), 0)
        # Nothing else writes `mark`, so the hidden branch shows whatever its block does.
        parts = [
            f"if {rare}:\n    mark = 1\n{indent(self.block(1), '    ')}",
            f"if {self.condition(1)}:\n{indent(self.block(0), '    ')}",
            self.statement(2, False),
        ]
        self.rng.shuffle(parts)
        start = "mark, t, row, other = 0, 1, [x, 2], [y, z]"
        text = "\n".join([start, *self.setups, *parts, self.fill("return $result", 2)])
        return text.replace("return int(", "return mark, int(")


def write_program(seed):
    rng = random.Random(seed)
    writer = Writer(rng)
    widths = {"k": KEY_BITS}
    widths |= {name: rng.choice([int, xmdd.Signed])(rng.randint(2, 4)) for name in "xyz"}
    if "bytes" in writer.topics:
        widths["m"] = xmdd.Bytes(2)
    header = HEADER + "import numpy as np\n" * ("numpy" in writer.topics)
    text = f"{header}\ndef f({', '.join(widths)}):\n{indent(writer.body(), '    ')}\n"
    return Program(text, widths, writer.hidden)
