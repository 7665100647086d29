"""Exact, cheap quantum oracles from Boolean functions and BDD models."""

from xmdd.api import optimize, reduce, synthesize, tradeoffs
from xmdd.circuit.cost import Cost
from xmdd.circuit.gates import Gate
from xmdd.diagram.diagram import Diagram
from xmdd.errors import (
    BudgetError,
    InputError,
    InputWarning,
    LimitError,
    MissingExtraError,
    UndecidedError,
    VerificationError,
    XmddError,
)
from xmdd.frontend.constructors import from_bdd, from_expression
from xmdd.frontend.loading import load
from xmdd.frontend.programs.lookups import lookup
from xmdd.frontend.programs.program import from_program
from xmdd.frontend.programs.signature import Bytes, Signed
from xmdd.frontend.saving import save
from xmdd.frontend.tables import from_function, from_truth_table
from xmdd.integrations.batch import synthesize_many
from xmdd.limits import Limits
from xmdd.model import Model
from xmdd.oracle import Oracle, load_oracle
from xmdd.pictures.picture import Picture
from xmdd.pictures.plot import plot_tradeoffs
from xmdd.verify.verification import Verification

__version__ = "0.2.0"

__all__ = [
    "BudgetError",
    "Bytes",
    "Cost",
    "Diagram",
    "Gate",
    "InputError",
    "InputWarning",
    "LimitError",
    "Limits",
    "MissingExtraError",
    "Model",
    "Oracle",
    "Picture",
    "Signed",
    "UndecidedError",
    "Verification",
    "VerificationError",
    "XmddError",
    "from_bdd",
    "from_expression",
    "from_function",
    "from_program",
    "from_truth_table",
    "load",
    "load_oracle",
    "lookup",
    "optimize",
    "plot_tradeoffs",
    "reduce",
    "save",
    "synthesize",
    "synthesize_many",
    "tradeoffs",
]
