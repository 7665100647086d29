"""The gates that an expression can name, and the operators that stand for them."""

from collections.abc import Callable
from enum import IntEnum, auto
from typing import NamedTuple

from xmdd.bdd import FALSE, TRUE
from xmdd.netlist.graph import NetlistBuilder


class Connective(NamedTuple):
    """A function of literals. It takes any number of them, unless `arity` says."""

    logic: Callable[[NetlistBuilder, list[int]], int]
    arity: int | None = None


def _all_equal(netlist: NetlistBuilder, x: list[int]) -> int:
    return netlist.any_of([netlist.xor(x[0], other) for other in x[1:]]) ^ 1


def _majority(netlist: NetlistBuilder, x: list[int]) -> int:
    return netlist.choice(netlist.xor(x[0], x[1]), x[0], x[2])


NOT = Connective(lambda _, x: x[0] ^ 1, 1)
AND = Connective(NetlistBuilder.all_of)
OR = Connective(NetlistBuilder.any_of)
XOR = Connective(NetlistBuilder.parity_of)
NAND = Connective(lambda netlist, x: netlist.all_of(x) ^ 1)
NOR = Connective(lambda netlist, x: netlist.any_of(x) ^ 1)
IMPLIES = Connective(lambda netlist, x: netlist.all_of([*x[:-1], x[-1] ^ 1]) ^ 1, 2)
"""A longer run groups to the right."""
IFF = Connective(lambda netlist, x: netlist.parity_of(x) ^ (len(x) - 1) % 2, 2)
ITE = Connective(lambda netlist, x: netlist.choice(x[0], x[2], x[1]), 3)
IF_ELSE = Connective(lambda netlist, x: netlist.choice(x[1], x[2], x[0]), 3)

FUNCTIONS = {
    "not": NOT,
    "and": AND,
    "or": OR,
    "xor": XOR,
    "nand": NAND,
    "nor": NOR,
    "xnor": Connective(lambda netlist, x: netlist.parity_of(x) ^ 1),
    "implies": IMPLIES,
    "iff": IFF,
    "ite": ITE,
    **dict.fromkeys(("equivalent", "equal", "equals"), Connective(_all_equal)),
    **dict.fromkeys(("majority", "maj"), Connective(_majority, 3)),
}
"""By their names in SymPy, pyeda, PySAT and `dd`, in lower case."""
CONSTANTS = {"0": FALSE, "false": FALSE, "1": TRUE, "true": TRUE}


class Precedence(IntEnum):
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

    level: Precedence
    gate: Connective

    @property
    def chains(self) -> bool:
        """Whether people agree on what it means beside another operator of its level."""
        return self.level is not Precedence.COMPARISON and self.gate not in (NAND, NOR)


def _by_spelling(operators: dict[str, tuple[Precedence, Connective]]) -> dict[str, Operator]:
    return {sign: Operator(*each) for signs, each in operators.items() for sign in signs.split()}


PREFIXES = _by_spelling({"not": (Precedence.WORD_NOT, NOT), "~ ! ¬": (Precedence.NOT, NOT)})
PRODUCTS = ("·", "⋅", "∙", "•", "\N{MULTIPLICATION SIGN}", ".")
"""AND, as textbooks write it."""
INFIXES = _by_spelling(
    {
        "<-> <=> iff ↔ ⇔ ⟷ ⟺ ≡": (Precedence.IFF, IFF),
        "-> => implies → ⇒ ⟶ ⟹": (Precedence.IMPLIES, IMPLIES),
        "or ||": (Precedence.WORD_OR, OR),
        "nor": (Precedence.WORD_OR, NOR),
        "xor": (Precedence.WORD_XOR, XOR),
        "xnor": (Precedence.WORD_XOR, IFF),
        "and &&": (Precedence.WORD_AND, AND),
        "nand": (Precedence.WORD_AND, NAND),
        "!= ≠": (Precedence.COMPARISON, XOR),
        "==": (Precedence.COMPARISON, IFF),
        "| \\/ + \N{LOGICAL OR}": (Precedence.OR, OR),
        "~| ↓ ⊽": (Precedence.OR, NOR),
        "^ ⊕ ⊻": (Precedence.XOR, XOR),
        "~^ ⊙": (Precedence.XOR, IFF),
        f"& /\\ ∧ * {' '.join(PRODUCTS)}": (Precedence.AND, AND),
        "~& ↑ ⊼": (Precedence.AND, NAND),
    }
)
CHOICES = {"?": (":", ITE), "if": ("else", IF_ELSE)}
"""The sign that opens a choice, with the one that must follow."""
