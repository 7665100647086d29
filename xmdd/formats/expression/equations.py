"""Splits a text such as `s = a ^ b; c = a & b` into its equations."""

from collections.abc import Mapping
from dataclasses import dataclass

from xmdd.formats.expression.parser import parse
from xmdd.formats.expression.tokens import ExpressionText, Kind, Token
from xmdd.netlist.graph import NetlistBuilder

_SEPARATORS = (";", ",")


@dataclass(frozen=True)
class Equation:
    """An expression, and the output that it defines if it says."""

    source: ExpressionText
    tokens: list[Token]
    end: int
    output: str | None = None
    arguments: tuple[str, ...] = ()
    """The inputs, as `f(a, b) = ...` lists them."""

    @property
    def names(self) -> tuple[str, ...]:
        """In order of first appearance."""
        used = (token.text for token in self.tokens if token.kind is Kind.NAME)
        return tuple(dict.fromkeys([*self.arguments, *used]))

    def build(self, netlist: NetlistBuilder, literals: Mapping[str, int]) -> int:
        """Add the gates to `netlist`, and return the literal of the result."""
        return parse(self.source, self.tokens, self.end, netlist, literals)


def equations(source: ExpressionText, tokens: list[Token]) -> list[Equation]:
    """Equations are parted by semicolons, commas or line ends."""
    signs = [place for place, token in enumerate(tokens) if token.sign == "="]
    if not signs:
        return [Equation(source, *_body(tokens, len(source.text.rstrip())))]
    heads = [_head(source, tokens, place) for place in signs]
    if heads[0]:
        fault = "what comes before this equation defines no output; put 'name =' in front"
        raise source.error(tokens[heads[0]].start, fault)
    found = []
    for head, sign, following in zip(heads, signs, [*heads[1:], len(tokens)], strict=True):
        output, *arguments = (each.text for each in tokens[head:sign] if each.kind is Kind.NAME)
        body = _body(tokens[sign + 1 : following], tokens[following - 1].end)
        found.append(Equation(source, *body, output, tuple(arguments)))
    return found


def _head(source: ExpressionText, tokens: list[Token], sign: int) -> int:
    """Where the `f` or `f(a, b)` before an equals sign starts."""
    head = sign - 1
    if head > 0 and tokens[head].sign == ")":
        head -= 1
        while head > 1 and tokens[head].kind is Kind.NAME and tokens[head - 1].sign == ",":
            head -= 2
        is_list = head > 1 and tokens[head].kind is Kind.NAME and tokens[head - 1].sign == "("
        head = head - 2 if is_list else -1
    if head >= 0 and tokens[head].kind is Kind.NAME:
        before = tokens[head - 1]
        is_new_line = before.ends_value and "\n" in source.text[before.end : tokens[head].start]
        if not head or is_new_line or before.sign in _SEPARATORS:
            return head
    raise source.error(
        tokens[sign].start,
        "'=' defines an output, so one name stands before it, as in f = a & b; "
        "for the equivalence of two sides, write <->",
    )


def _body(tokens: list[Token], end: int) -> tuple[list[Token], int]:
    while tokens and tokens[-1].sign in _SEPARATORS:
        end = tokens.pop().start
    return tokens, end
