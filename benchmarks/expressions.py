"""A truth table as an expression over x0, x1, ..., since Qiskit takes no table."""

from benchmarks.functions import Function

_FALSE, _TRUE = "x0 & ~x0", "x0 | ~x0"


def minterms(function: Function) -> str:
    """One product for each row that is 1: the direct way."""
    terms = [
        " & ".join(f"x{i}" if k >> i & 1 else f"~x{i}" for i in range(function.n))
        for k, value in enumerate(function.values())
        if value
    ]
    # Qiskit evaluates by recursion, which a long flat sum would overflow.
    while len(terms) > 1:
        terms = [f"({' | '.join(terms[i : i + 2])})" for i in range(0, len(terms), 2)]
    return terms[0] if terms else _FALSE


def nested(function: Function) -> str:
    """The Shannon expansion. Qiskit makes the same circuit of it, and much sooner."""
    return _expansion(function.values())


def _expansion(values: list[int]) -> str:
    if len(set(values)) == 1:
        return _TRUE if values[0] else _FALSE
    half = len(values) // 2
    low, high, x = _expansion(values[:half]), _expansion(values[half:]), half.bit_length() - 1
    if low == high:
        return low
    branches = ((f"~x{x}", low), (f"x{x}", high))
    terms = [a if b == _TRUE else f"{a} & {b}" for a, b in branches if b != _FALSE]
    return f"({' | '.join(terms)})"
