"""One small file in each format, all of a full adder's sum and carry, or of its carry alone."""

import xmdd

SUM, CARRY = 0x96, 0xE8

DDDMP = """\
# a full adder
.ver DDDMP-2.0
.mode A
.varinfo 0
.nnodes 7
.nvars 3
.nsuppvars 3
.suppvarnames a b c
.orderedvarnames c a b
.ids 0 1 2
.permids 1 2 0
.nroots 2
.rootids 4 7
.rootnames sum carry
.nodes
1 T 1 0 0
2 1 2 1 -1
3 0 1 2 -2
4 2 0 3 -3
5 0 1 1 2
6 0 1 2 -1
7 2 0 5 6
.end
"""

JSON = """\
{
"level_of_var": {"c": 0, "a": 1, "b": 2},
"roots": {"sum": 4, "carry": 7},
"2": [2, "F", "T"],
"3": [1, -2, 2],
"4": [0, -3, 3],
"5": [1, 2, "T"],
"6": [1, "F", 2],
"7": [0, 6, 5]
}
"""

PLA = """\
# a full adder
.i 3
.o 2
.ilb a b c
.ob sum carry
.type fd
.p 7
100 10
010 10
001 10
111 10
11- 01
1-1 01
-11 01
.e
"""

BLIF = """\
# a full adder
.model full
.inputs a b \\
c
.outputs sum carry
.names g h carry
00 0
.subckt half p=a q=b s=t k=g
.subckt half p=t q=c s=sum k=h
.end
.model half
.inputs p q
.outputs s k
.names p q s
01 1
10 1
.names p q k
11 1
.end
"""

BENCH = """\
# a full adder
INPUT(a)
INPUT(b)
INPUT(c)
OUTPUT(sum)
OUTPUT(carry)
carry = NAND(g, h)
sum = XOR(t, c)
t = XOR(a, b)
g = NAND(a, b)
h = NAND(t, c)
"""

_SYMBOLS = "i0 a\ni1 b\ni2 c\no0 sum\no1 carry\nc\na full adder\n"
AAG = f"""\
aag 10 3 0 2 7
2
4
6
18
21
20 15 9
8 4 2
10 5 3
12 11 9
14 12 6
16 13 7
18 17 15
{_SYMBOLS}"""

AIG = b"aig 10 3 0 2 7\n18\n21\n" + bytes([4, 2, 5, 2, 1, 2, 2, 6, 3, 6, 1, 2, 5, 6])
AIG += _SYMBOLS.encode()

# Nodes 2 to 7 of DDDMP, with a code byte each, and numbers of each kind after it.
BINARY_DDDMP = DDDMP[: DDDMP.index("1 T")].replace(".mode A", ".mode B").encode()
BINARY_DDDMP += bytes([0, 0, 0x24, 4, 0x7F, 0x7F, 0x61, 4, 0x54, 2, 8, 0x73, 4]) + b".end\n"

DIMACS = """\
c the carry of a full adder
c 1 a
c 2 b
c 3 c
p cnf 3 3
1 2 0
1 3 0
2 3 0
"""

TRUTH = "10010110\n11101000\n"

REAL = """\
# a full adder
.version 1.0
.numvars 4
.variables p q r s
.inputs a b c 0
.outputs g g sum carry
.constants ---0
.garbage 11--
.begin
t3 p q s
t2 p q
p q r s
.end
"""

SLP = """\
# a full adder
begin circuit adder
Inputs: a b c
Outputs: sum carry
Internal: t1:t3
GateSyntax: GateName Output Inputs
begin SLP
XOR t1 a b
XOR sum t1 c
NAND t2 a b
NAND t3 t1 c
NAND carry t2 t3
end SLP
end circuit
"""

TEXTS = {
    "dddmp": DDDMP,
    "json": JSON,
    "pla": PLA,
    "blif": BLIF,
    "bench": BENCH,
    "aag": AAG,
    "cnf": DIMACS,
    "truth": TRUTH,
    "real": REAL,
    "slp": SLP,
}
FILES = {
    **{suffix: text.encode() for suffix, text in TEXTS.items()},
    "aig": AIG,
    "bdd": BINARY_DDDMP,
}


def tables(model):
    """Each output's truth table, by evaluating every assignment."""
    rows = [model.evaluate(k) for k in range(1 << len(model.inputs))]
    outputs = range(len(model.outputs))
    return [sum((row >> j & 1) << k for k, row in enumerate(rows)) for j in outputs]


def load(folder, suffix, content, **options):
    """Load `content` from a file called `m`, with this suffix."""
    path = folder / f"m.{suffix}".removesuffix(".")
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return xmdd.load(path, **options)
