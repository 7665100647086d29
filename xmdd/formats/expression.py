"""Boolean expressions, parsed by operator precedence with two stacks and no recursion."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import IntEnum, auto
from typing import NamedTuple

from xmdd.bdd import FALSE, TRUE
from xmdd.errors import InputError
from xmdd.limits import Limits
from xmdd.model.names import quoted
from xmdd.netlist.graph import NetlistBuilder


class Operator(IntEnum):
    """From the loosest to the tightest. As in Python, words bind more loosely than signs."""

    OPEN = auto()
    IFF = auto()
    IMPLIES = auto()
    WORD_OR = auto()
    WORD_XOR = auto()
    WORD_AND = auto()
    WORD_NOT = auto()
    UNEQUAL = auto()
    EQUAL = auto()
    OR = auto()
    XOR = auto()
    AND = auto()
    NOT = auto()


_SPELLINGS = {
    Operator.OPEN: "(",
    Operator.IFF: "<-> <=> iff ↔ ⇔",
    Operator.IMPLIES: "-> => implies → ⇒",
    Operator.WORD_OR: "or ||",
    Operator.WORD_XOR: "xor",
    Operator.WORD_AND: "and &&",
    Operator.WORD_NOT: "not",
    Operator.UNEQUAL: "!=",
    Operator.EQUAL: "==",
    Operator.OR: "| \\/ \N{LOGICAL OR}",
    Operator.XOR: "^ ⊕ ⊻",
    Operator.AND: "& /\\ ∧",
    Operator.NOT: "~ ! ¬",
}
_OPERATORS = {sign: operator for operator, signs in _SPELLINGS.items() for sign in signs.split()}
_CONSTANTS = {"0": FALSE, "false": FALSE, "1": TRUE, "true": TRUE}
_PREFIXES = (Operator.OPEN, Operator.WORD_NOT, Operator.NOT)
_COMPARISONS = (Operator.EQUAL, Operator.UNEQUAL)
_HINTS = {
    "+": "write | for OR, or ^ for XOR",
    "*": "write & for AND",
    "-": "write ~ for NOT, or put a name that holds it in quotes",
    "=": "write == for equivalence",
    '"': "close the quotes around a name",
    "'": "close the quotes around a name, or write ~ for NOT",
}
_TOKEN = r"""(?xs)
    (?P<word> \w (?: [\w\u0300-\u036f] | \.\w | \[\w+\] )* )
  | (?P<quoted> "(?: [^"\\] | \\. )+" | '(?: [^'\\] | \\. )+' )
  | <-> | <=> | -> | => | == | != | && | \|\| | /\\ | \\/ | \S
"""


class Token(NamedTuple):
    """A name, or else a sign, keyword or constant. The last token's text is empty."""

    text: str
    offset: int
    is_name: bool = False


@dataclass
class _Pending:
    """An operator that waits for its last operand."""

    operator: Operator
    binding: Operator
    offset: int
    operands: int = 1


