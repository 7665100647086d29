"""The equations of ABC, SIS and eqntott: `INORDER = a b; OUTORDER = f; f = a * !b;`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from xmdd.formats.expression.parser import parse
from xmdd.formats.expression.tokens import ExpressionText, Kind, Token
from xmdd.formats.source import Source
from xmdd.formats.wiring import Definition, Mention, Wiring
from xmdd.model import Model
from xmdd.model.names import quoted
from xmdd.netlist.graph import NetlistBuilder

_NAME = r"[^\s!~*&^+|()'=,]+"
_find_tokens = re.compile(rf"(?P<name>{_NAME})|\S").finditer
_SIGNS = "!~*&^+|()'"


@dataclass(frozen=True)
class _Formula(ExpressionText):
    """The right side of an equation, whose faults are placed by its file and line."""

    where: str

    def place(self, offset: int) -> str:
        return self.where

    def tokens(self) -> Iterator[Token]:
        for found in _find_tokens(self.text):
            is_name = found.lastgroup == "name" and found[0] not in ("0", "1")
            if not found.lastgroup and found[0] not in _SIGNS:
                cause = "a ; is missing before this equation" if found[0] == "=" else "remove it"
                raise self.error(0, f"{quoted(found[0])} cannot stand in a formula; {cause}")
            yield Token(Kind.NAME if is_name else Kind.SIGN, found[0], *found.span())


def read(source: Source) -> Model:
    """The model in an equation file. Without the two orders, the equations give them."""
    source.count_first("signals", "equation", b";")
    wiring, orders = Wiring(source), set()
    for line, name, text in _statements(source):
        keyword = name.upper()
        if keyword in ("INORDER", "OUTORDER"):
            orders.add(keyword)
            _declare(wiring, line, keyword, text)
        elif name != "NAME" or wiring.definitions or orders:
            # Espresso writes an empty sum as nothing, and an empty product as ().
            formula = _Formula(text.replace("()", "1") or "0", source.limits, source.place(line))
            names = [*dict.fromkeys(t.text for t in formula.tokens() if t.kind is Kind.NAME)]
            wiring.define(name, Definition(line, names, partial(_logic, formula, names)))
    equations = [(name, each) for name, each in wiring.definitions.items() if each.logic]
    if "OUTORDER" not in orders:
        wiring.outputs = [Mention(name, each.line) for name, each in equations]
    if "INORDER" not in orders:
        for _, (line, operands, _) in equations:
            for name in operands:
                if name not in wiring.definitions:
                    wiring.add_input(name, line)
    return wiring.model()


def _statements(source: Source) -> Iterator[tuple[int, str, str]]:
    """Each statement's first line and its two sides."""
    start = size = 0
    pieces: list[str] = []
    for number, line in source.lines(comment="#"):
        *endings, rest = line.split(";")
        for ending in endings:
            name, equals, text = (
                part.strip() for part in " ".join([*pieces, ending]).partition("=")
            )
            if equals and re.fullmatch(_NAME, name) and name not in ("0", "1"):
                yield start or number, name, text
            elif name or equals:
                fault = f"expected a name, = and a formula, not {quoted(name + equals + text)}"
                raise source.error(start or number, fault)
            start, size, pieces = 0, 0, []
        if rest := rest.strip():
            start, size = start or number, size + len(rest)
            pieces.append(rest)
            source.check(start, "tokens", size, "character")
    if pieces:
        raise source.error(start, "this equation does not end in ;, so the file may be cut short")


def _declare(wiring: Wiring, line: int, keyword: str, text: str) -> None:
    if "=" in text:
        raise wiring.source.error(line, f"this {keyword} does not end in ;, so add one")
    for name in text.replace(",", " ").split():
        if keyword == "INORDER":
            wiring.add_input(name, line)
        else:
            wiring.outputs.append(Mention(name, line))


def _logic(
    formula: _Formula, names: list[str], netlist: NetlistBuilder, literals: list[int]
) -> int:
    by_name = dict(zip(names, literals, strict=True))
    return parse(formula, list(formula.tokens()), len(formula.text), netlist, by_name)
