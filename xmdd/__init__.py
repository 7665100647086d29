"""Exact, cheap quantum oracles from Boolean functions and BDD models."""

from xmdd.constructors import from_bdd, from_expression, from_function, from_truth_table
from xmdd.errors import (
    BudgetError,
    InputError,
    LimitError,
    MissingExtraError,
    UndecidedError,
    VerificationError,
    XmddError,
)
from xmdd.formats import load, save
from xmdd.limits import Limits
from xmdd.model import Model

__all__ = [
    "BudgetError",
    "InputError",
    "LimitError",
    "Limits",
    "MissingExtraError",
    "Model",
    "UndecidedError",
    "VerificationError",
    "XmddError",
    "from_bdd",
    "from_expression",
    "from_function",
    "from_truth_table",
    "load",
    "save",
]
