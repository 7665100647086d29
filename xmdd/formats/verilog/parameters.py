"""The user's top module and parameters, spelled so that they stay text in a script."""

import re

from xmdd.formats.source import Source
from xmdd.formats.verilog.text import NAME
from xmdd.model.names import quoted

_INTEGER_BITS = 32
_MOST_DECIMAL_DIGITS = 4_000
"""Python refuses to convert a few more."""
_DIGITS = {"b": "[01xz?]", "o": "[0-7xz?]", "d": "[0-9]", "h": "[0-9a-fxz?]"}
_BASED = "|".join(rf"{base} *{digit}(?:{digit}|_)*" for base, digit in _DIGITS.items())
_LITERAL = re.compile(rf"[-+]? *(?P<size>[1-9][0-9]{{0,9}})? *'s?(?:{_BASED})", re.IGNORECASE)
_INTEGER = re.compile(r"[-+]?(0|[1-9][0-9_]*)")
_LIKE_A_NUMBER = re.compile(r"[-+]?([0-9_ ]*'.*|[0-9][0-9_]*(\.[0-9_]+)?([eE][-+]?[0-9]+)?)")


def checked_name(design: Source, name: object, role: str) -> str:
    """The name of a module or a parameter, if it is a plain identifier."""
    if not isinstance(name, str) or not re.fullmatch(NAME, name):
        fault = f"{quoted(name)} is no plain Verilog name of a {role}"
        raise design.error(None, f"{fault}; use letters, digits, _ and $")
    return name


def settings(design: Source) -> dict[str, str]:
    """Each parameter's value as a Verilog literal without spaces."""
    return {
        checked_name(design, name, "parameter"): _literal(design, name, value)
        for name, value in (design.parameters or {}).items()
    }


def instance(design: Source, top: str, name: str) -> str:
    """The Verilog for an unconnected instance of the top module, with the user's parameters."""
    given = ", ".join(f".{parameter}({value})" for parameter, value in settings(design).items())
    return f"{top} #({given}) {name}();" if given else f"{top} {name}();"


def _literal(design: Source, name: str, value: object) -> str:
    if hasattr(value, "__index__"):
        return _integer(design, name, value.__index__())
    if not isinstance(value, str):
        raise design.error(None, f"a parameter is an integer or text, not {quoted(value)}")
    bare = value.strip()
    if _INTEGER.fullmatch(bare) and len(bare) <= _MOST_DECIMAL_DIGITS:
        return _integer(design, name, int(bare.replace("_", "")))
    if found := _LITERAL.fullmatch(bare):
        _check_width(design, name, int(found["size"] or 0))
        return bare.replace(" ", "")
    if _LIKE_A_NUMBER.fullmatch(bare):
        raise design.error(
            None,
            f"the parameter {name} is {quoted(value)}, which is no plain integer; write one such "
            "as 15 or 4'hF, or put text in double quotes",
        )
    is_quoted = len(value) > 1 and value[0] == value[-1] == '"'
    data = (value[1:-1] if is_quoted else value).encode(errors="surrogateescape")
    _check_width(design, name, 8 * len(data))
    return '"' + "".join(f"\\{byte:03o}" for byte in data) + '"'


def _integer(design: Source, name: str, number: int) -> str:
    bits = max(_INTEGER_BITS, number.bit_length() + 1)
    _check_width(design, name, number.bit_length())
    return f"{bits}'sh{number % (1 << bits):x}"


def _check_width(design: Source, name: str, bits: int) -> None:
    design.limits.check("width", bits, f"{design.name}: the parameter {name} has {bits:,} bits")