class Expression:
    """The tokens of an expression.

    >>> Expression("b & ~a[0] | b").names
    ('b', 'a[0]')
    """

    def __init__(self, text: str) -> None:
        self._text = text
        self._tokens = [*self._scan(), Token("", len(text.rstrip()))]
        self.names = tuple(dict.fromkeys(token.text for token in self._tokens if token.is_name))
        """In order of first appearance."""

    def parse(self, netlist: NetlistBuilder, literals: Mapping[str, int], limits: Limits) -> int:
        """Add the expression's gates to `netlist`, and return its literal."""
        values: list[int] = []
        pending: list[_Pending] = []
        depth = 0
        wants_value = True
        for token in self._tokens:
            operator = None if token.is_name else _OPERATORS.get(token.text.lower())
            if wants_value and operator in _PREFIXES:
                depth += operator is Operator.OPEN
                limits.check("nesting", depth, "the expression's parentheses nest too deeply")
                # In `a & not b | c`, which Python refuses, `not` reaches no further than `&` does.
                is_inside = operator is Operator.WORD_NOT and pending
                binding = max(operator, pending[-1].binding) if is_inside else operator
                pending.append(_Pending(operator, binding, token.offset))
            elif wants_value:
                values.append(self._value(token, literals))
                wants_value = False
            elif operator is not None and operator not in _PREFIXES:
                self._push(operator, token, netlist, values, pending)
                wants_value = True
            else:
                self._close(token, netlist, values, pending)
                depth -= 1
        return values[0]

    def _scan(self) -> Iterator[Token]:
        for match in re.finditer(_TOKEN, self._text):
            text, offset = match.group(), match.start()
            if match.lastgroup == "quoted":
                yield Token(re.sub(r"""\\(["'\\])""", r"\1", text[1:-1]), offset, is_name=True)
            elif text.lower() in _OPERATORS or text.lower() in _CONSTANTS or text == ")":
                yield Token(text, offset)
            elif text.isdigit():
                raise self._error(offset, f"{quoted(text)} is not 0 or 1; if a name, quote it")
            elif match.lastgroup == "word":
                yield Token(text, offset, is_name=True)
            else:
                hint = _HINTS.get(text, "use ~ & ^ | -> <->, or put a name that holds it in quotes")
                raise self._error(offset, f"{quoted(text)} is not an operator; {hint}")

    def _value(self, token: Token, literals: Mapping[str, int]) -> int:
        if token.is_name:
            if token.text not in literals:
                raise self._error(token.offset, f"{quoted(token.text)} is not in inputs; add it")
            return literals[token.text]
        if token.text.lower() not in _CONSTANTS:
            where = f"before {quoted(token.text)}" if token.text else "at the end"
            raise self._error(token.offset, f"an operand is missing {where}; add a name, 0 or 1")
        return _CONSTANTS[token.text.lower()]

    def _push(
        self,
        operator: Operator,
        token: Token,
        netlist: NetlistBuilder,
        values: list[int],
        pending: list[_Pending],
    ) -> None:
        """Take a binary operator. A run of the same one becomes one wide gate."""
        while pending and (last := pending[-1]).binding >= _loosest_peer(operator):
            if operator in _COMPARISONS and last.operator in _COMPARISONS:
                raise self._error(token.offset, "comparisons do not chain; add parentheses")
            if last.operator is operator:
                last.operands += 1
                return
            _apply(pending.pop(), netlist, values)
        pending.append(_Pending(operator, operator, token.offset, operands=2))

    def _close(
        self, token: Token, netlist: NetlistBuilder, values: list[int], pending: list[_Pending]
    ) -> None:
        """Take a closing parenthesis, or the end."""
        if token.is_name or token.text not in ("", ")"):
            fault = f"an operator is missing before {quoted(token.text)}; add one, such as & or |"
            raise self._error(token.offset, fault)
        while pending and pending[-1].operator is not Operator.OPEN:
            _apply(pending.pop(), netlist, values)
        if token.text and not pending:
            raise self._error(token.offset, "this ')' closes nothing; remove it, or add a '('")
        if pending and not token.text:
            raise self._error(pending[-1].offset, "this '(' is never closed; add a ')'")
        del pending[-1:]

    def _error(self, offset: int, fault: str) -> InputError:
        line = self._text.count("\n", 0, offset) + 1
        column = offset - self._text.rfind("\n", 0, offset)
        place = f"line {line}, column {column}" if line > 1 else f"column {column}"
        return InputError(f"expression, {place}: {fault}")


def _loosest_peer(operator: Operator) -> Operator:
    """The loosest operator of the same precedence."""
    return min(_COMPARISONS) if operator in _COMPARISONS else operator


def _apply(entry: _Pending, netlist: NetlistBuilder, values: list[int]) -> None:
    """Replace an operator's operands, on top of `values`, by its result."""
    operands = values[-entry.operands :]
    match entry.operator:
        case Operator.NOT | Operator.WORD_NOT:
            result = operands[0] ^ 1
        case Operator.AND | Operator.WORD_AND:
            result = netlist.all_of(operands)
        case Operator.OR | Operator.WORD_OR:
            result = netlist.any_of(operands)
        case Operator.IMPLIES:
            result = netlist.all_of([*operands[:-1], operands[-1] ^ 1]) ^ 1
        case Operator.IFF | Operator.EQUAL:
            result = netlist.parity_of(operands) ^ (len(operands) - 1) % 2
        case _:
            result = netlist.parity_of(operands)
    values[-entry.operands :] = [result]
