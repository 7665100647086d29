"""Settles the signs whose meaning depends on the notation, and doubts what could be read two ways.

In a textbook `+` is OR, a dot is AND, and `ab` is a product. Elsewhere `+` may be XOR, and `a.b`
and `ab` are names. A prime or a raised dot shows the first.
"""

import re
from collections.abc import Collection

from xmdd.formats.expression.operators import AND, INFIXES, OR, PRODUCTS, XOR, Precedence
from xmdd.formats.expression.tokens import PRIME, ExpressionText, Kind, Token, scan
from xmdd.model.names import quoted

_FACTOR = r"[^\W\d_](?:_?[0-9]+|\[\w+\])?"
_is_product = re.compile(f"(?:{_FACTOR}){{2,}}+").fullmatch
_OVERLINE = "\N{COMBINING OVERLINE}"
_NEGATIONS = {PRIME, "~", "!", "¬", "not"}


def settled_tokens(source: ExpressionText, inputs: Collection[str]) -> list[Token]:
    """The tokens of an expression, once it is clear what each means."""
    tokens = list(scan(source, dots_in_names=True))
    signs = {token.text for token in tokens if token.kind is Kind.SIGN}
    unsure = _unsure_names(source, tokens, inputs)
    if (PRIME in signs or "." in signs) and signs.isdisjoint(PRODUCTS[:-1]) and _dotted(unsure):
        tokens = list(scan(source, dots_in_names=False))
        signs, unsure = {*signs, "."}, _unsure_names(source, tokens, inputs)
    gates = {INFIXES[sign].gate for sign in signs - {"+"} if sign in INFIXES}
    is_textbook = not signs.isdisjoint((PRIME, "+", *PRODUCTS))
    products = [token for token in unsure if _is_product(token.text)] if AND not in gates else []
    doubtful = [*_dotted(unsure), *products] if is_textbook else []
    if "+" in signs:
        _check_plus(source, tokens, signs, doubtful)
    if doubtful:
        raise source.error(doubtful[0].start, _write_out(doubtful))
    _doubt_names(source, unsure, {token.text for token in tokens}, is_textbook)
    if any(token.kind is Kind.CALL for token in tokens):
        return [_tight_not(source, token) for token in tokens]
    return tokens


def _unsure_names(
    source: ExpressionText, tokens: list[Token], inputs: Collection[str]
) -> list[Token]:
    """Each name that is in no quotes, is not among the given inputs, and is no output."""
    names: dict[str, Token] = {}
    sure = set(inputs)
    for token, following in zip(tokens, [*tokens[1:], None], strict=False):
        if token.kind is Kind.NAME:
            names.setdefault(token.text, token)
            if source.text[token.start] in "'\"" or (following and following.sign == "="):
                sure.add(token.text)
    return [token for name, token in names.items() if name not in sure]


def _dotted(names: list[Token]) -> list[Token]:
    return [token for token in names if "." in token.text]


def _factors(name: str) -> list[str]:
    return name.split(".") if "." in name else re.findall(_FACTOR, name)


def _write_out(names: list[Token]) -> str:
    name = names[0].text
    others = ", and likewise each other such name" * (len(names) > 1)
    return (
        f"{quoted(name)} may be a name or a product: write {' & '.join(_factors(name)[:8])} "
        f"for the AND, or put the name in quotes{others}"
    )


def _check_plus(
    source: ExpressionText, tokens: list[Token], signs: set[str], doubtful: list[Token]
) -> None:
    """A sum with a negation or an XOR in it is Boolean. Without, it may be a polynomial's."""
    start = next(token.start for token in tokens if token.sign == "+")
    operators = [INFIXES[sign] for sign in signs - {"+"} if sign in INFIXES]
    has_rival = any(each.gate is OR or each.level is Precedence.COMPARISON for each in operators)
    is_boolean = bool(signs & _NEGATIONS) or any(each.gate is XOR for each in operators)
    is_textbook = not signs.isdisjoint((PRIME, *PRODUCTS))
    if has_rival or (not is_textbook and (not is_boolean or doubtful or "1" in signs)):
        fault = "'+' is not an operator; write | for OR, or ^ for XOR"
        raise source.error(start, f"{fault}. Also {_write_out(doubtful)}" if doubtful else fault)
    if not is_boolean and not doubtful:
        source.warn(start, "'+' is read as OR; write | to say so, or ^ for XOR")


def _doubt_names(
    source: ExpressionText, unsure: list[Token], words: set[str], is_textbook: bool
) -> None:
    for token in unsure:
        if _OVERLINE in token.text:
            source.warn(token.start, "an overline is read as part of the name; write ~ for NOT")
            return
        is_shaped = "." in token.text or (is_textbook and _is_product(token.text))
        if is_shaped and (any if is_textbook else all)(x in words for x in _factors(token.text)):
            source.warn(token.start, f"{_write_out([token])}. It is read as a name")
            return


def _tight_not(source: ExpressionText, token: Token) -> Token:
    """Among other functions, `Not(a)` is one too. Alone, it is Python's `not`."""
    is_call = token.sign == "not" and source.text.startswith("(", token.end)
    return token._replace(kind=Kind.CALL) if is_call and source.written(token) != "not" else token
