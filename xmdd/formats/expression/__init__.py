"""Boolean expressions as people write them: in Python, C, Verilog, SymPy, `dd` or a textbook."""

from collections.abc import Collection

from xmdd.formats.expression.equations import Equation, equations
from xmdd.formats.expression.notation import settled_tokens
from xmdd.formats.expression.tokens import ExpressionText
from xmdd.limits import Limits

__all__ = ["Equation", "read_expression"]


def read_expression(text: str, inputs: Collection[str], limits: Limits) -> list[Equation]:
    """The one expression in `text`, or its equations. `inputs` are known to be names.

    >>> [(each.output, each.names) for each in read_expression("f = b & ~a[0]", (), Limits())]
    [('f', ('b', 'a[0]'))]
    """
    whole = ExpressionText(text, limits)
    return equations(whole, settled_tokens(whole, inputs))
