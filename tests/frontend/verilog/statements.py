"""Random Verilog statements, and their check against Icarus Verilog.

For a long run: python -m tests.frontend.verilog.statements FIRST_SEED COUNT [classic]
"""

import random
import subprocess
import sys
import warnings
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import xmdd
from xmdd.frontend.verilog import readings

OUTPUT_BITS = 8
LIMITS = xmdd.Limits(yosys_megabytes=400)
"""The classic front end never ends some loops that wrap, and this stops it soon."""
OPERATORS = ["+", "-", "*", "&", "|", "^", "<", "<=", ">", "==", "!=", "<<", ">>", ">>>", "&&"]


class Design(NamedTuple):
    text: str
    widths: list[int]
    parameters: dict[str, int | str]


class Writer:
    """Writes one module. Only its last statement can give `x`, so none reaches a condition."""

    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.declarations, self.counters = [], []
        # Icarus keeps the sign of a select that takes a whole word, so c[1:0] must not.
        self.widths = [self.rng.randint(2, 3), 2, 3]
        self.low, self.is_ascending = self.pick(0, 0, 0, 2, -3), self.rng.random() < 0.25

    def pick(self, *choices):
        return self.rng.choice(choices)

    def sign(self):
        return self.pick("", "", "signed")

    def span(self, low, size, is_ascending):
        ends = (low, low + size - 1) if is_ascending else (low + size - 1, low)
        return "[{}:{}]".format(*ends)

    def fresh(self, kind, dimensions=""):
        name = f"v{len(self.declarations)}"
        self.declarations.append(f"{kind} {name}{dimensions};")
        return name

    def constant(self):
        number = self.rng.randint(0, 7)
        return self.pick(str(number), f"3'd{number}", f"4'sd{number}", f"(-{number})")

    def value(self, depth=2):
        if not depth or self.rng.random() < 0.35:
            return self.pick(
                *"abcabcr", "K", "T", "a[1]", "c[1:0]", self.constant(), *self.counters
            )
        x, y = self.value(depth - 1), self.value(depth - 1)
        binary = f"({x} {self.pick(*OPERATORS)} {y})"
        unary = f"{self.pick('$signed', '$unsigned', '')}({self.pick('', '-', '~')}({x}))"
        return self.pick(binary, binary, binary, unary, f"(b[0] ? {x} : {y})", f"f({x})")

    def index(self):
        """No index wraps: Icarus takes an unsigned 0 - 1 for -1, which the standard does not."""
        name = self.pick(*"abc", *self.counters)
        forms = [f"{name} + {self.rng.randint(0, 3)}", "a + b + 1", f"2 * {name}"]
        forms.append(f"$signed({name}) - 1")
        return self.pick(name, name, name, "c[1:0]", self.pick(*forms), self.pick(*forms))

    def address(self, low):
        """Icarus wraps a narrow unsigned index when it subtracts a negative least one."""
        return self.index() + " + 0" * (low < 0)

    def statement(self, depth):
        kinds = [self.assignment, self.assignment, self.part_write]
        if depth:
            kinds = [*kinds[1:], self.case, self.case, self.condition, self.loop, self.memory]
        return self.pick(*kinds)(depth - 1)

    def assignment(self, _):
        return f"r {self.pick('=', '=', '+=', '^=')} {self.value()};"

    def select(self):
        return f"{self.index()}{self.pick('', ' +: 2', ' -: 2', ' +: 3', ' -: 3')}"

    def part_write(self, _):
        return f"r[{self.select()}] = {self.value(1)};"

    def condition(self, depth):
        otherwise = self.pick("", f" else {self.statement(depth)}")
        return f"if ({self.value()}) begin {self.statement(depth)} end{otherwise}"

    def case(self, depth):
        keyword = self.pick("case", "case", "casez", "casex")
        hint = self.pick("", "", "unique", "priority", "unique0", "attribute", "comment")
        promise = self.pick("parallel_case", "full_case", "full_case, parallel_case")
        before = {"attribute": f"(* {promise} *)", "comment": ""}.get(hint, hint)
        after = f"// synopsys {promise.replace(',', '')}" if hint == "comment" else ""
        # Icarus extends a subject by its sign beside an unsigned label, against the standard.
        signed = f"$signed({self.pick(*'abc')})"
        held = self.fresh("reg [2:0]")
        subject = self.pick("{a}", "{c}", "{a[0], b}", "1'b1", held, signed)

        def label():
            if subject == signed:
                return self.pick("-1", "-2", "0", "1", "3'sb110", "2'sb11", "$signed(b)")
            if subject == "1'b1":
                return self.pick("a[0]", "a[1]", "b[0]", "c[1]", "a > b")
            digits = {"case": "0101010101x", "casez": "0101?z", "casex": "0101x?"}[keyword]
            size = self.rng.randint(2, 3)
            pattern = f"{size}'b{''.join(self.rng.choices(digits, k=size))}"
            return self.pick(pattern, pattern, pattern, self.constant(), "K", "b")

        items = [
            f"{', '.join(label() for _ in range(self.pick(1, 1, 2)))}: {self.statement(depth)}"
            for _ in range(self.rng.randint(1, 4))
        ]
        if self.rng.random() < 0.5:
            items.insert(self.rng.randint(0, len(items)), f"default: {self.statement(depth)}")
        head = f"begin {held} = {self.value(1)};\n{before} {keyword} ({subject}) {after}"
        return "\n".join([head, *items, "endcase end"])

    def loop(self, depth):
        kind, head = self.pick(
            ("integer", "for (@ = 0; @ < 3; @ = @ + 1)"),
            ("integer", "for (@ = 2; @ >= -1; @--)"),
            ("int", "for (@ = 1; @ < 6; @ = @ * 2)"),
            ("reg [2:0]", "for (@ = 0; @ < 3; @ = @ + 1)"),
            ("reg [2:0]", "for (@ = 5; @ > 2 && @ < 12; @ = @ + 1)"),
            ("reg [1:0]", "for (@ = 2; @ != 3; @ = @ - 1)"),
            ("reg signed [2:0]", "for (@ = 2; @ > 0; @ = @ + 1)"),
            ("integer", "@ = 1; repeat (2)"),
            ("integer", "for (@ = 0; @ < {b}; @++)"),
        )
        self.counters.append(self.fresh(kind))
        body = self.statement(depth)
        return f"begin {head.replace('@', self.counters.pop())}\nbegin {body} end end"

    def array(self):
        """An array's name, its least index and its size, and the statements that fill it."""
        low, size = self.pick(0, 0, 0, 1, -4, -1), self.pick(2, 3, 4, 4, 6, 8)
        name = self.fresh(f"reg {self.sign()} [3:0]", self.span(low, size, self.pick(1, 1, 0)))
        filling = " ".join(f"{name}[{low + at}] = {self.value(0)};" for at in range(size))
        return name, low, size, filling

    def memory(self, _):
        name, low, size, filling = self.array()
        write = f"{name}[{self.address(low)}]{self.pick('', '', '[2:1]')} = {self.value(1)};"
        total = " + ".join(f"{at + 1} * {name}[{low + at}]" for at in range(size))
        return f"begin {filling}\n{write}\nr = {total}; end"

    def ending(self):
        """The statement that gives `y`, by a look-up that may be out of range."""
        match self.pick("plain", "plain", "select", "array", "rom", "wires"):
            case "plain":
                return "y = r;"
            case "select":
                return f"y = r ^ r[{self.select()}];"
            case "array":
                name, low, _, filling = self.array()
                return f"{filling}\ny = r ^ {name}[{self.address(low)}];"
            case kind:
                low, size = self.pick(0, 0, 0, 2, -4), self.pick(3, 4, 5, 8)
                word = f"{'reg' if kind == 'rom' else 'wire'} {self.sign()} [3:0]"
                name = self.fresh(word, self.span(low, size, self.pick(1, 0)))
                start = "initial" if kind == "rom" else "assign"
                self.declarations += [
                    f"{start} {name}[{low + at}] = {self.rng.randrange(16)};" for at in range(size)
                ]
                return f"y = r ^ {name}[{self.address(low)}];"

    def design(self):
        body = [self.statement(2) for _ in range(self.rng.randint(1, 2))] + [self.ending()]
        ports = [
            f"input {self.sign()} [{size - 1}:0] {name}"
            for name, size in zip("cab", self.widths[2:] + self.widths[:2], strict=True)
        ]
        lines = [
            f"module m #(parameter K = 1, parameter {self.sign()} [2:0] T = 2)",
            f"({', '.join(ports)}, output reg [{OUTPUT_BITS - 1}:0] y);",
            f"reg {self.sign()} {self.span(self.low, 6, self.is_ascending)} r;",
            *self.declarations,
            f"function {self.sign()} [3:0] f(input {self.sign()} [2:0] x); f = x * 3; endfunction",
            f"{self.pick('always @*', 'always @*', 'always_comb')} begin",
            "r = {a, b, c} ^ 21;",
            *body,
            "end endmodule",
        ]
        given = {name: self.pick(-3, 0, 5, "'h6", "3'sb101", "2'd3") for name in "KT"}
        parameters = {name: value for name, value in given.items() if self.rng.random() < 0.4}
        return Design("\n".join(lines), self.widths[2:] + self.widths[:2], parameters)


