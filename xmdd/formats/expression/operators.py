"""The gates that an expression can name, and the operators that stand for them."""

from collections.abc import Callable
from enum import IntEnum, auto
from typing import NamedTuple

from xmdd.bdd import FALSE, TRUE
from xmdd.netlist.graph import NetlistBuilder


class Gate(NamedTuple):
    """A function of literals. It takes any number of them, unless `arity` says."""

    logic: Callable[[NetlistBuilder, list[int]], int]
    arity: int | None = None


def _all_equal(netlist: NetlistBuilder, x: list[int]) -> int:
    return netlist.any_of([netlist.xor(x[0], other) for other in x[1:]]) ^ 1


def _majority(netlist: NetlistBuilder, x: list[int]) -> int:
    return netlist.choice(netlist.xor(x[0], x[1]), x[0], x[2])


NOT = Gate(lambda _, x: x[0] ^ 1, 1)
AND = Gate(NetlistBuilder.all_of)
OR = Gate(NetlistBuilder.any_of)
XOR = Gate(NetlistBuilder.parity_of)
NAND = Gate(lambda netlist, x: netlist.all_of(x) ^ 1)
NOR = Gate(lambda netlist, x: netlist.any_of(x) ^ 1)
IMPLIES = Gate(lambda netlist, x: netlist.all_of([*x[:-1], x[-1] ^ 1]) ^ 1, 2)
"""A longer run groups to the right."""
IFF = Gate(lambda netlist, x: netlist.parity_of(x) ^ (len(x) - 1) % 2, 2)
ITE = Gate(lambda netlist, x: netlist.choice(x[0], x[2], x[1]), 3)
IF_ELSE = Gate(lambda netlist, x: netlist.choice(x[1], x[2], x[0]), 3)

FUNCTIONS = {
    "not": NOT,
    "and": AND,
    "or": OR,
    "xor": XOR,
    "nand": NAND,
    "nor": NOR,
    "xnor": Gate(lambda netlist, x: netlist.parity_of(x) ^ 1),
    "implies": IMPLIES,
    "iff": IFF,
    "ite": ITE,
    **dict.fromkeys(("equivalent", "equal", "equals"), Gate(_all_equal)),
    **dict.fromkeys(("majority", "maj"), Gate(_majority, 3)),
}
"""By their names in SymPy, pyeda, PySAT and `dd`, in lower case."""
CONSTANTS = {"0": FALSE, "false": FALSE, "1": TRUE, "true": TRUE}


class Level(IntEnum):
    """From the loosest to the tightest. As in Python, words bind more loosely than signs."""

    BRACKET = auto()
    CHOICE = auto()
    IFF = auto()
    IMPLIES = auto()
    WORD_OR = auto()
    WORD_XOR = auto()
    WORD_AND = auto()
    WORD_NOT = auto()
    COMPARISON = auto()
    OR = auto()
    XOR = auto()
    AND = auto()
    NOT = auto()


class Operator(NamedTuple):
    """A sign or a word, with how tightly it binds."""

    level: Level
    gate: Gate

    @property
    def chains(self) -> bool:
        """Whether people agree on what it means beside another operator of its level."""
        return self.level is not Level.COMPARISON and self.gate not in (NAND, NOR)


def _by_spelling(operators: dict[str, tuple[Level, Gate]]) -> dict[str, Operator]:
    return {sign: Operator(*each) for signs, each in operators.items() for sign in signs.split()}


PREFIXES = _by_spelling({"not": (Level.WORD_NOT, NOT), "~ ! ¬": (Level.NOT, NOT)})
PRODUCTS = ("·", "⋅", "∙", "•", "\N{MULTIPLICATION SIGN}", ".")
"""AND, as textbooks write it."""
INFIXES = _by_spelling(
    {
        "<-> <=> iff ↔ ⇔ ⟷ ⟺ ≡": (Level.IFF, IFF),
        "-> => implies → ⇒ ⟶ ⟹": (Level.IMPLIES, IMPLIES),
        "or ||": (Level.WORD_OR, OR),
        "nor": (Level.WORD_OR, NOR),
        "xor": (Level.WORD_XOR, XOR),
        "xnor": (Level.WORD_XOR, IFF),
        "and &&": (Level.WORD_AND, AND),
        "nand": (Level.WORD_AND, NAND),
        "!= ≠": (Level.COMPARISON, XOR),
        "==": (Level.COMPARISON, IFF),
        "| \\/ + \N{LOGICAL OR}": (Level.OR, OR),
        "~| ↓ ⊽": (Level.OR, NOR),
        "^ ⊕ ⊻": (Level.XOR, XOR),
        "~^ ⊙": (Level.XOR, IFF),
        f"& /\\ ∧ * {' '.join(PRODUCTS)}": (Level.AND, AND),
        "~& ↑ ⊼": (Level.AND, NAND),
    }
)
CHOICES = {"?": (":", ITE), "if": ("else", IF_ELSE)}
"""The sign that opens a choice, with the one that must follow."""
