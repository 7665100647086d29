"""From tokens to gates, by operator precedence with two stacks and no recursion."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from xmdd.formats.expression.operators import (
    CHOICES,
    CONSTANTS,
    FUNCTIONS,
    INFIXES,
    PREFIXES,
    Connective,
    Precedence,
)
from xmdd.formats.expression.tokens import PRIME, ExpressionText, Kind, Token
from xmdd.model.names import counted, quoted
from xmdd.netlist.graph import NetlistBuilder

_DD_SIGNS = {"\\/", "/\\", "=>", "<=>"}
_DD_RANKS = {
    Precedence.XOR: 0,
    Precedence.OR: 1,
    Precedence.WORD_OR: 1,
    Precedence.AND: 2,
    Precedence.WORD_AND: 2,
}
"""How tightly `dd` binds these. It also groups implications to the left."""
_LONGEST_GROUPING = 200


class _Subexpression(NamedTuple):
    literal: int
    start: int
    end: int
    level: Precedence = Precedence.NOT
    """That of its loosest operator outside parentheses."""


@dataclass
class _Pending:
    """An operator that waits for its last operand, or a bracket for the sign that closes it."""

    token: Token
    level: Precedence
    gate: Connective | None
    operands: int = 1
    closer: str = ""


def parse(
    source: ExpressionText,
    tokens: list[Token],
    end: int,
    netlist: NetlistBuilder,
    names: Mapping[str, int],
) -> int:
    """Add the gates of the tokens, which stop at `end`, and return the literal of the result."""
    return _ExpressionParser(source, netlist, names).parse(
        [*tokens, Token(Kind.SIGN, "", end, end)]
    )


class _ExpressionParser:
    def __init__(
        self, source: ExpressionText, netlist: NetlistBuilder, names: Mapping[str, int]
    ) -> None:
        self.source, self.netlist, self.names = source, netlist, names
        self.values: list[_Subexpression] = []
        self.pending: list[_Pending] = []
        self.depth = 0
        self.is_dd = self.has_warned = False

    def parse(self, tokens: list[Token]) -> int:
        self.is_dd = any(token.sign in _DD_SIGNS for token in tokens)
        wants_value, stream = True, iter(tokens)
        for token in stream:
            if token.kind is Kind.CALL and wants_value:
                next(stream)
                self._open(_Pending(token, Precedence.BRACKET, FUNCTIONS[token.text], closer=")"))
            else:
                wants_value = self._operand(token) if wants_value else self._operator(token)
        return self.values[0].literal

    def _operand(self, token: Token) -> bool:
        """Take what stands where a value must start, and say if one is still wanted."""
        if token.kind is Kind.NAME or token.text in CONSTANTS:
            literal = (self.names if token.kind is Kind.NAME else CONSTANTS).get(token.text)
            if literal is None:
                raise self._error(token, f"{quoted(token.text)} is not in inputs; add it")
            self.values.append(_Subexpression(literal, token.start, token.end))
            return False
        if token.text == "(":
            self._open(_Pending(token, Precedence.BRACKET, None, closer=")"))
        elif token.text in PREFIXES:
            level, gate = PREFIXES[token.text]
            # In `a & not b | c`, which Python refuses, `not` reaches no further than `&` does.
            level = max(level, self.pending[-1].level) if self.pending else level
            self.pending.append(_Pending(token, level, gate))
        else:
            where = f"before {quoted(token.text)}" if token.text else "at the end"
            raise self._error(token, f"an operand is missing {where}; add a name, 0 or 1")
        return True

    def _operator(self, token: Token) -> bool:
        """Take what follows a value, and say if another is wanted."""
        sign = token.sign
        if sign in INFIXES:
            self._infix(token)
        elif sign == PRIME:
            literal, start, _, _ = self.values.pop()
            self.values.append(_Subexpression(literal ^ 1, start, token.end))
        elif sign in CHOICES:
            self._reduce(Precedence.IFF)
            closer, gate = CHOICES[sign]
            self.pending.append(_Pending(token, Precedence.BRACKET, gate, 3, closer))
        elif sign in ("", ")", ",", ":", "else"):
            self._close(token)
        elif sign == ";":
            raise self._error(token, "name each of several outputs, as in f = a & b; g = a | b")
        else:
            what = quoted(self.source.written(token))
            calls = f", or call one of {', '.join(FUNCTIONS)}" * (sign == "(")
            fault = f"an operator is missing before {what}; add one, such as & or |{calls}"
            raise self._error(token, fault)
        return sign not in (PRIME, ")", "")

    def _open(self, bracket: _Pending) -> None:
        self.depth += 1
        what = "the expression's parentheses nest too deeply"
        self.source.limits.check("nesting", self.depth, what)
        self.pending.append(bracket)

    def _infix(self, token: Token) -> None:
        """Take a binary operator. A run of the same one becomes one wide gate."""
        operator = INFIXES[token.text]
        while self.pending and (last := self.pending[-1]).level >= operator.level:
            if (peer := INFIXES.get(last.token.text)) and peer.level is operator.level:
                if not (peer.chains and operator.chains):
                    what = "comparisons" if peer.level is Precedence.COMPARISON else "NAND and NOR"
                    raise self._error(token, f"{what} do not chain; add parentheses")
                if peer == operator:
                    last.operands += 1
                    return
            self._apply(self.pending.pop())
        self.pending.append(_Pending(token, *operator, operands=2))

    def _reduce(self, level: Precedence) -> None:
        while self.pending and self.pending[-1].level >= level:
            self._apply(self.pending.pop())

    def _close(self, token: Token) -> None:
        """Take a comma, the second sign of a choice, a closing parenthesis, or the end."""
        self._reduce(Precedence.CHOICE)
        bracket = self.pending[-1] if self.pending else None
        if bracket is None:
            if token.text:
                raise self._error(token, _stray(token.text))
        elif token.text == "," and bracket.token.kind is Kind.CALL:
            bracket.operands += 1
        elif token.text != bracket.closer:
            if bracket.closer == ")" and token.text:
                raise self._error(token, _stray(token.text))
            opener = "(" if bracket.closer == ")" else bracket.token.text
            fault = f"this {quoted(opener)} is never closed; add a {quoted(bracket.closer)}"
            raise self._error(bracket.token, fault)
        elif token.text == ")":
            self._end_parenthesis(self.pending.pop(), token)
        else:
            bracket.level = Precedence.CHOICE

    def _end_parenthesis(self, bracket: _Pending, token: Token) -> None:
        self.depth -= 1
        if bracket.gate is not None:
            if bracket.gate.arity not in (None, bracket.operands):
                name = self.source.written(bracket.token)
                wanted = counted(bracket.gate.arity or 0, "operand")
                raise self._error(bracket.token, f"{name} takes {wanted}, not {bracket.operands}")
            self._apply(bracket)
        self.values[-1] = _Subexpression(self.values[-1].literal, bracket.token.start, token.end)

    def _apply(self, entry: _Pending) -> None:
        """Replace an operator's operands, on top of the values, by its result."""
        assert entry.gate is not None, "a plain parenthesis is closed, never applied"
        operands = self.values[-entry.operands :]
        literal = entry.gate.logic(self.netlist, [operand.literal for operand in operands])
        start = min(entry.token.start, operands[0].start)
        if (self.is_dd or entry.token.sign == "not") and not self.has_warned:
            self._doubt_grouping(entry, operands, start)
        self.values[-entry.operands :] = [
            _Subexpression(literal, start, operands[-1].end, entry.level)
        ]

    def _doubt_grouping(self, entry: _Pending, operands: list[_Subexpression], start: int) -> None:
        """Warn, once, where the notation that the text is in groups it otherwise."""
        text, token, end = self.source.text, entry.token, operands[-1].end
        if token.sign == "not":
            is_call = text.startswith("(", token.end) and self.source.written(token) != "not"
            is_loose = is_call and operands[0].level < Precedence.NOT
            groups, cause = operands * is_loose, "as in Python; write ~ to negate less"
        else:
            rank, cause = _DD_RANKS.get(entry.level, -1), "which dd groups otherwise"
            groups = [each for each in operands if _DD_RANKS.get(each.level, rank) < rank]
            if entry.level is Precedence.IMPLIES:
                groups = [each._replace(end=end) for each in operands[1:-1]]
            cause += "; add parentheses to say which you mean"
        if groups:
            self.has_warned = True
            self.source.warn(
                start, f"this is read as {_grouped(text, start, end, groups)}, {cause}"
            )

    def _error(self, token: Token, fault: str) -> Exception:
        return self.source.error(token.start, fault)


def _stray(sign: str) -> str:
    if sign == ",":
        return "a comma parts a function's operands; for several outputs, write f = a, g = b"
    opener = {")": "(", ":": "?", "else": "if"}[sign]
    return f"this {quoted(sign)} closes nothing; remove it, or add a {quoted(opener)}"


def _grouped(text: str, start: int, end: int, groups: list[_Subexpression]) -> str:
    """A part of the text, with parentheses around each group."""
    shown = min(end, start + _LONGEST_GROUPING)
    marks = [(each.start, "(") for each in groups] + [(each.end, ")") for each in groups]
    pieces, done = [], start
    for offset, mark in sorted(mark for mark in marks if mark[0] <= shown):
        pieces += [text[done:offset], mark]
        done = offset
    return " ".join("".join([*pieces, text[done:shown], "..." * (shown < end)]).split())
