"""Cuts an expression into names and signs."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from xmdd.errors import InputError, LimitError, warn
from xmdd.formats.expression.operators import CHOICES, CONSTANTS, FUNCTIONS, INFIXES, PREFIXES
from xmdd.limits import Limits
from xmdd.model.names import quoted

PRIME = "'"
_PRIMES = "'\N{RIGHT SINGLE QUOTATION MARK}\N{PRIME}\N{ACUTE ACCENT}"
_RESERVED = {"not", "and", "or", "xor", "iff", "implies", *CONSTANTS}
"""The other operators' words are names wherever a name may stand."""
_SIGNS = {*INFIXES, *PREFIXES, *CHOICES, ":", "else", "(", ")", ",", ";", "="}
_TOKEN = r"""(?xs) \s*+ (?:
    (?P<word> \w (?: [\w\u0300-\u036f] | %s \[\w+\] )*+ )
  | (?P<quoted> "(?: [^"\\] | \\. )++" | '(?: [^'\\] | \\. )++' )
  | (?P<sign> <-> | <=> | -> | => | == | != | := | && | \|\| | /\\ | \\/ | ~[&|^] | \S ) )
"""
_is_call = re.compile(r"\s*\(").match
_HINTS = {
    "-": "write ~ for NOT, or put a name that holds it in quotes",
    "/": "write ~ for NOT, or put a name that holds it in quotes",
    "#": "write ^ for XOR, or remove the comment",
    "[": "group with parentheses, or put a name that holds it in quotes",
    '"': "close the quotes around a name",
    "'": "close the quotes around a name, or put it right after what it negates",
}


class Kind(Enum):
    """What a token is. A sign may be a keyword or a constant, and is in lower case."""

    NAME = auto()
    SIGN = auto()
    CALL = auto()
    """A function's name, whose parenthesis is the next token."""


class Token(NamedTuple):
    """A piece of an expression, and where it starts and ends."""

    kind: Kind
    text: str
    start: int
    end: int

    @property
    def sign(self) -> str | None:
        return self.text if self.kind is Kind.SIGN else None

    @property
    def ends_value(self) -> bool:
        return self.kind is Kind.NAME or self.sign in (")", PRIME, *CONSTANTS)


@dataclass(frozen=True)
class ExpressionText:
    """An expression, and errors that name a place in it."""

    text: str
    limits: Limits

    def place(self, offset: int) -> str:
        """The line, where there are several, and the column."""
        line = self.text.count("\n", 0, offset) + 1
        column = offset - self.text.rfind("\n", 0, offset)
        return f"expression, {f'line {line}, ' * (line > 1)}column {column}"

    def error(self, offset: int, fault: str) -> InputError:
        """The error to raise for a fault here."""
        return InputError(f"{self.place(offset)}: {fault}")

    def warn(self, offset: int, doubt: str) -> None:
        """Say that this may not be read as its writer meant."""
        warn(f"{self.place(offset)}: {doubt}")

    def written(self, token: Token) -> str:
        """A token as it stands in the text."""
        return self.text[token.start : token.end]


def scan(source: ExpressionText, *, dots_in_names: bool) -> Iterator[Token]:
    """The tokens of an expression. What a word or a quote is depends on what comes before it."""
    text, match = source.text, re.compile(_TOKEN % (r"\.\w |" * dots_in_names)).match
    end, after_value = 0, False
    for _ in range(source.limits.tokens + 1):
        if after_value and end < len(text) and text[end] in _PRIMES:
            token = Token(Kind.SIGN, PRIME, end, end + 1)
        elif found := match(text, end):
            token = _token(source, found, after_value)
        else:
            return
        yield token
        end, after_value = token.end, token.ends_value
    raise LimitError(source.limits.refusal("tokens", "the expression is too long"))


def _token(source: ExpressionText, found: re.Match[str], after_value: bool) -> Token:
    group = found.lastgroup or "sign"
    text, (start, end) = found[group], found.span(group)
    word = "=" if text == ":=" else text.lower()
    if group == "quoted":
        return Token(Kind.NAME, re.sub(r"""\\(["'\\])""", r"\1", text[1:-1]), start, end)
    if word in FUNCTIONS and word != "not" and not after_value and _is_call(source.text, end):
        return Token(Kind.CALL, word, start, end)
    if word in _RESERVED or (word in _SIGNS and (after_value or group == "sign")):
        return Token(Kind.SIGN, word, start, end)
    if text.isdigit():
        raise source.error(start, f"{quoted(text)} is not 0 or 1; if a name, quote it")
    if group == "word":
        return Token(Kind.NAME, text, start, end)
    hint = _HINTS.get(text, "use ~ & ^ | -> <->, or put a name that holds it in quotes")
    raise source.error(start, f"{quoted(text)} is not an operator; {hint}")