def simulated(design, folder):
    """Icarus's `y` for each input, as text, or None if Icarus cannot run the design."""
    widths = design.widths
    wires = ", ".join(f"k[{sum(widths[:at])} +: {size}]" for at, size in enumerate(widths))
    given = ", ".join(f".{name}({value})" for name, value in design.parameters.items())
    (folder / "bench.sv").write_text(
        f"module bench; integer k; wire [{OUTPUT_BITS - 1}:0] y;"
        f"m {f'#({given})' if given else ''} it({wires}, y); initial begin #1;"
        f'for (k = 0; k < {1 << sum(widths)}; k++) #1 $display("y=%b", y); end endmodule'
    )
    for command in (["iverilog", "-g2012", "bench.sv", "design.sv"], ["vvp", "a.out"]):
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        if done.returncode:
            return None
    return [line[2:] for line in done.stdout.splitlines() if line.startswith("y=")]


def verdict(seed, folder):
    """How xmdd reads this seed's design. An `x` must be a don't-care, and count as 0."""
    design = Writer(seed).design()
    (folder / "design.sv").write_text(design.text)
    rows = simulated(design, folder)
    if rows is None:
        return "not simulated"
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", xmdd.InputWarning)
        try:
            model = xmdd.load(folder / "design.sv", parameters=design.parameters, limits=LIMITS)
        except xmdd.XmddError:
            return "refused"
    assert len(rows) == 1 << len(model.inputs)
    is_warned = any("may differ" in str(each.message) for each in caught)
    for assignment, row in enumerate(rows):
        unknown = int(row.replace("1", "0").replace("x", "1"), 2)
        free = model.dont_cares.evaluate(assignment) if model.dont_cares else 0
        if (model.evaluate(assignment), free) != (int(row.replace("x", "0"), 2), unknown):
            return "differed, with a warning" if is_warned else "wrong"
    return "agreed, with a warning" if is_warned else "agreed"


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:3])
    if "classic" in sys.argv:
        readings.has_slang = lambda: False
    verdicts = Counter()
    with TemporaryDirectory() as scratch:
        for number in range(first, first + count):
            verdicts[outcome := verdict(number, Path(scratch))] += 1
            if outcome in ("wrong", "refused"):
                print(number, outcome, flush=True)
    print(dict(verdicts))
